# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: A fair comparison
description: >
  The paper sets the best of 1,400 random runs against the best of 14 deterministic ones. Two controls
  let the older algorithms draw lots too: FFD with its ties in random order, and DotP and L2 that pick
  at random among their k best items. The instances are those of Table 3.
takes: 1 min

seed: 1
runs: 100
run_once: [quick, search]

import:
  instances: ../classes.yaml
  algorithms: ../classes.yaml

algorithms:
  FFD-random:
    - ffd: { weight: [sum, prod], ties: random }
  DotP-random:
    - dotp: { k: [2, 3], pick: random }
  L2-random:
    - l2: { k: [2, 3], pick: random }
  quick: quick
  search: search

tables:
  fair-categories:
    kind: fair_categories
    caption: The five categories under three rules
    controls: { ffd: FFD-random, geometric: [DotP-random, L2-random] }
  categories-by-mean:
    kind: categories
    caption: Table 3 judged by the mean
    judge: mean
    by: dimensions
  wins-by-mean:
    kind: wins
    caption: Wins, ties and losses by the mean
    judge: mean
    rows: &challengers [FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal, FFD-random, search]
    against: &established [FFD, DotP]
  wins-by-best-run:
    kind: wins
    caption: Wins, ties and losses by the best run
    rows: *challengers
    against: *established
  tests-by-mean:
    kind: wilcoxon
    caption: Wilcoxon tests by the mean
    judge: mean
    rows: *challengers
    against: *established
    note: Taking the best of several means on each instance favours the algorithms with several configurations a little.
  effects-by-mean:
    kind: effects
    caption: Effect sizes by the mean
    judge: mean
    rows: *challengers
    against: *established

figures:
  best-of-k:
    kind: best_of_k
    caption: The expected best of k runs
    rows: [FFD, DotP, FFDBox, FFDGroups, FFDRatio, FFD-random, DotP-random]
  quality-against-time:
    kind: time
    caption: Quality against measured time
    rows: [FFD, DotP, L2, FFDBox, FFDGroups, FFDRatio, FFDVal, DotP-random, quick, search]
  performance-profiles:
    kind: profile
    caption: Performance profiles by the mean
    judge: mean
    rows: [FFD, DotP, L2, FFDBox, FFDRatio, search]
