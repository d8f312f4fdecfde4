satellite: Sentinel-6A
burns:
  - {time_utc: 2024-03-01T00:30:00, name: raise, dv_along_m_s: 0.012, duration_s: 4}
