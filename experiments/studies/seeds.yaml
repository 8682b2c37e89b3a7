# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Sensitivity to the seed
description: >
  The protocol of Tables 3 and 7, repeated with 30 seeds. Each seed draws its own instances and runs.
  The first is the seed of the tables above.
takes: 4 min

seed: 1
seeds: 30
runs: 100
record: best # enough for the categories, and a twentieth of the size

import:
  instances: [../classes.yaml, ../correlated.yaml]
  algorithms: ../classes.yaml

tables:
  table3-over-seeds:
    kind: seeds
    caption: Table 3 over 30 seeds
    instances: &classes "*class[1-8]_*"
    by: dimensions
    published: table3.csv
  table7-over-seeds:
    kind: seeds
    caption: Table 7 over 30 seeds
    instances: &correlated "*class{9,10}_*"
    by: [class, dimensions]
    published: table7.csv

figures:
  table3-intervals:
    kind: seeds
    caption: The cells of Table 3 over 30 seeds
    instances: *classes
    by: dimensions
    published: table3.csv
    note: >-
      The authors' 1-D and 2-D instances are projections of their 3-D ones, and their FFD includes a
      variant that ours lacks, so their counts are not quite a draw from these.
  table7-intervals:
    kind: seeds
    caption: The cells of Table 7 over 30 seeds
    instances: *correlated
    by: [class, dimensions]
    published: table7.csv
