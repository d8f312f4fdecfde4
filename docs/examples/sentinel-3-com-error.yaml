title: Sentinel-3's inclination burn against an error in the centre of mass
question: >
  If the centre of mass is not where the ground plan has it, how much longer does a burn of
  2.1 m/s last, and how fast does the ground track then drift?
mission: sentinel-3a
work:
  command: predict
  pulses: [4590, 4691, 4957, 4850]
cases:
  grid:
    work.com_y_mm: {start: -40, stop: 40, count: 9}
    work.com_z_mm: [-15, 0, 15]
files: []
summary: [duration_s, centroid_shift_s, track_drift_east_m_per_day]
plots:
  - {x: com_y_mm, by: com_z_mm, y: [duration_s, track_drift_east_m_per_day]}
