# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Replication on the authors' instances
description: >
  Our algorithms on the instances that Kolozsi and Balogh published with their paper, compared row by
  row with their result logs. Both are in their repository, github.com/Pityundra/Pakolas_tdk. The logs
  cover one to three dimensions.

  These runs break ties as the authors' program did, and count its bin-centric FFD, which passes over
  the item after each packed one, among the FFD variants. Our random numbers are not theirs, so
  randomised results agree in distribution and not run by run.
note: The instances are the authors' own.
takes: 17 s

seed: 1
runs: 100 # of each randomised configuration on each instance

core: # see ../classes.yaml
  instances:
    - "[12346]D_Classes/class[1-8]_{400,800,1000}*"
    - "[246]D_Classes/class{9,10}_{400,800,1000}"
    - "[123]D_WithOpt/opt_{10,20,100,500,1000}_test*"
  algorithms: grid-as-run.yaml

sources:
  Pakolas_tdk:
    git: https://github.com/Pityundra/Pakolas_tdk.git
    commit: 8be2c84dde6ce131e754a9a5bf101229eaca5862

instances:
  - files:
      folder: Pakolas_tdk/Data
      paths:
        - "?D_Classes/class[1-8]_{400,800,1000}*.txt"
        - "?D_Classes/class{9,10}_{400,800,1000}.txt"
  - files: { folder: Pakolas_tdk/Data, paths: "?D_WithOpt/opt_10_test*.txt", class: opt10 }
  - files: { folder: Pakolas_tdk/Data, paths: "?D_WithOpt/opt_20_test*.txt", class: opt20 }
  - files: { folder: Pakolas_tdk/Data, paths: "?D_WithOpt/opt_100_test*.txt", class: opt100 }
  - files: { folder: Pakolas_tdk/Data, paths: "?D_WithOpt/opt_500_test*.txt", class: opt500 }
  - files: { folder: Pakolas_tdk/Data, paths: "?D_WithOpt/opt_1000_test*.txt", class: opt1000 }

logs:
  - { dimensions: 1, path: Pakolas_tdk/Results/1D_Results/1D_Results.txt }
  - { dimensions: 2, path: Pakolas_tdk/Results/2D_Results/2D_Results.txt }
  - { dimensions: 3, path: Pakolas_tdk/Results/3D_Results/3D_Results.txt }

# The paper's grid as the authors' program really ran it: with ties broken by product, and with a
# bin-centric FFD that skips. docs/differences.md explains both.
algorithms:
  FFD:
    - ffd: { weight: [sum, avg, prod], ties: product }
    - ffd-skip: { weight: [sum, avg], ties: index }
    - ffd-skip: { weight: prod, ties: product }
  DotP:
    - dotp: { k: 1, ties: product }
  DotP-gp:
    - dotp: { k: [2, 3, 4], ties: product }
  L2:
    - l2: { k: 1, ties: product }
  L2-gp:
    - l2: { k: [2, 3, 4], ties: product }
  FFDBox:
    - ffd-box: { box: [3, 4, 5, 6], ties: product }
  FFDGroups:
    - ffd-groups: { groups: [4, 6, 10, 20], ties: product }
  FFDBG:
    - ffd-bg: { groups: [4, 6], box: 4, ties: product }
    - ffd-bg: { groups: 5, box: 3, ties: product }
  FFDRatio:
    - ffd-ratio: { x: [10, 15], ties: product }
  FFDVal:
    - ffd-val: { ties: product }

# The five categories set the best run of `new` against the best of the other two groups.
categories:
  ffd: [FFD]
  geometric: [DotP, DotP-gp, L2, L2-gp]
  new: [FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]

tables:
  agreement:
    kind: agreement
    caption: Our outcomes against the logs
    note: >-
      The other algorithms are FFDRev, FFDRevAdv and FFDMP, which the paper does not describe, and settings that it
      does not list, such as FFDRatio with X = 2 and X = 5.
  disagreements:
    kind: disagreements
    caption: The rows that do not agree
    note: >-
      The paper rounds the size of a group down, and we follow it; the authors' program rounds it up.
      This matters only where the number of groups does not divide the number of items.
  found:
    kind: demands
    additions: false
    caption: What the authors' files hold
  table3-from-logs:
    kind: categories
    additions: false
    caption: Table 3 computed from the authors' logs
    results: logs
    instances: "[123]D_Classes/class[1-8]_*"
    by: dimensions
  table3:
    kind: categories
    additions: false
    caption: Table 3 from our runs on the authors' instances
    instances: &classes-1-to-8 "?D_Classes/class[1-8]_*"
    by: dimensions
    published: table3.csv
  table4:
    kind: detail
    additions: false
    caption: Table 4 from our runs on the authors' instances
    instances: &table4 1D_Classes/class4_800_*
    rows: &paper-rows [FFD, [DotP, DotP-gp], [L2, L2-gp], FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]
  table4-from-logs:
    kind: detail
    additions: false
    caption: Table 4 computed from the authors' logs
    results: logs
    instances: *table4
    rows: *paper-rows
  table5:
    kind: detail
    additions: false
    caption: Table 5 from our runs on the authors' instances
    instances: &table5 2D_Classes/class8_800_*
    rows: *paper-rows
  table5-from-logs:
    kind: detail
    additions: false
    caption: Table 5 computed from the authors' logs
    results: logs
    instances: *table5
    rows: *paper-rows
  table6:
    kind: detail
    additions: false
    caption: Table 6 from our runs on the authors' instances
    instances: &table6 [3D_Classes/class6_1000, 3D_Classes/class7_400, 3D_Classes/class8_1000]
    rows: *paper-rows
  table6-from-logs:
    kind: detail
    additions: false
    caption: Table 6 computed from the authors' logs
    results: logs
    instances: *table6
    rows: *paper-rows
  table7:
    kind: categories
    additions: false
    caption: Table 7 from our runs on the published correlated instances
    instances: "?D_Classes/class{9,10}_*"
    by: [class, dimensions]
    note: The paper's table counts 108 instances, so the two cannot be compared cell by cell.
  optimum-gaps:
    kind: gaps
    caption: Gaps to the optimum on the authors' instances with a known optimum
    instances: "?D_WithOpt/*"
    by: dimensions

figures:
  categories-by-dimension:
    kind: categories
    additions: false
    caption: The five categories on the authors' instances
    instances: *classes-1-to-8
    by: dimensions
