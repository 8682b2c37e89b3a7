version: 1
title: Bad instances for FFD
description: >
  Section 3 of the paper. All items weigh the same and stand type by type, so FFD fills each bin with
  one type where the optimum mixes them. The paper's new algorithms were designed to break that order.

seed: 1
runs: 100 # of each randomised configuration on each instance

instances:
  - bad_for_ffd: # `bins` is the optimum
      example1: { example1: { bins: 120 } }
      example2: { example2: { bins: 120, capacity: 999 } } # ε = 1/999
      d3-k3: { family: { bins: 120, dimensions: 3, k: 3 } }
      d4-k4: { family: { bins: 120, dimensions: 4, k: 4 } }
      d6-k3: { family: { bins: 120, dimensions: 6, k: 3 } }

# Each label is a row in the tables. A list of values is a grid: every combination is run.
algorithms:
  FFD:
    - ffd: { weight: [sum, avg, prod], centric: [item, bin] }
  DotP:
    - dotp: { k: 1 }
  DotP-gp:
    - dotp: { k: [2, 3, 4] }
  L2:
    - l2: { k: 1 }
  L2-gp:
    - l2: { k: [2, 3, 4] }
  FFDBox:
    - ffd-box: { box: [3, 4, 5, 6] }
  FFDGroups:
    - ffd-groups: { groups: [4, 6, 10, 20] }
  FFDBG:
    - ffd-bg: { groups: [4, 6], box: 4 }
    - ffd-bg: { groups: 5, box: 3 }
  FFDRatio:
    - ffd-ratio: { x: [10, 15] }
  FFDVal:
    - ffd-val

tables:
  bad-classes:
    kind: classes
    caption: The bad instances
    note: Examples 1 and 2, and three members of the family whose ratio is (1 − 1/k)·d.
  bad-ratios:
    kind: ratios
    caption: Ratios to the optimum on the bad instances
    instances: [example*, d*]
    by: instance
