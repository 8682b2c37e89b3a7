version: 1
title: An external program against FFD and DotP
seed: 1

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

algorithms:
  FFD: ffd
  DotP: dotp
  Mine: largest-share

tables:
  totals: { kind: totals, by: dimensions }
  wins: { kind: wins, rows: Mine, against: [FFD, DotP] }
