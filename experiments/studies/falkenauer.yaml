# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Search on Falkenauer's instances
description: >
  The one-dimensional instances of Falkenauer with uniform sizes (u250 to u1000) and with triplets that
  fill bins exactly (t60 to t501), from github.com/ESICUP/datasets.
  Search was tuned on these instances, among others.
note: The instances are Falkenauer's.
takes: 2 s

seed: 1

sources:
  esicup:
    git: https://github.com/ESICUP/datasets.git
    commit: 5fba5c4f676807df0ff3db22271450b15a0741b2
    take: { 1d/falkenauer: falkenauer }

instances:
  - files: { folder: esicup/falkenauer, paths: "binpack[2-8].txt" }

references:
  - { path: ../../data/published/falkenauer-optima.csv, name: instance, optimum: optimum }

algorithms:
  FFD: ffd
  search: search:effort=10000

tables:
  falkenauer-by-class:
    kind: published
    caption: Search against the optima of Falkenauer's instances
    by: class
    rows: search
