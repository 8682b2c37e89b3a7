# The same as grid.yaml, but as the authors' program ran it. It is the `core` of experiments/studies/replication.yaml.
version: 1
runs: 100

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
