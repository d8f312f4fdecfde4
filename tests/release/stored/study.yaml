title: A stored study
mission: envision
work: {command: errors, tilt: 0.5}
cases: {list: {level: {}, raised: {work.elevation: 0.3}}}
baseline: level
summary: [roll_deg, less_baseline.roll_deg]
plots: []
