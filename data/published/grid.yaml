# The paper's configurations (its section 5.6), which the manifests in experiments/ name as their `core`. Whatever they have
# beyond these is an addition, which the paper's tables and the verdicts leave out. To add something, edit those and not this.
version: 1
runs: 100

algorithms:
  FFD:
    - ffd: { weight: [sum, avg, prod], centric: [item, bin] }
  DotP:
    - dotp: { k: 1 }
  DotP-gp:
    - dotp: { k: [2, 3, 4] }
  L2:
    - l2: { k: 1 }
  L2-gp:
    - l2: { k: [2, 3, 4] }
  FFDBox:
    - ffd-box: { box: [3, 4, 5, 6] }
  FFDGroups:
    - ffd-groups: { groups: [4, 6, 10, 20] }
  FFDBG:
    - ffd-bg: { groups: [4, 6], box: 4 }
    - ffd-bg: { groups: 5, box: 3 }
  FFDRatio:
    - ffd-ratio: { x: [10, 15] }
  FFDVal:
    - ffd-val
