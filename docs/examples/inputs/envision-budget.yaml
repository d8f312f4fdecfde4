# An example, not a baseline. The instrument and orbit errors, and the two limits, follow values in
# I. Sikaneta's public VenSAR studies. The other sources are made up.
window_s: 10
sources:
  - name: instrument
    kind: bias
    angles: roll-pitch-yaw
    affects: both
    sigma_deg: [0.0685, 0.0206, 0.0244]
  - name: two-day orbit prediction
    kind: orbit
    sigma_m: [51, 4054, 282]
  - name: star tracker noise
    kind: white
    angles: roll-pitch-yaw
    affects: knowledge
    sigma_deg: [0.002, 0.002, 0.008]
    sample_time_s: 0.25
  - name: control loop
    kind: gauss-markov
    angles: roll-pitch-yaw
    sigma_deg: [0.005, 0.005, 0.005]
    correlation_time_s: 20
  - name: thermal bending
    kind: periodic
    angles: elevation-azimuth-tilt
    amplitude_deg: [0.02, 0.005, 0.0]
    period_s: 5664
limits:
  # A twelfth of the beam's width in elevation, and a tenth of the Doppler bandwidth.
  - {index: APE, interpretation: mixed, swath_deg: 0.74, doppler_hz: 260}
