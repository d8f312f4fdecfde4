title: MICROSCOPE's gas and time against slew duration
question: >
  Over two weeks of sessions, how much gas do slower slews save, and how much of the
  transitions' time do they take?
mission: microscope
work: {command: plan, scenario: inputs/microscope-two-weeks.yaml}
cases:
  grid:
    options.least_duration_s: [60, 2400, 3600, 5400, 7200]
summary:
  gas (kg): gas_kg
  time in transitions (s): needed_s
plots:
  - {x: least_duration_s, y: [gas (kg), time in transitions (s)]}
