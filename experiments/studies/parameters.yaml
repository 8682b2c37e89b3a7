# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: The effect of each parameter
description: >
  A wider grid than the paper's, on the instances of Table 3 that have 400 items.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 15 s

seed: 1
runs: 30
bound_effort: 5000

import:
  instances: ../classes.yaml
  named: "*_400_*"
  additions: false

algorithms:
  FFD: ffd
  DotP:
    - dotp: { k: &k [1, 2, 3, 4, 8, 16] }
  L2:
    - l2: { k: *k }
  DotP-random:
    - dotp: { k: *k, pick: random }
  FFDBox:
    - ffd-box: { box: &box [1, 2, 3, 4, 6, 8, 16, 32, 64, 128] }
  FFDGroups:
    - ffd-groups: { groups: [1, 2, 4, 6, 10, 20, 50, 100, 200] }
  FFDBG:
    - ffd-bg: { groups: 4, box: *box }
    - ffd-bg: { groups: [1, 2, 6, 10, 20, 50, 100, 200], box: 4 }
  FFDRatio:
    - ffd-ratio: { x: [2, 5, 10, 15, 30, 60, 120, 240] }

figures:
  parameter-effects:
    kind: parameters
    caption: Bins against each parameter
