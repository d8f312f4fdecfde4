# MICROSCOPE guidance telecommands, in Boxwing's own format.
# Quaternions are scalar first, from what is set to its frame. Rates are in its own axes.
format: microscope-commands
version: 1
orbit: the MICROSCOPE reference orbit
stop: 2017-02-14T07:00:00 UTC
transition: {name: T1, start: '2017-02-14T00:00:00 UTC', stop: '2017-02-14T03:00:00 UTC'}
session: {name: first, start: '2017-02-14T03:00:00 UTC', stop: '2017-02-14T07:00:00 UTC', law: spin, spin: V2, drag_free: true}
largest_residual_deg: 0.005922552751018936
assumed: [reference_orbit.node_time_utc, slews.acceleration_limit_deg_s2, slews.least_duration_s, slews.rate_limit_deg_s]
commands:
- time: 2017-02-14T00:00:00 UTC
  label: ROL
  sets: ROL
  frame: J2000
  quaternion: [0.8847646466335983, 0.12645722953458954, -0.09011939782239818, 0.43940708153361435]
  harmonic:
    cosines_rad_s:
    - [-8.559314492570811e-14, -0.0010566775940615825, -8.242312368720584e-13]
    - [6.848720841506191e-14, 2.690876007166374e-13, 2.7812347487969825e-13]
    - [2.927808241270779e-13, -2.266763971829348e-07, -1.0477892003029853e-12]
    - [-6.785874341890549e-14, -7.052709856319007e-13, -2.6010374798888085e-13]
    sines_rad_s:
    - [0.0, 0.0, 0.0]
    - [2.0369408293704144e-13, 5.636599344875948e-13, -3.940760973255385e-07]
    - [-9.767432627211371e-14, 2.6751789707883414e-13, -1.7978091340493078e-13]
    - [-4.1486713759556495e-13, 1.7488479886390962e-12, -5.871831902472952e-11]
    phase_rad: 4.990370864549263
    pulsation_rad_s: 0.001056708891067204
- time: 2017-02-14T00:00:00 UTC
  label: switch to the RNI
  sets: RNI
  frame: J2000
  step_deg: 0.006137285375618794
  quaternion: [-0.6862171967299592, 0.6551770113195626, -0.26685492347777934, 0.16922615804334368]
  harmonic:
    cosines_rad_s:
    - [-2.8714606793222707e-08, -1.985272814500345e-07, 4.706379991578004e-15]
    sines_rad_s:
    - [0.0, 0.0, 0.0]
    phase_rad: 0.0
    pulsation_rad_s: 0.0
- time: 2017-02-14T00:00:00 UTC
  label: slew B
  sets: attitude
  frame: RNI
  quaternion: [-0.6023393402119401, -0.7982401388260582, 0.0, 0.0]
  polynomial:
    coefficients_rad_s:
    - [0.001056708891067204, 0.0, 0.0]
    - [0.0, 0.0, 0.0]
    - [-0.017435659090181358, 0.0, 0.0]
    - [0.011623772726787572, 0.0, 0.0]
    duration_s: 1665.0
- time: 2017-02-14T00:27:45 UTC
  label: spin V2
  sets: attitude
  frame: RNI
  quaternion: [-0.8167043664177112, 0.5770563039030464, 0.0, 0.0]
  harmonic:
    cosines_rad_s:
    - [-0.0047551774723265825, 0.0, 0.0]
    sines_rad_s:
    - [0.0, 0.0, 0.0]
    phase_rad: 0.0
    pulsation_rad_s: 0.0
