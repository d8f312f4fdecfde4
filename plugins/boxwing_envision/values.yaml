sources:
  esa: "ESA's EnVision mission pages (cosmos.esa.int/web/envision)"
  study: "I. Sikaneta's public VenSAR pointing simulations (sikaneta/sarsim): study values, not a mission baseline"
  design: "EnVision design study of 2018 (sites.lesia.obspm.fr/envision)"
  iau: "IAU rotation elements of Venus, as in NAIF's planetary constants"
  box: "A box of ESA's stowed size, 2 x 2 x 3 m"
  none: "No published value was found"

values:
  satellites:
    A:
      name: {value: EnVision, status: published, source: esa}

  venus:
    radius_km: {value: 6051.878, status: published, source: study}
    flattening: {value: 0.0, status: published, source: study}
    pole_right_ascension_deg: {value: 272.76, status: published, source: iau}
    pole_declination_deg: {value: 67.16, status: published, source: iau}
    prime_meridian_deg: {value: 160.20, status: published, source: iau, note: "at J2000"}
    turn_in_a_day_deg: {value: -1.4813688, status: published, source: iau}

  radar:
    status: published
    source: study
    mounting_deg: {value: 14.28, note: "epsilon_0 of equation 28"}
    carrier_hz: 3.15e9

  slews:
    status: assumed
    source: none
    rate_limit_deg_s: 0.2
    acceleration_limit_deg_s2: 0.002
    least_duration_s: 10.0

  reference_orbit:
    periapsis_altitude_km: {value: 220.0, status: published, source: esa}
    apoapsis_altitude_km: {value: 510.0, status: published, source: esa}
    inclination_deg: {value: 88.0, status: assumed, source: esa, note: "the middle of 87 to 89"}
    node_deg: {value: 0.0, status: assumed, source: none}
    periapsis_argument_deg: {value: 0.0, status: assumed, source: none}
    periapsis_time_utc: {value: "2035-01-01T00:00:00", status: assumed, source: none}

  mass:
    initial_mass_kg: {value: 1700.0, status: assumed, source: esa, note: "about 1600 kg dry, and the propellant"}
    initial_com_m: {value: [0, 0, 0], status: assumed, source: box}
    initial_propellant_kg: {value: 100.0, status: assumed, source: none, note: "in the science orbit"}
    dry_inertia_kg_m2: {value: [[1733, 0, 0], [0, 1067, 0], [0, 0, 1733]], status: assumed, source: box, note: "long along Y"}

  tank:
    status: assumed
    source: none
    capacity_kg: 1000.0
    position_m: [0, 0, 0]
    gyration_m: 0.3

  wings:
    wing:
      axis: {value: [0, 0, 1], status: assumed, source: none, note: "both wings as one"}
      cells: {value: [1, 0, 0], status: assumed, source: none}

  plates:
    status: assumed
    source: box
    note: "the coefficients are guesses"
    plus_x: {area_m2: 6.0, normal: [1, 0, 0], visible: [0.4, 0.2, 0.4], infrared: [0.1, 0.8, 0.1]}
    minus_x: {area_m2: 6.0, normal: [-1, 0, 0], visible: [0.4, 0.2, 0.4], infrared: [0.1, 0.8, 0.1]}
    plus_y: {area_m2: 4.0, normal: [0, 1, 0], visible: [0.4, 0.2, 0.4], infrared: [0.1, 0.8, 0.1]}
    minus_y: {area_m2: 4.0, normal: [0, -1, 0], visible: [0.4, 0.2, 0.4], infrared: [0.1, 0.8, 0.1]}
    plus_z: {area_m2: 6.0, normal: [0, 0, 1], visible: [0.4, 0.2, 0.4], infrared: [0.1, 0.8, 0.1]}
    minus_z: {area_m2: 6.0, normal: [0, 0, -1], visible: [0.4, 0.2, 0.4], infrared: [0.1, 0.8, 0.1]}
    wing_front: {source: design, wing: wing, area_m2: 15.7, normal: [1, 0, 0], visible: [0.1, 0.1, 0.8], infrared: [0.1, 0.1, 0.8]}
    wing_back: {source: design, wing: wing, area_m2: 15.7, normal: [-1, 0, 0], visible: [0.1, 0.1, 0.8], infrared: [0.1, 0.1, 0.8]}

  propulsion:
    status: assumed
    source: none
    thrust_axis: [0, 1, 0]
    thrust_n: 40.0
    isp_s: 290.0
    slew_s: 1800.0
