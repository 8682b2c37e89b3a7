# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: A fair comparison
description: >
  The paper sets the best of many random runs against the best of a few deterministic ones. Here,
  fixed configurations are compared instead, and controls let the older algorithms draw lots too: FFD
  with its ties in random order, and DotP and L2 that pick at random among their k best items. The
  instances are those of Table 3.
note: The instances are fresh ones that vecpack has generated, and not the authors' own.
takes: 6 min

seed: 1
runs: 100
run_once: [quick, search]
bound_effort: 5000

import:
  instances: ../classes.yaml
  algorithms: ../classes.yaml
  additions: false

algorithms:
  FFDSum: ffd:weight=sum # the FFD that the new algorithms perturb
  L1: l1
  LInf: linf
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
    caption: Wins, ties and losses of fixed configurations, by the mean
    judge: mean
    configuration: each
    rows: &challengers [FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal, search]
    against: &established [FFDSum, DotP]
  wins-by-best-run:
    kind: wins
    caption: Wins, ties and losses by the best run, with as many runs on both sides
    configuration: best_overall
    rows: [FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal]
    against: [FFD-random, DotP-random]
  tests-by-mean:
    kind: wilcoxon
    caption: Wilcoxon tests of fixed configurations, by the mean
    judge: mean
    configuration: each
    rows: *challengers
    against: *established
  effects-by-mean:
    kind: effects
    caption: Effect sizes of fixed configurations, by the mean
    judge: mean
    configuration: each
    rows: *challengers
    against: *established

figures:
  gaps-by-class:
    kind: gaps
    caption: Distance from the best bound on fresh instances, by algorithm and class
    by: class
    rows: [FFD, DotP, DotP-gp, L2, L2-gp, L1, LInf, FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal, quick, search]
  best-of-k:
    kind: best_of_k
    caption: The expected best of k runs
    rows: [FFD, DotP, FFDBox, FFDGroups, FFDRatio, FFD-random, DotP-random]
    note: FFDBG is left out because it follows FFDBox, and FFDVal because it lies far above the others.
  quality-against-time:
    kind: time
    caption: Quality against measured time, on the instances of Table 3
    rows: [FFD, DotP, L2, FFDBox, FFDGroups, FFDBG, FFDRatio, [FFDBox, FFDGroups, FFDBG, FFDRatio, FFDVal], DotP-random, quick, search]
    note: That is the paper's protocol. A single run of FFDVal is left out, so that the others can be told apart.
  performance-profiles:
    kind: profile
    caption: Performance profiles by the mean
    judge: mean
    configuration: best_overall
    rows: [FFD, DotP, L2, FFDBox, FFDRatio, search]
