# yaml-language-server: $schema=manifest.schema.json
version: 1
title: Correlated classes
description: >
  Section 6.2 of the paper. Dimensions come in pairs, whose demands rise together in class 9 and
  against each other in class 10.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 2 s

seed: 1
runs: 100 # of each randomised configuration on each instance

core: # see classes.yaml
  instances: "class{9,10}_[246]d_{400,800,1000}_[1-6]"
  algorithms: grid.yaml

instances:
  - correlated: # the second demand of a pair is slope × the first + offset
      dimensions: [2, 4, 6]
      items: [400, 800, 1000]
      examples: 6
      classes:
        class9: { capacity: 150, first: [20, 100], slope: 1, offset: [-10, 10] }
        class10: { capacity: 150, first: [20, 100], slope: -1, offset: [110, 130] }

import:
  algorithms: classes.yaml # the paper's grid, and what its categories compare

tables:
  correlated-classes:
    kind: classes
    caption: The correlated classes
  table7:
    kind: categories
    additions: false
    caption: Table 7. The five categories on fresh instances of the correlated classes
    by: [class, dimensions]
  table7-beside-paper:
    kind: categories
    additions: false
    caption: Table 7 on fresh instances, beside the paper's
    by: [class, dimensions]
    published: table7.csv
    note: The paper prints three of the rows.
  correlated-totals:
    kind: totals
    caption: Total bins on the correlated classes
    by: [class, dimensions]

figures:
  categories-correlated:
    kind: categories
    additions: false
    caption: The five categories on the correlated classes
    by: [class, dimensions]
