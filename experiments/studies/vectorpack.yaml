# yaml-language-server: $schema=../manifest.schema.json
version: 1
title: Search on the Vectorpack benchmark
description: >
  The benchmark of Mommessin, Erlebach and Shakhlevich, from github.com/Vectorpack/experiments_vector_paper.
  They published the known optima, and on each instance the best result of their constructive
  heuristics. Search was tuned on numbers 0 to 4 of each group. Numbers 5 to 9 are held out, and serve
  only for evaluation.
note: The instances are those of the Vectorpack benchmark.
takes: 10 min

seed: 1
bound_effort: 1000

sources:
  vectorpack:
    git: https://github.com/Vectorpack/experiments_vector_paper.git
    commit: 09a07d92dab1a134de38f0a0e661c5eab512dd9e
    take:
      data/New_instances.tar.gz: New
      data/Panigrahy_instances.tar.gz: Panigrahy
      data/Triplet_instances.tar.gz: Triplet
      results_data/New_summary_known.csv: .
      results_data/Panigrahy_summary_known.csv: .
      results_data/Triplet_summary_known.csv: .

instances:
  - files:
      folder: vectorpack
      paths: "{New,Panigrahy,Triplet}/*_[0-9].vbp"
      invalid: 77 # files of Triplet's class C with negative sizes

references:
  - path: vectorpack/New_summary_known.csv
    instances: New/*
    name: instance_name
    optimum: OPT
    best_known: best_overall
  - path: vectorpack/Panigrahy_summary_known.csv
    instances: Panigrahy/*
    name: instance_name
    optimum: OPT
    best_known: best_overall
  - path: vectorpack/Triplet_summary_known.csv
    instances: Triplet/*
    name: instance_name
    optimum: OPT
    best_known: best_overall

algorithms:
  FFD: ffd
  quick: quick
  search: search

tables:
  vectorpack-by-class:
    kind: published
    caption: Search against the best of Vectorpack's heuristics, numbers 0 to 4 (used in tuning)
    instances: "*_[0-4]"
    by: [set, class]
    rows: search
  vectorpack-held-out:
    kind: published
    caption: Search against the best of Vectorpack's heuristics, numbers 5 to 9 (held out)
    instances: &held-out "*_[5-9]"
    by: [set, class]
    rows: search

figures:
  vectorpack-gaps:
    kind: gaps
    caption: Distance from the optimum or the best bound on Vectorpack's held-out instances
    instances: *held-out
    by: set
