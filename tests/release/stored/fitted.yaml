# Sentinel-6A: use as --set values=THIS_FILE
attitude.roll_amplitude_deg: {value: -0.111, status: fitted, source: 'Fitted to flown.csv from 2024-03-01T00:00:00 UTC to
    2024-03-01T02:00:00 UTC'}
attitude.pitch_amplitude_deg: {value: 0.138, status: fitted, source: 'Fitted to flown.csv from 2024-03-01T00:00:00 UTC to
    2024-03-01T02:00:00 UTC'}
attitude.yaw_amplitude_deg: {value: 4.2, status: fitted, source: 'Fitted to flown.csv from 2024-03-01T00:00:00 UTC to 2024-03-01T02:00:00
    UTC'}
attitude.bias_deg:
  value: [0.0, 0.0, 0.0]
  status: fitted
  source: Fitted to flown.csv from 2024-03-01T00:00:00 UTC to 2024-03-01T02:00:00 UTC
