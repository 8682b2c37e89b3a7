# yaml-language-server: $schema=../manifest.schema.json
title: How does time grow with the number of items?
seed: 1

instances:
  - uniform:
      dimensions: 4
      items: 500..16000 factor 2
      examples: 3
      classes:
        medium: { capacity: 1000, demand: 100..400 }

algorithms:
  Next fit: next-fit
  FFD: ffd
  DotP: dotp
  DotP, weighted: BCS-DP1-Avg-Dyn

tables:
  times: { kind: times, caption: Time of a run }
figures:
  scaling: { kind: scaling, caption: Time against size }
