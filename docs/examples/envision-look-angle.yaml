title: EnVision's pointing budget against the look angle
question: >
  How do the absolute pointing errors across the swath and in the Doppler centroid change as
  VenSAR looks further from nadir? The error sources are an example, not a baseline.
mission: envision
work: {command: budget, file: inputs/envision-budget.yaml}
cases:
  grid:
    options.look_angle_deg: {start: 15, stop: 45, count: 7}
summary:
  swath, linear (deg): results.APE.mixed.swath_deg.linear.bound
  swath, Monte Carlo (deg): results.APE.mixed.swath_deg.monte_carlo.bound
  Doppler, linear (Hz): results.APE.mixed.doppler_hz.linear.bound
  Doppler, Monte Carlo (Hz): results.APE.mixed.doppler_hz.monte_carlo.bound
  within the limits: within_limits
plots:
  - {x: look_angle_deg, y: ["swath, linear (deg)", "Doppler, linear (Hz)"]}
