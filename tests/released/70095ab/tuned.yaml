version: 1
seed: 1
budget: { runs: 8 }
record: all
tuning: { train: "*_1" }
instances:
  - uniform: { dimensions: 2, items: 30, examples: 3, classes: { even: { capacity: 100, demand: [10, 60] } } }
programs:
  failing: { command: [sh, -c, "exit 3"], timeout: 1500ms }
algorithms:
  Box: ffd-box:box=2..3
  Failing: failing
