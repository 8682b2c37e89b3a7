# yaml-language-server: $schema=manifest.schema.json
version: 1
title: Bad instances for FFD
description: >
  Section 3 of the paper. All items weigh the same and stand type by type, so FFD fills each bin with
  one type where the optimum mixes them. The paper's new algorithms were designed to break that order.
note: The instances are built from the paper's section 3.
takes: under 1 s

seed: 1
runs: 100 # of each randomised configuration on each instance

core: # see classes.yaml
  instances: [example1, example2, d3-k3, d4-k4, d6-k3]
  algorithms: grid.yaml

instances:
  - bad_for_ffd: # `bins` is the optimum
      example1: { example1: { bins: 120 } }
      example2: { example2: { bins: 120, capacity: 999 } } # ε = 1/999
      d3-k3: { family: { bins: 120, dimensions: 3, k: 3 } }
      d4-k4: { family: { bins: 120, dimensions: 4, k: 4 } }
      d6-k3: { family: { bins: 120, dimensions: 6, k: 3 } }

import:
  algorithms: classes.yaml # the paper's grid, and what its categories compare

tables:
  bad-classes:
    kind: classes
    caption: The bad instances
    note: Examples 1 and 2, and three members of the family whose ratio is (1 − 1/k)·d.
  bad-ratios:
    kind: ratios
    caption: Ratios to the optimum on the bad instances
    instances: [example*, d*, "*"]
    by: instance
