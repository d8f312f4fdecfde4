# Made up, from the kinds of session that MICROSCOPE flew.
initial: {law: inertial}
sequences:
  - {transition: T1, start: 2017-02-14T00:00:00, duration: 8h}
  - {session: inertial 90, flag: C, duration: 2d, law: inertial, phase_deg: 90}
  - {transition: T2, duration: 8h}
  - {session: inertial 0, flag: C, duration: 2d, law: inertial, phase_deg: 0}
  - {transition: T3, duration: 8h}
  - {session: spin V2, flag: C, duration: 4d, law: spin, spin: V2}
  - {transition: T4, duration: 8h}
  - {session: inertial 45, flag: C, duration: 2d, law: inertial, phase_deg: 45}
  - {transition: T5, duration: 8h}
  - {session: inertial 180, flag: C, duration: 2d, law: inertial, phase_deg: 180}
