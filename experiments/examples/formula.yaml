# yaml-language-server: $schema=../manifest.schema.json
title: Should FFD weigh large demands more?
seed: 1
runs: 10

instances:
  - uniform:
      dimensions: [3, 6]
      items: 200
      examples: 10
      classes:
        medium: { capacity: 1000, demand: 100..400 }
        mixed: { capacity: 100, demand: 1..50 }

tuning: { train: "*_[1-3]" } # examples 4 to 10 are held out

algorithms:
  Mine: { ffd: { weight: "sum(s^p) + a * max(s)", p: 1..4 step 0.5, a: [0, 0.5, 1] } }
  FFD: ffd
  FFDRatio: ffd-ratio:x=10..20 step 5
  FFDVal: ffd-val
  FFDGroups: ffd-groups:groups=10..40 step 10
  FFDBox: ffd-box:box=2..6
  FFDBG: ffd-bg:groups=4..6,box=3..5

style: { width: column, math: true }
tables:
  ranks: { kind: ranks, caption: 'Mean ranks of FFD by $\sum_j s_j^p + a \max_j s_j$', by: class }
figures:
  ranking: { kind: critical_difference, caption: Mean ranks and significant differences }
