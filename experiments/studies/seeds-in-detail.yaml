# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Fresh instances for Tables 4 to 6 under many seeds
description: >
  Nine instances of the kinds that the paper shows in detail, drawn anew under each seed, with every run kept. This study
  says how far a cell of those tables moves when the items change too.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 10 s

seed: 1
seeds: 30
runs: 100

import:
  instances: ../classes.yaml
  named: [class4_1d_800_*, class8_2d_800_*, class6_3d_1000_1, class7_3d_400_1, class8_3d_1000_1]
  algorithms: ../classes.yaml
  additions: false

tables:
  table4-over-seeds:
    kind: detail_over_seeds
    caption: The paper's Table 4 on fresh instances, over all seeds
    instances: "*_1d_*"
    rows: &paper-rows [FFD, [DotP, DotP-gp], [L2, L2-gp], FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]
    interval: prediction
  table5-over-seeds:
    kind: detail_over_seeds
    caption: The paper's Table 5 on fresh instances, over all seeds
    instances: "*_2d_*"
    rows: *paper-rows
    interval: prediction
  table6-over-seeds:
    kind: detail_over_seeds
    caption: The paper's Table 6 on fresh instances, over all seeds
    instances: "*_3d_*"
    rows: *paper-rows
    interval: prediction
