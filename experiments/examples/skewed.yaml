# yaml-language-server: $schema=../manifest.schema.json
title: Do weighted dimensions help on skewed demands?
seed: 1
bound_effort: 100

instances:
  - random:
      items: 400
      examples: 10
      classes:
        machines: # cores, GiB of memory and GB of disk
          capacity: [64, 256, 2000]
          demand:
            - sizes: { 2: 8, 4: 6, 8: 4, 16: 2, 32: 1 }
            - exponential: { mean: 28 }
            - zipf: { exponent: 0.6, range: 10..500 }
          correlation: 0.5
        two-kinds: # one kind needs cores, and the other memory
          capacity: [64, 256]
          copies: 1..5
          mixture:
            - { weight: 2, demand: [uniform: 12..30, normal: { mean: 24, deviation: 8 }] }
            - { weight: 1, demand: [uniform: 1..8, normal: { mean: 120, deviation: 30 }] }

algorithms:
  FFD: ffd
  FFD, weighted: FFD-L1-Avg-Dyn
  DotP: dotp
  DotP, weighted: BCS-DP1-Avg-Dyn

tables:
  classes: { kind: classes, caption: The two classes }
  excess: { kind: excess, caption: Bins above the bound, by: class }
figures:
  gaps: { kind: gaps, caption: Bins above the bound, by: class }
