# Forces of the Sentinel-6A orbit fitted by Boxwing from 2024-03-01T00:00:00 UTC to 2024-03-01T02:00:00 UTC
gravity_degree: 4
ocean_tides_degree: 0
gravity_corrections: {C22: 1.8239036544744048e-10, S22: -1.77097157803827e-10}
