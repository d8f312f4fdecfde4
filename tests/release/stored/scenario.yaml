initial: {law: geocentric}
sequences:
  - {transition: T1, start: 2017-02-14T00:00:00, duration: 3h}
  - {session: first, flag: C, duration: 4h, law: spin, spin: V2}
  - {transition: T2, duration: 3h}
  - {session: second, flag: P, duration: 4h, law: sinusoidal, axis: Z}
