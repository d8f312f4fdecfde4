name: Skylark
sources:
  design: "Skylark preliminary design, issue 2"
values:
  status: assumed   # or published, or fitted
  source: design

  attitude: {law: yaw-steering}   # +Z at nadir, +X along the ground track

  reference_orbit:                # Sun-synchronous
    semi_major_axis_km: 7078.137
    inclination_deg: 98.19
    local_time_h: 22.5            # of the ascending node
    node_time_utc: 2026-01-01T00:00:00

  mass: {initial_mass_kg: 180, initial_com_m: [0.5, 0, 0], initial_propellant_kg: 10}
  tank: {capacity_kg: 10, position_m: [0.3, 0, 0]}
  propulsion: {thrust_axis: [1, 0, 0], thrust_n: 1, isp_s: 220, slew_s: 300}
  points: {gnss_m: [0.9, 0.1, -0.4]}
  sensors:
    tracker: {boresight: [0, -0.6, -0.8], half_angle_deg: 35}

  wings:
    array: {axis: [0, 1, 0], cells: [1, 0, 0]}   # it turns its cells to the Sun

  plates:   # each coefficient list is specular, diffuse, absorbed
    plus_x: {area_m2: 0.6, normal: [1, 0, 0], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
    minus_x: {area_m2: 0.6, normal: [-1, 0, 0], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
    plus_y: {area_m2: 0.9, normal: [0, 1, 0], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
    minus_y: {area_m2: 0.9, normal: [0, -1, 0], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
    plus_z: {area_m2: 0.9, normal: [0, 0, 1], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
    minus_z: {area_m2: 0.9, normal: [0, 0, -1], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
    cells: {wing: array, area_m2: 2.5, normal: [1, 0, 0], visible: [0.1, 0.1, 0.8], infrared: [0.1, 0.1, 0.8]}
    back: {wing: array, area_m2: 2.5, normal: [-1, 0, 0], visible: [0.1, 0.1, 0.8], infrared: [0.1, 0.1, 0.8]}
