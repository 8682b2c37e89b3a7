# Every kind that needs no logs, tuning or references, with names that are too long for one line of a column.
seed: 1
seeds: 2
runs: 4
instances:
  - uniform:
      dimensions: 2
      items: [10, 20, 30]
      classes:
        WAREHOUSE_MACHINES_with_a_long_name: { capacity: 100, demand: [10, 60] }
algorithms:
  FFD: ffd
  Best fit: item-centric:fit=best
  WEIGHTED DOT PRODUCT WITH AVERAGES THAT CHANGE: BCS-DP1-Avg-Dyn
  sum(s^2*r)/(1+max(s))-0.5*min(r-s)*prod(s): l2
  Box: { ffd-box: { box: [2, 4, 16] } }
  Rival: next-fit
categories: { ffd: FFD, geometric: [Best fit, Rival], new: Box }
tables:
  classes: { kind: classes }
  demands: { kind: demands }
  categories: { kind: categories, by: items }
  fair_categories: { kind: fair_categories }
  seeds: { kind: seeds }
  head_to_head: { kind: head_to_head }
  wins: { kind: wins, configuration: each }
  wilcoxon: { kind: wilcoxon, against: FFD }
  effects: { kind: effects, against: FFD }
  ranks: { kind: ranks }
  detail: { kind: detail }
  detail_over_seeds: { kind: detail_over_seeds }
  gaps: { kind: gaps, by: items }
  ratios: { kind: ratios, by: items, transpose: true }
  excess: { kind: excess, by: items }
  bounds: { kind: bounds }
  totals: { kind: totals, by: items }
  times: { kind: times }
figures:
  categories: { kind: categories, by: [class, items] }
  gaps: { kind: gaps, by: items }
  spread: { kind: spread }
  seeds: { kind: seeds, by: items }
  best_of_k: { kind: best_of_k }
  time: { kind: time }
  scaling: { kind: scaling }
  critical_difference: { kind: critical_difference }
  profile: { kind: profile, configuration: each }
  parameters: { kind: parameters }
