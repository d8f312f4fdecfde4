# yaml-language-server: $schema=../../schemas/mission.json
name: Sunny
summary: A made-up observatory that faces the Sun.
sources:
  sketch: "Made up for this example"
values:
  status: assumed
  source: sketch
  attitude: {law: sun-pointing, sun_axis: [1, 0, 0], north_axis: [0, 0, 1]}
  reference_orbit:
    semi_major_axis_km: 7078.137
    inclination_deg: 98.19
    local_time_h: 6
    node_time_utc: 2024-01-01T00:00:00
  mass: {initial_mass_kg: 120, initial_com_m: [0.3, 0, 0]}
  plates:
    front: {area_m2: 2, normal: [1, 0, 0], visible: [0.1, 0.1, 0.8], infrared: [0.1, 0.1, 0.8]}
    back: {area_m2: 2, normal: [-1, 0, 0], visible: [0.3, 0.3, 0.4], infrared: [0.1, 0.8, 0.1]}
