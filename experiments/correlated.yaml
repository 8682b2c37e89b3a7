version: 1
title: Correlated classes
description: >
  Section 6.2 of the paper. Dimensions come in pairs, whose demands rise together in class 9 and
  against each other in class 10.

seed: 1
runs: 100 # of each randomised configuration on each instance

instances:
  - correlated: # the second demand of a pair is slope × the first + offset
      dimensions: [2, 4, 6]
      items: [400, 800, 1000]
      examples: 6
      classes:
        class9: { capacity: 150, first: [20, 100], slope: 1, offset: [-10, 10] }
        class10: { capacity: 150, first: [20, 100], slope: -1, offset: [110, 130] }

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

# The five categories set the best run of `new` against the best of the other two groups.
categories:
  ffd: [FFD]
  geometric: [DotP, DotP-gp, L2, L2-gp]
  new: [FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]

tables:
  correlated-classes:
    kind: classes
    caption: The correlated classes
  table7:
    kind: categories
    caption: Table 7. The five categories on the correlated classes
    by: [class, dimensions]
  table7-beside-paper:
    kind: categories
    caption: Table 7 beside the paper's
    by: [class, dimensions]
    published: table7.csv
    note: The paper prints three of the rows. Its blank cell is 13, by difference.
  correlated-totals:
    kind: totals
    caption: Total bins on the correlated classes
    by: [class, dimensions]

figures:
  categories-correlated:
    kind: categories
    caption: The five categories on the correlated classes
    by: [class, dimensions]
