# yaml-language-server: $schema=../manifest.schema.json
title: Which family is best, once each is tuned?
seed: 1
runs: 10

instances:
  - uniform:
      dimensions: 3..5
      items: 200
      examples: 8
      classes:
        medium: { capacity: 1000, demand: 100..400 }
        mixed: { capacity: 100, demand: 1..50 }

tuning: { train: "*_[1-3]" } # examples 4 to 8 are held out

algorithms:
  First fit: { item-centric: { measure: &measures [l1, l2, linf], weights: &weights [unit, avg, avg-dyn] } }
  Best fit: { item-centric: { fit: best, measure: *measures, weights: *weights } }
  Bin-centric: { bin-centric: { score: [dp1, l2norm, tfmin], weights: *weights } }
  Multi-bin: { multi-bin: { fill: [wfd-l1, pairing-dp1, pairing-dp2], weights: *weights } }
  Grasp: dotp:k=2..10
  FFDBox: ffd-box:box=2..10
  FFDGroups: { algorithm: "ffd-groups:groups=10..90 step 10", runs: 20 }

tables:
  chosen: { kind: tuning, caption: What tuning chose }
  ranks: { kind: ranks, caption: Mean ranks, by: class }
figures:
  ranking: { kind: critical_difference, caption: Mean ranks and significant differences }
