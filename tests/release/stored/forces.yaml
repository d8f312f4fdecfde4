gravity_degree: 4
ocean_tides_degree: 0
