# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: The authors' instances under many seeds
description: >
  The replication, repeated with consecutive seeds. The instances stay the authors' own, and only the
  random runs change. This study decides whether a statement reproduces.
note: The instances are the authors' own.
takes: 5 min

seed: 1
seeds: 30
runs: 100
record: labels # enough for the paper's best-run rule, and a seventh of the size

import:
  instances: replication.yaml
  algorithms: replication.yaml
  additions: false

algorithms:
  DotP-k16: dotp:k=16,ties=product # for the statement on a k that is too large

tables:
  table3-over-reruns:
    kind: seeds
    caption: The paper's Table 3 on the authors' instances, over all seeds
    instances: &classes "*D_Classes/class[1-8]_*"
    by: dimensions
    interval: prediction
    published: table3.csv
  head-to-head:
    kind: head_to_head
    caption: The new algorithms against FFD and GH on the authors' instances
    instances: *classes
    by: class
