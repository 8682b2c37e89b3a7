# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Fresh instances under many seeds
description: >
  The paper's whole protocol, repeated with consecutive seeds. Each seed draws its own instances and
  runs, and the first is the seed of the paper's tables above. This study decides whether a statement
  generalises.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 6 min

seed: 1
seeds: 30
runs: 100
record: labels # enough for the paper's best-run rule, and a seventh of the size

import:
  instances: [../classes.yaml, ../correlated.yaml, ../known-optimum.yaml, ../worst-case.yaml]
  algorithms: ../classes.yaml
  additions: false

algorithms:
  DotP-k16: dotp:k=16 # for the statement on a k that is too large

tables:
  table3-over-seeds:
    kind: seeds
    caption: The paper's Table 3 on fresh instances, over all seeds
    instances: &classes "*class[1-8]_*"
    by: dimensions
    interval: prediction
    published: table3.csv
  table7-over-seeds:
    kind: seeds
    caption: The paper's Table 7 on fresh instances, over all seeds
    instances: &correlated "*class{9,10}_*"
    by: [class, dimensions]
    interval: prediction
    published: table7.csv
  head-to-head-fresh:
    kind: head_to_head
    caption: The new algorithms against FFD and GH on fresh instances
    instances: "*class[0-9]*"
    by: class

figures:
  table3-intervals:
    kind: seeds
    caption: The cells of the paper's Table 3 on fresh instances
    instances: *classes
    by: dimensions
    interval: prediction
    published: table3.csv
  table7-intervals:
    kind: seeds
    caption: The cells of the paper's Table 7 on fresh instances
    instances: *correlated
    by: [class, dimensions]
    interval: prediction
    published: table7.csv
