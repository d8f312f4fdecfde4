observations:
  - {start: 2035-01-02T00:00:00, duration: 10min, look_angle_deg: 18.7, look_side: left}
  - {start: 2035-01-02T00:20:00, duration: 10min, law: nadir}
