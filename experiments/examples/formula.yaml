# yaml-language-server: $schema=../manifest.schema.json
title: Should a bin fill its emptiest dimension first?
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
  Mine: { bin-centric: { score: "sum(s * r^p) - a * max(r - s)", p: 1..3 step 0.5, a: [0, 0.1, 0.3] } }
  DotP: dotp
  FFDRatio: ffd-ratio:x=10..20 step 5
  FFDVal: ffd-val
  FFDGroups: ffd-groups:groups=10..40 step 10
  FFDBox: ffd-box:box=2..6
  FFDBG: ffd-bg:groups=4..6,box=3..5

style: { width: column, math: true }
tables:
  ranks: { kind: ranks, caption: 'Mean ranks of $\sum_j s_j r_j^p - a \max_j (r_j - s_j)$', by: class }
figures:
  ranking: { kind: critical_difference, caption: Mean ranks and significant differences }
