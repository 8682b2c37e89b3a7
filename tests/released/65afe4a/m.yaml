version: 1
title: Written for the first release
seed: 5
runs: 6
bound_effort: 10
instances:
  - uniform:
      dimensions: [1, 2]
      items: 30
      classes:
        mixed: { capacity: 100, demand: [10, 60] }
  - correlated:
      dimensions: 2
      items: 30
      classes:
        paired: { capacity: 150, first: [20, 100], slope: -1, offset: [110, 130] }
  - known_optimum:
      dimensions: 2
      classes:
        planted: { bins: 5, capacity: 100 }
  - bad_for_ffd:
      bad: { example1: { bins: 6 } }
  - files: { paths: vms.csv, capacity: { cpu: 8, memory: 16Gi } }
algorithms:
  FFD: ffd
  GH:
    - dotp: { k: [1, 2] }
  New: [ffd-box, ffd-val]
categories: { ffd: FFD, geometric: GH, new: New }
tables:
  counts: { kind: categories, by: dimensions }
  detail: { kind: detail }
  tests: { kind: wilcoxon, judge: mean }
figures:
  gaps: { kind: gaps }
