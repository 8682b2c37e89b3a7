# yaml-language-server: $schema=manifest.schema.json
version: 1
title: Known optimum
description: >
  Section 6.3 of the paper, which reports these results in prose. Each instance is a number of full
  bins cut into random pieces, so its optimum is known.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 2 s

seed: 1
runs: 100 # of each randomised configuration on each instance

core: # see classes.yaml
  instances: ["opt10_[123]d_{[1-9],10}", "opt{20,100,500,1000}_[123]d_[1-5]"]
  algorithms: grid.yaml

instances:
  - known_optimum: # named like opt100_2d_5: class, dimensions, example
      dimensions: [1, 2, 3]
      classes:
        opt10: { bins: 10, capacity: 100, examples: 10 }
        opt20: { bins: 20, capacity: 100, examples: 5 }
        opt100: { bins: 100, capacity: 100, examples: 5 }
        opt500: { bins: 500, capacity: 1000, examples: 5 }
        opt1000: { bins: 1000, capacity: 10000, examples: 5 }

import:
  algorithms: classes.yaml # the paper's grid, and what its categories compare

tables:
  table2:
    kind: classes
    additions: false
    caption: Table 2. Fresh instances with a known optimum
    note: A third of each class's instances is in each of one, two and three dimensions. The paper counts one such third.
  optimum-found:
    kind: demands
    additions: false
    caption: What the fresh instances with a known optimum hold
  optimum-gaps:
    kind: gaps
    caption: Gaps to the optimum by dimension
    by: dimensions
  optimum-gaps-2d:
    kind: gaps
    caption: Gaps to the optimum in two dimensions
    instances: "*_2d_*"
    by: class
  optimum-gaps-3d:
    kind: gaps
    caption: Gaps to the optimum in three dimensions
    instances: "*_3d_*"
    by: class
  optimum-categories:
    kind: categories
    additions: false
    caption: The five categories on the instances with a known optimum
    by: dimensions
