title: SWOT's centre of mass and DORIS lever arm over a year
question: >
  How far do yaw flips, wing steps and burns move the centre of mass and the DORIS antenna's
  lever arm in a year, and what does it cost to leave the burns or the wing steps out?
  The burns are made up.
mission: swot
span: {start: 2024-01-01T00:00:00, duration: 365d, step: 1h}
work: {command: mass, point: doris, maneuvers: inputs/swot-burns.csv}
cases:
  list:
    everything: {}
    no burns: {work.maneuvers: null}
    wings held at 0: {options.events: inputs/swot-wings-held.csv}
baseline: everything
function: inputs/swot_ranges.py:ranges
summary:
  centre, range in Z (mm): com_z_range_mm
  lever arm, radial range (mm): radial_range_mm
  lever arm, cross-track range (mm): cross_range_mm
  mean radial error (mm): less_baseline.mean_radial_mm
plots:
  - {x: time, y: [com_z_m, doris_radial_m, doris_cross_m, difference.doris_radial_m]}
