# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: How far the paper's algorithms are from the optimum
description: >
  The paper's lower bound counts only volume, and can lie far below the optimum. Here, on the authors'
  own instances, search finds better packings, and the pattern LP and branch-and-price prove better bounds.
note: The instances are the authors' own.
takes: 3.5 min

seed: 1
runs: 100
run_once: search
bound_effort: 5000

sources:
  Pakolas_tdk:
    git: https://github.com/Pityundra/Pakolas_tdk.git
    commit: 8be2c84dde6ce131e754a9a5bf101229eaca5862

instances:
  - files: { folder: Pakolas_tdk/Data, paths: "?D_Classes/class[1-8]_{400,800,1000}*.txt" }

import:
  algorithms: replication.yaml # the paper's grid as the authors' program ran it
  additions: false

algorithms:
  L1: l1:ties=product
  LInf: linf:ties=product
  search: search

tables:
  excess-by-class-and-dimension:
    kind: excess
    caption: Distance from the best bound by class and dimension
    by: [class, dimensions]
    rows: [FFD, DotP, L2, FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal, search]
    transpose: true
  proved-by-dimension:
    kind: bounds
    caption: Bounds and packings of the authors' instances, by dimension
    by: dimensions
    rows: search
  proved-by-class:
    kind: bounds
    caption: Bounds and packings of the authors' instances, by class
    by: class
    rows: search

figures:
  distance-from-optimum:
    kind: gaps
    caption: Distance from the best bound on the authors' instances, by algorithm and class
    by: class
    rows: [FFD, DotP, L2, FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal, search]
