# The paper's protocol (its sections 3 and 5), as the manifests in experiments/ name it. Whatever they have beyond
# this is an addition, which the paper's tables and the verdicts leave out. To add something, edit those and not this.
version: 1

instances:
  - "class[1-8]_[12346]d_{400,800,1000}_[1-3]"
  - "class{9,10}_[246]d_{400,800,1000}_[1-6]"
  - "opt10_[123]d_{[1-9],10}"
  - "opt{20,100,500,1000}_[123]d_[1-5]"
  - "{example1,example2,d3-k3,d4-k4,d6-k3}"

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
