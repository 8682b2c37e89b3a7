# yaml-language-server: $schema=manifest.schema.json
#
# Check it:  vecpack run FILE --dry-run
# Run it:    vecpack run FILE --out results
version: 1
title: My experiment
description: What it asks, in a sentence or two.

seed: 1 # keys every generated instance and every randomised run
runs: 20 # of each randomised configuration on each instance

# To use the paper's instances or its whole grid as well:
# import: { instances: classes.yaml, algorithms: classes.yaml }

instances:
  - uniform: # every class in every size; an instance is named like small_2d_200_1
      dimensions: [2, 4]
      items: [200]
      examples: 5
      classes:
        small: { capacity: 1000, demand: [50, 200] }
        mixed: { capacity: 100, demand: [1, 50] }
  # Skewed or correlated demands, with a capacity for each dimension:
  # - random: { items: 200, classes: { vms: { capacity: [64, 256], demand: { exponential: { mean: 12 } } } } }
  # Your own files, in any format that `vecpack pack` reads:
  # - files: { paths: "instances/*.vbp" }

# Each label is a row of the tables. `vecpack algorithms` lists the names and parameters.
algorithms:
  FFD: ffd
  GH: [dotp, l2]
  FFDBox:
    - ffd-box: { box: [4, 16] } # a grid: every combination is run

# The paper's five categories set the best run of `new` against the other two groups.
categories: { ffd: FFD, geometric: GH, new: FFDBox }

# Each is written as tables/NAME or figures/NAME, and appears on the experiment's page.
tables:
  totals: { kind: totals, caption: Total bins, by: [class, dimensions] }
  categories: { kind: categories, caption: The five categories, by: dimensions }
figures:
  gaps: { kind: gaps, caption: Gap to the lower bound, by: class, judge: mean, configuration: each }
