sources:
  law: "Mercier and Moyard (CNES), SWOT and Sentinel 6 attitude laws"
  catalogue: "US satellite catalogue"
  ids: "Cerri, Couhert and Ferrage, DORIS satellites models implemented in POE processing, ed. 1 rev. 19, as transcribed in DSOlab/sysnsats"
  aviso: "AVISO, SWOT orbit pages"
  crossings: "CNES, SWOT orbit revolution file of 2024-02-07"
  none: "No published value was found"

values:
  satellites:
    SWOT:
      name: {value: SWOT, status: published, source: catalogue}
      cospar_id: {value: 2022-173A, status: published, source: catalogue}
      norad_id: {value: 54754, status: published, source: catalogue}
      sp3_id: {value: L76, status: published, source: ids}

  attitude:
    fast_repeat:
      roll_amplitude_deg: {value: -0.0707, status: published, source: law, note: "section 2, a2"}
      pitch_amplitude_deg: {value: 0.1614, status: published, source: law, note: "section 2, a3"}
      yaw_amplitude_deg: {value: 4.0526, status: published, source: law, note: "section 2, a1"}
    science:
      roll_amplitude_deg: {value: -0.0704, status: published, source: law, note: "section 2, a2"}
      pitch_amplitude_deg: {value: 0.1607, status: published, source: law, note: "section 2, a3"}
      yaw_amplitude_deg: {value: 4.0807, status: published, source: law, note: "section 2, a1"}
    science_start_utc: {value: "2023-07-21T05:33:46", status: published, source: crossings, note: "start of cycle 1"}
    wing_steps:
      beta_deg: {value: [6.0, 25.0], status: published, source: law, note: "table 1"}
      wing1_angle_deg: {value: [0.0, -12.0, -30.0], status: published, source: law, note: "table 1"}

  reference_orbit:
    science:
      semi_major_axis_km: {value: 7268.7189, status: published, source: aviso}
      eccentricity: {value: 0.00105, status: published, source: aviso}
      perigee_argument_deg: {value: 90.0, status: assumed, source: none, note: "as on any frozen orbit"}
      inclination_deg: {value: 77.6, status: published, source: aviso}
      revolutions: {value: 292, status: published, source: aviso}
      repeat_period_d: {value: 20.864644, status: fitted, source: crossings, note: "mean of cycles 1 to 10; the nominal 20.86455 gains 8 s a cycle"}
      nodal_days: {value: 21, status: published, source: aviso}
      node_time_utc: {value: "2023-07-21T05:59:31.195", status: published, source: crossings, note: "cycle 1, pass 1"}
      node_longitude_deg: {value: 0.18, status: published, source: crossings}
    fast_repeat:
      semi_major_axis_km: {value: 7235.3798, status: published, source: aviso}
      eccentricity: {value: 0.00105, status: published, source: aviso}
      perigee_argument_deg: {value: 90.0, status: assumed, source: none, note: "as on any frozen orbit"}
      inclination_deg: {value: 77.6, status: published, source: aviso}
      revolutions: {value: 14, status: published, source: aviso}
      repeat_period_d: {value: 0.99349, status: published, source: aviso}
      nodal_days: {value: 1, status: published, source: aviso}
      node_time_utc: {value: "2023-03-31T12:00:00", status: assumed, source: none, note: "not the real track or local time"}
      node_longitude_deg: {value: 0.0, status: assumed, source: none, note: "not the real track or local time"}
