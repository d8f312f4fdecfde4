window_s: 10
samples: 5000
sources:
  - {name: mounting, kind: bias, angles: roll-pitch-yaw, sigma_deg: [0.01, 0.02, 0.03]}
limits:
  - {index: APE, swath_deg: 0.7}
