version: 1
title: External programs against FFD and DotP
seed: 1
runs: 5

instances:
  - uniform:
      dimensions: [2, 4]
      items: 200
      examples: 5
      classes:
        medium: { capacity: 1000, demand: [100, 400] }

programs:
  largest-share:
    command: [python3, first_fit.py, "{instance}"]
    timeout: 10s
  noisy:
    command: [python3, persistent.py]
    persistent: true
    randomised: true

algorithms:
  FFD: ffd
  DotP: dotp
  Mine: largest-share
  Noisy: { noisy: { power: [1, 2, 3] } }

tables:
  totals: { kind: totals, by: dimensions }
  wins: { kind: wins, rows: Mine, against: [FFD, DotP] }
