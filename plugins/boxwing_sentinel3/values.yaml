sources:
  quaternions: "Fitted to one orbit of Sentinel-3A on-board quaternions of 2022-11-01 (ESA and EUMETSAT telemetry). No published set was found"
  catalogue: "US satellite catalogue and the ILRS mission pages"
  ids: "Cerri, Couhert and Ferrage, DORIS satellites models implemented in POE processing, ed. 1 rev. 19, as transcribed in DSOlab/sysnsats"
  scenario: "ESA orbit scenario files for Sentinel-3A and 3B, mission configuration 1.26"
  esa: "ESA Sentinel Online, Sentinel-3 satellite description and orbit"
  repeat: "Solved from the published repeat cycle and inclination, with the Earth's J2"
  none: "No published value was found"

values:
  satellites:
    A:
      name: {value: Sentinel-3A, status: published, source: catalogue}
      cospar_id: {value: 2016-011A, status: published, source: catalogue}
      norad_id: {value: 41335, status: published, source: catalogue}
      sp3_id: {value: L74, status: published, source: ids}
      node_time_utc: {value: "2021-03-22T21:57:44.257", status: published, source: scenario, note: "orbit 26539"}
      node_longitude_deg: {value: 0.625065, status: published, source: scenario}
    B:
      name: {value: Sentinel-3B, status: published, source: catalogue}
      cospar_id: {value: 2018-039A, status: published, source: catalogue}
      norad_id: {value: 43437, status: published, source: catalogue}
      sp3_id: {value: L75, status: published, source: ids}
      node_time_utc: {value: "2021-05-25T21:59:31.465", status: published, source: scenario, note: "orbit 16058"}
      node_longitude_deg: {value: 0.157532, status: published, source: scenario}

  attitude:
    roll_amplitude_deg: {value: 0.0505, status: fitted, source: quaternions}
    pitch_amplitude_deg: {value: 0.1674, status: fitted, source: quaternions}
    yaw_amplitude_deg: {value: 3.9374, status: fitted, source: quaternions}

  reference_orbit:
    semi_major_axis_km: {value: 7177.93, status: fitted, source: repeat}
    eccentricity: {value: 0.00115, status: assumed, source: none, note: "the orbit is frozen"}
    perigee_argument_deg: {value: 90.0, status: assumed, source: none, note: "the orbit is frozen"}
    inclination_deg: {value: 98.65, status: published, source: esa}
    revolutions: {value: 385, status: published, source: esa}
    repeat_period_d: {value: 27.0, status: published, source: esa}
    nodal_days: {value: 27, status: published, source: esa, note: "Sun-synchronous"}
