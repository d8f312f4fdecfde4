title: What the box-wing model and yaw steering are worth to Sentinel-6
question: >
  How far does a day's predicted orbit move when a sphere replaces the box-wing model, or when
  the yaw steering is ignored? Every case starts from the same state, and nothing is fitted.
mission: sentinel-6
span: {start: 2024-01-12T00:00:00, duration: 24h, step: 120}
work:
  command: propagate
  # Every case shares the gravity field, so a coarse one gives the same differences sooner.
  forces: {gravity_degree: 30, ocean_tides_degree: 0}
cases:
  list:
    box-wing: {}
    sphere: {work.surface: sphere}
    no yaw steering: {options.yaw_amplitude_deg: 0}
baseline: box-wing
summary:
  radial RMS (m): difference.rms.radial_m
  along-track RMS (m): difference.rms.along_m
  cross-track RMS (m): difference.rms.cross_m
  largest distance (m): difference.largest.total_m
plots:
  - {x: time, y: [difference.radial_m, difference.along_m, difference.cross_m]}
