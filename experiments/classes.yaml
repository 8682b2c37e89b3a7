# yaml-language-server: $schema=manifest.schema.json
version: 1
title: The uniform classes
description: >
  Section 6.1 of the paper. Every demand is drawn uniformly from its class's range.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 6 s

seed: 1
runs: 100 # of each randomised configuration on each instance

# Add classes, sizes, algorithms and grid values freely. Whatever is beyond the paper's protocol, which `core` lists, is
# an addition. It is run, and every exhibit shows it except for the paper's, which say `additions: false`.
core:
  instances: "class[1-8]_[12346]d_{400,800,1000}_[1-3]"
  algorithms: grid.yaml # in data/published/

instances:
  - uniform: # named like class4_1d_800_2: class, dimensions, items, example
      dimensions: [1, 2, 3, 4, 6]
      items: [400, 800, 1000]
      examples: 3
      classes:
        class1: { capacity: 1000, demand: [100, 400] }
        class2: { capacity: 1000, demand: [1, 1000] }
        class3: { capacity: 1000, demand: [200, 800] }
        class4: { capacity: 1000, demand: [50, 200] }
        class5: { capacity: 1000, demand: [25, 100] }
        class6: { capacity: 100, demand: [1, 50] }
        class7: { capacity: 10, demand: [1, 10] }
        class8: { capacity: 40, demand: [1, 35] }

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
  table1:
    kind: classes
    additions: false
    caption: Table 1. The first eight classes, as we generate them
  classes-found:
    kind: demands
    additions: false
    caption: What the fresh instances of classes 1 to 8 hold
  table3:
    kind: categories
    additions: false
    caption: Table 3. The five categories on fresh instances of classes 1 to 8
    by: dimensions
  table3-beside-paper:
    kind: categories
    additions: false
    caption: Table 3 on fresh instances, beside the paper's
    by: dimensions
    published: table3.csv
  table4:
    kind: detail
    additions: false
    caption: Table 4. Fresh instances of class 4 with 800 items in one dimension
    instances: class4_1d_800_*
    rows: &paper-rows [FFD, [DotP, DotP-gp], [L2, L2-gp], FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]
  table5:
    kind: detail
    additions: false
    caption: Table 5. Fresh instances of class 8 with 800 items in two dimensions
    instances: class8_2d_800_*
    rows: *paper-rows
  table6:
    kind: detail
    additions: false
    caption: Table 6. Fresh instances of classes 6, 7 and 8 in three dimensions
    instances: &table6-instances [class6_3d_1000_1, class7_3d_400_1, class8_3d_1000_1]
    rows: *paper-rows
  classes-totals:
    kind: totals
    caption: Total bins by class
    by: class

figures:
  categories-by-dimension:
    kind: categories
    additions: false
    caption: The five categories by dimension
    by: dimensions
  spread-of-runs:
    kind: spread
    additions: false
    caption: Spread of the randomised runs on the fresh instances of Table 6
    instances: *table6-instances
