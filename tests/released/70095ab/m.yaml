version: 1
title: Written for the second release
seed: 5
runs: 6
bound_effort: 10
timed: true
instances:
  - uniform: { dimensions: 2, items: 20..30 step 10, classes: { even: { capacity: 100, demand: 10..60 } } }
  - random:
      items: 24
      classes:
        skewed:
          capacity: [64, 256]
          demand: [zipf: { exponent: 1.2, range: 1..32 }, exponential: { mean: 40 }]
          correlation: 0.7
        mixed:
          capacity: [64, 256]
          mixture:
            - { class: skewed, weight: 2.5 }
            - demand: [normal: { mean: 20, deviation: 4 }, sizes: { 8: 3, 96: 1 }]
              correlation: [[1, -0.3], [-0.3, 1]]
            - { demand: { uniform: 16..32 }, copies: 2..3 }
  - triplets: { items: 12, classes: { thirds: { capacity: [100, 60] } } }
  - files:
      paths: vms.csv
      capacity: { cpu: 8, memory: 16Gi }
      where: app!=db
      missing: zero
      binary_units: true
      sample: { items: 9, examples: 2 }
algorithms:
  FFD: ffd
  GH: [dotp:k=1..2, BCS-DP1-Avg-Dyn]
  New: { algorithm: "ffd-box:box=2..3", runs: 4 }
categories: { ffd: FFD, geometric: GH, new: New }
tables:
  counts: { kind: categories, by: dimensions }
  ranks: { kind: ranks }
  times: { kind: times }
figures:
  profile: { kind: profile }
