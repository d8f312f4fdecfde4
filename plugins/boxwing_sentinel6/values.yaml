sources:
  law: "Mercier and Moyard (CNES), SWOT and Sentinel 6 attitude laws"
  catalogue: "US satellite catalogue and the ILRS mission pages"
  ids: "Cerri, Couhert and Ferrage, DORIS satellites models implemented in POE processing, ed. 1 rev. 19, as transcribed in DSOlab/sysnsats"
  scenario: "ESA orbit scenario file for Sentinel-6A, mission configuration 1.26"
  jason: "Jason-3's reference orbit, whose track Sentinel-6 shares, as quoted in xanthospap/doris"
  rads: "RADS mission tables (remkos/rads)"

values:
  satellites:
    A:
      name: {value: Sentinel-6A, status: published, source: catalogue}
      cospar_id: {value: 2020-086A, status: published, source: catalogue}
      norad_id: {value: 46984, status: published, source: catalogue}
      sp3_id: {value: L40, status: published, source: ids}

  attitude:
    roll_amplitude_deg: {value: -0.111, status: published, source: law, note: "section 2, a2"}
    pitch_amplitude_deg: {value: 0.138, status: published, source: law, note: "section 2, a3"}
    yaw_amplitude_deg: {value: 4.225, status: published, source: law, note: "section 2, a1"}

  reference_orbit:
    semi_major_axis_km: {value: 7714.431, status: published, source: jason}
    eccentricity: {value: 0.000095, status: published, source: jason}
    perigee_argument_deg: {value: 90.0, status: published, source: jason}
    inclination_deg: {value: 66.04, status: published, source: rads}
    revolutions: {value: 127, status: published, source: rads}
    repeat_period_d: {value: 9.9156428, status: published, source: rads}
    nodal_days: {value: 10, status: published, source: scenario, note: "implied by the local time's drift of -735.05 s a day"}
    node_time_utc: {value: "2020-12-18T10:56:37.128", status: published, source: scenario, note: "orbit 344"}
    node_longitude_deg: {value: 91.420522, status: published, source: scenario}
