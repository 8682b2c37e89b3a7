# yaml-language-server: $schema=../manifest.schema.json
title: FunSearch's rule for online packing
description: >
  Romera-Paredes et al. (Nature, 2024) report that on OR3, best fit needs 5.37% more bins than the lower bound, and the
  rule that FunSearch found 3.11%. Search packs offline, and shows where the optimum lies.
seed: 1

sources:
  esicup:
    git: https://github.com/ESICUP/datasets.git
    commit: 5fba5c4f676807df0ff3db22271450b15a0741b2
    take: { 1d/falkenauer: falkenauer }

instances:
  - files: { folder: esicup/falkenauer, paths: binpack3.txt, class: OR3 }
  - random:
      items: 5000
      examples: 5
      classes:
        Weibull: { capacity: 100, demand: { weibull: { shape: 3, scale: 45 } } }

algorithms:
  First fit: first-fit
  Best fit: best-fit
  FunSearch's OR rule:
    item-centric:
      order: given
      fresh: true # an empty bin competes
      score: >
        sum(if(room - demand <= 2, 4, if(room - demand <= 3, 3, if(room - demand <= 5, 2,
            if(room - demand <= 7, 1, if(room - demand <= 9, 0.9, if(room - demand <= 12, 0.95,
            if(room - demand <= 15, 0.97, if(room - demand <= 21, 0.98, 0.99)))))))))
  Search: search

tables:
  excess: { kind: excess, caption: Bins above the volume bound, by: class, decimals: 2 }
  optimum: { kind: bounds, caption: The volume bound and the optimum, by: class }
