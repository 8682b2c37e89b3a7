# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: The authors' instances of Tables 4 to 6 under many seeds
description: >
  The nine instances that the paper shows in detail, with every run kept. This study says how far a cell of those tables
  moves when only the random runs change.
note: The instances are the authors' own.
takes: 10 s

seed: 1
seeds: 30
runs: 100

import:
  instances: replication.yaml
  named: [1D_Classes/class4_800_*, 2D_Classes/class8_800_*, "3D_Classes/{class6_1000,class7_400,class8_1000}"]
  algorithms: replication.yaml
  additions: false

tables:
  table4-over-reruns:
    kind: detail_over_seeds
    caption: The paper's Table 4 on the authors' instances, over all seeds
    instances: "*1D_Classes/*"
    rows: &paper-rows [FFD, [DotP, DotP-gp], [L2, L2-gp], FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]
    interval: prediction
  table5-over-reruns:
    kind: detail_over_seeds
    caption: The paper's Table 5 on the authors' instances, over all seeds
    instances: "*2D_Classes/*"
    rows: *paper-rows
    interval: prediction
  table6-over-reruns:
    kind: detail_over_seeds
    caption: The paper's Table 6 on the authors' instances, over all seeds
    instances: "*3D_Classes/*"
    rows: *paper-rows
    interval: prediction
