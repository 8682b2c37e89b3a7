# The title, numbers and bibliography of article.md, and the findings for the project's README.
# docs/report.md describes the measures. A number that has a rule is also a check, to which the
# filter `checked` ties a sentence.

title: "[Re] New FFD-based algorithms for multi-dimensional vector packing"
introduction:
  - An independent replication of a study by I. Z. Kolozsi and J. Balogh, by the vecpack contributors.
  - Version {{ version }}, 24 December 2026 # Change the date when the text or a result changes.

findings:
  - lead: Replication.
    text: >-
      {% filter checked(by="exact means") %}The paper replicates.{% endfilter %} We match {{ n.exact }} of the deterministic results and {{ n.means }} of the means in the authors' logs.
      The logs cover one to three dimensions, and matching them takes two details that the paper does not state.
      {% set logs = comparisons[2].logs %}{% if logs.different %}The logs themselves differ from the printed Table 3 in {{ logs.different }} of {{ logs.cells }} cells.{% endif %}
  - lead: The paper's statements.
    text: >-
      On the authors' instances, {{ tally.reproduces.confirmed }} of {{ tally.claims }} are confirmed,
      {{ tally.reproduces.inconclusive }} inconclusive and {{ tally.reproduces.contradicted }} contradicted, and {{ tally.reproduces.not_checkable }} cannot be
      checked.{% if tally.reproduces.out_of_date %} Another {{ tally.reproduces.out_of_date }} must be computed again.{% endif %} We revised the rules after seeing the results, and have not consulted the authors.
  - lead: Where the new algorithms win.
    text: >-
      {% filter checked(by="large_wins large_losses small_losses small_wins") %}With independent demands, they tend to beat the geometric
      heuristics on large items, and to lose on small ones.{% endfilter %} That is by the best of {{ n.new_runs }}
      runs. Judged so, they improve on all older algorithms on {{ n.both_best }} of {{ n.instances }} instances;
      judged by their mean, on {{ n.both_mean }}.
  - lead: vecpack's own search.
    text: >-
      It reaches {{ n.held_search }} of the {{ n.held_known }} known optima in the held-out half of the
      Vectorpack benchmark, in {{ n.search_time }} on average. The best of {{ n.heuristics }} published
      constructive heuristics, which do not search, reaches {{ n.held_published }}. These instances are
      synthetic, and have at most about {{ n.benchmark_items }} items.

# Shown with the findings in the README.
figure: distance-from-optimum

method: >-
  “They” are the new algorithms, by their best run. A statement reproduces if it holds on the authors' instances, and generalises if it holds on fresh ones,
  each over {{ n.seeds }} seeds. “Paper” is what the statement asks of its rule's value. “Theirs” and “Fresh” are our means on those instances.
  A dagger (†) marks a printed number that lies below our interval, so that it understates how well the new algorithms do.

# The order of the experiments and of the studies in the appendix. Any others follow.
experiments: [classes, correlated, known-optimum, worst-case]
studies: [replication, reruns, seeds, reruns-in-detail, seeds-in-detail, fair, parameters, optimality, baselines, vectorpack, caprara-toth, falkenauer]

numbers:
  # The protocol.
  instances: { of: optimality, size: instances }
  published: { of: reruns, size: instances }
  published_correlated: { of: reruns, classes: [class9, class10], size: instances }
  fresh_uniform: { of: classes, size: instances }
  fresh_correlated: { of: correlated, size: instances }
  fresh_planted: { of: known-optimum, size: instances }
  seeds: { of: reruns, size: seeds }
  fresh_seeds: { of: seeds, size: seeds }
  runs: { of: replication, runs: FFDVal }
  new_runs: { of: replication, runs: new }
  older_runs: { of: replication, runs: older }

  # The logs.
  exact_rows: { of: replication, logged: deterministic }
  exact: { of: replication, agreeing: deterministic, at_least: 100 }
  mean_rows: { of: replication, logged: randomised }
  means: { of: replication, agreeing: randomised, at_least: 99 }
  other_ratio_rows: { quoted: 500 }

  # The errata.
  sum_4d: { cells: { table: table3.csv, column: 4-D, rows: [1, 2, 3, 4, 5] } }
  size_4d: { cells: { table: table3.csv, column: 4-D, rows: [6] } }
  sum_total: { cells: { table: table3.csv, column: Total, rows: [1, 2, 3, 4, 5] } }
  size_total: { cells: { table: table3.csv, column: Total, rows: [6] } }
  table_3d: { cells: { table: table3.csv, column: 3-D, rows: [3], percent_of_row: 6 } }
  text_3d: { quoted: 26 }
  ours_3d: { of: reruns, classes: &classes [class1, class2, class3, class4, class5, class6, class7, class8], dimensions: [3], percent: new < older }
  printed_l2: { quoted: 274 }
  logged_l2: { of: replication, instances: 3D_Classes/class7_400, total: L2 }

  # The paper's central count.
  printed_both: { cells: { table: table3.csv, column: Total, rows: [3] } }
  both: { of: reruns, classes: *classes, count: new < older }
  both_fresh: { of: seeds, classes: *classes, count: new < older }
  fresh_is_higher: { of: seeds, classes: *classes, count: new < older, above: 96 }
  both_2d: { of: reruns, classes: *classes, dimensions: [2], count: new < older }
  both_2d_fresh: { of: seeds, classes: *classes, dimensions: [2], count: new < older }

  # Large and small items.
  large: { of: reruns, classes: &large [class2, class3, class7, class8], size: instances }
  large_wins: { of: reruns, classes: *large, percent: new < geometric, above: 50 }
  large_losses: { of: reruns, classes: *large, percent: new > geometric, below: 5 }
  small: { of: reruns, classes: &small [class1, class4, class5, class6], size: instances }
  small_losses: { of: reruns, classes: *small, percent: new > geometric, above: 50 }
  small_wins: { of: reruns, classes: *small, percent: new < geometric, below: 15 }
  fresh_large_wins: { of: seeds, classes: *large, percent: new < geometric, above: 50 }
  fresh_small_losses: { of: seeds, classes: *small, percent: new > geometric, above: 50 }
  class9: { of: seeds, classes: [class9], size: instances }
  class9_wins: { of: seeds, classes: [class9], count: new < geometric }
  class9_losses: { of: seeds, classes: [class9], count: new > geometric }
  class9_behind: { of: seeds, classes: [class9], excess: new over geometric, above: 0 }
  large_gain: { of: reruns, classes: *large, excess: geometric over new, above: 0 }
  small_cost: { of: reruns, classes: *small, excess: new over geometric, above: 0 }
  ffd_large_wins: { of: reruns, classes: *large, percent: ffd < geometric }
  new_bins: { of: reruns, classes: *classes, total: new }
  gh_bins: { of: reruns, classes: *classes, total: geometric }
  gh_ahead: { of: reruns, classes: *classes, excess: new over geometric, above: 0 }

  # The best of many runs.
  both_best: { of: optimality, count: new < older }
  both_mean: { of: optimality, count: new.mean < older }
  mean_is_behind: { of: optimality, count: new < older and new.mean >= older, above: 0 }
  box_wins: { of: fair, count: "ffd-box:box=4.mean < FFDSum" }
  box_losses: { of: fair, count: "ffd-box:box=4.mean > FFDSum" }
  box_p: { of: fair, p: "ffd-box:box=4.mean over FFDSum", above: 0.05 }
  dotp_ahead: { of: fair, excess: "ffd-box:box=4.mean over DotP", above: 0 }
  dotp_p: { of: fair, p: "ffd-box:box=4.mean over DotP", below: 0.001 }
  fair_both: { of: fair, count: new < older }
  control_both: { of: fair, count: &beats-controls new < older and new < FFD-random and new < DotP-random and new < L2-random }
  control_bites: { of: fair, where: new < older, percent: *beats-controls, below: 100 }
  plain_bins: { of: fair, total: DotP }
  fair_new_bins: { of: fair, total: new }
  plain_ahead: { of: fair, excess: new over DotP, above: 0 }
  control_runs: { of: fair, runs: DotP-random }
  control_bins: { of: fair, total: DotP-random }
  control_adds_little: { of: fair, excess: DotP over DotP-random, below: 0.5 }

  # Among the classic heuristics.
  classic: { of: baselines, size: rivals }
  classic_instances: { of: baselines, size: instances }
  classic_best: { of: baselines, total: BCS-DP1-Avg-Dyn }
  classic_best_leads: { of: baselines, ahead: BCS-DP1-Avg-Dyn, at_most: 0 }
  classic_runs: { of: baselines, runs: FFDBox }
  classic_all_runs: { of: baselines, runs: new }
  bg_mean: { of: baselines, total: FFDBG.mean }
  bg_mean_behind: { of: baselines, ahead: FFDBG.mean }
  bg_best: { of: baselines, total: FFDBG }
  bg_best_behind: { of: baselines, ahead: FFDBG }
  box_mean: { of: baselines, total: FFDBox.mean }
  box_mean_behind: { of: baselines, ahead: FFDBox.mean }
  box_best: { of: baselines, total: FFDBox }
  box_best_behind: { of: baselines, ahead: FFDBox }
  groups_mean: { of: baselines, total: FFDGroups.mean }
  groups_mean_behind: { of: baselines, ahead: FFDGroups.mean }
  groups_best: { of: baselines, total: FFDGroups }
  groups_best_behind: { of: baselines, ahead: FFDGroups }
  ratio_mean: { of: baselines, total: FFDRatio.mean }
  ratio_mean_behind: { of: baselines, ahead: FFDRatio.mean }
  ratio_best: { of: baselines, total: FFDRatio }
  ratio_best_behind: { of: baselines, ahead: FFDRatio }
  val_mean: { of: baselines, total: FFDVal.mean }
  val_mean_behind: { of: baselines, ahead: FFDVal.mean }
  val_best: { of: baselines, total: FFDVal }
  val_best_behind: { of: baselines, ahead: FFDVal }
  five_near_ffd: { of: baselines, excess: FFDBox.mean over FFD-L1-Unit, below: 0.5 }
  five_beat_ffd: { of: baselines, excess: FFD-L2-Avg-Dyn over FFDBox, above: 0 }
  five_behind: { of: baselines, excess: new over BCS-DP1-Avg-Dyn, above: 0 }
  five_wins: { of: baselines, count: new < BCS-DP1-Avg-Dyn }
  five_losses: { of: baselines, count: new > BCS-DP1-Avg-Dyn }

  # The distance from the optimum.
  at_simple_bound: { of: optimality, count: paper = bound }
  proved: { of: optimality, count: search = best_bound }
  simple_bound_bins: { of: optimality, total: bound }
  bound_bins: { of: optimality, total: best_bound }
  search_bins: { of: optimality, total: search }
  paper_bins: { of: optimality, total: paper }
  search_gap: { of: optimality, excess: search over best_bound }
  paper_gap: { of: optimality, excess: paper over best_bound }
  paper_simple_gap: { of: optimality, excess: paper over bound }
  search_never_worse: { of: optimality, count: search > paper, at_most: 0 }
  paper_gap_large: { of: optimality, classes: *large, excess: paper over best_bound, below: 1 }
  paper_gap_small: { of: optimality, classes: *small, excess: paper over best_bound, above: 1 }

  # Search on other people's benchmarks.
  heuristics: { quoted: 351 }
  invalid_files: { quoted: 77 }
  benchmark_items: { quoted: 500 }
  search_time: { of: vectorpack, seconds: search }
  quick_time: { of: vectorpack, seconds: quick }
  tuned: { of: vectorpack, instances: &tuned "*_[0-4]", size: instances }
  tuned_known: { of: vectorpack, instances: *tuned, count: optimum > 0 }
  tuned_published: { of: vectorpack, instances: *tuned, count: best_known = optimum }
  tuned_quick: { of: vectorpack, instances: *tuned, count: quick = optimum }
  tuned_search: { of: vectorpack, instances: *tuned, count: search = optimum }
  tuned_share: { of: vectorpack, instances: *tuned, percent: search = optimum }
  tuned_proved: { of: vectorpack, instances: *tuned, count: search = best_bound }
  held: { of: vectorpack, instances: &held "*_[5-9]", size: instances }
  held_known: { of: vectorpack, instances: *held, count: optimum > 0 }
  held_published: { of: vectorpack, instances: *held, count: best_known = optimum }
  held_published_share: { of: vectorpack, instances: *held, percent: best_known = optimum }
  held_quick: { of: vectorpack, instances: *held, count: quick = optimum }
  held_quick_share: { of: vectorpack, instances: *held, percent: quick = optimum }
  held_search: { of: vectorpack, instances: *held, count: search = optimum }
  held_share: { of: vectorpack, instances: *held, percent: search = optimum }
  held_proved: { of: vectorpack, instances: *held, count: search = best_bound }
  held_worse: { of: vectorpack, instances: *held, count: search > best_known }
  held_better: { of: vectorpack, instances: *held, count: search < best_known }
  held_drop: { of: vectorpack, instances: *tuned, less: { instances: *held }, percent: search = optimum, below: 1 }
  ct_search_time: { of: caprara-toth, seconds: search }
  ct_bound_time: { of: caprara-toth, seconds: bound }
  ct_all: { of: caprara-toth, size: instances }
  ct_all_proved: { of: caprara-toth, count: search = best_bound }
  ct_first: { of: caprara-toth, instances: &ct-first "*_[1-5]", size: instances }
  ct_first_known: { of: caprara-toth, instances: *ct-first, count: optimum > 0 }
  ct_first_quick: { of: caprara-toth, instances: *ct-first, count: quick = optimum }
  ct_first_search: { of: caprara-toth, instances: *ct-first, count: search = optimum }
  ct_first_proved: { of: caprara-toth, instances: *ct-first, count: search = best_bound }
  ct_held: { of: caprara-toth, instances: &ct-held "*_{6,7,8,9,10}", size: instances }
  ct_held_known: { of: caprara-toth, instances: *ct-held, count: optimum > 0 }
  ct_held_quick: { of: caprara-toth, instances: *ct-held, count: quick = optimum }
  ct_held_search: { of: caprara-toth, instances: *ct-held, count: search = optimum }
  ct_held_proved: { of: caprara-toth, instances: *ct-held, count: search = best_bound }

  # What to use when.
  ffd_time: { of: fair, seconds: FFD }
  dotp_time: { of: fair, seconds: DotP }
  fair_quick_time: { of: fair, seconds: quick }
  protocol_time: { of: fair, seconds: new.all }
  fair_search_time: { of: fair, seconds: search }
  ffd_gap: { of: fair, excess: FFDSum over best_bound }
  dotp_gap: { of: fair, excess: DotP over best_bound }
  quick_gap: { of: fair, excess: quick over best_bound }
  protocol_gap: { of: fair, excess: new over best_bound }
  fair_search_gap: { of: fair, excess: search over best_bound }
  dotp_small: { of: fair, classes: *small, excess: FFDSum over DotP, above: 0 }
  ffd_large: { of: fair, classes: *large, excess: DotP over FFDSum, above: 0 }
  box_saves: { of: reruns, classes: *classes, excess: ffd over FFDBox, above: 0 }
  quick_beats_new: { of: fair, excess: new over quick, above: 0 }
  quick_is_quicker: { of: fair, time: new.all over quick, above: 1 }
  search_beats_quick: { of: fair, excess: quick over search, above: 0 }

bibliography:
  paper: >-
    I. Z. Kolozsi and J. Balogh. *New FFD-based algorithms for multi-dimensional vector packing: an empirical
    study.* University of Szeged. Code, instances and logs at <https://github.com/Pityundra/Pakolas_tdk>.
  panigrahy: >-
    R. Panigrahy, K. Talwar, L. Uyeda and U. Wieder. *Heuristics for vector bin packing.* Microsoft Research, 2011.
  caprara: >-
    A. Caprara and P. Toth. Lower bounds and algorithms for the 2-dimensional vector packing problem.
    *Discrete Applied Mathematics* 111(3), 231–262, 2001.
  woeginger: >-
    G. J. Woeginger. There is no asymptotic PTAS for two-dimensional vector packing. *Information Processing
    Letters* 64(6), 293–297, 1997.
  martello: >-
    S. Martello, D. Pisinger and D. Vigo. The three-dimensional bin packing problem. *Operations Research*
    48(2), 256–267, 2000.
  gilmore: >-
    P. C. Gilmore and R. E. Gomory. A linear programming approach to the cutting-stock problem. *Operations
    Research* 9(6), 849–859, 1961.
  mommessin: >-
    C. Mommessin, T. Erlebach and N. V. Shakhlevich. Classification and evaluation of the algorithms for vector
    bin packing. *Computers & Operations Research* 173, 106860, 2025.
  brandao: >-
    F. Brandão and J. P. Pedroso. Bin packing and related problems: general arc-flow formulation with graph
    compression. *Computers & Operations Research* 69, 56–67, 2016. The optima are from Brandão's thesis, at
    <https://github.com/fdabrandao/vpsolver>.
  dasilva: >-
    R. F. F. da Silva and R. C. S. Schouery. Solving cutting stock problems via an extended Ryan-Foster branching
    scheme and fast column generation. *INFORMS Journal on Computing*, <https://doi.org/10.1287/ijoc.2023.0399>.
  wilcoxon: >-
    F. Wilcoxon. Individual comparisons by ranking methods. *Biometrics Bulletin* 1(6), 80–83, 1945.
  demsar: >-
    J. Demšar. Statistical comparisons of classifiers over multiple data sets. *Journal of Machine Learning Research* 7,
    1–30, 2006.
  holm: >-
    S. Holm. A simple sequentially rejective multiple test procedure. *Scandinavian Journal of Statistics* 6(2),
    65–70, 1979.
  falkenauer: >-
    E. Falkenauer. A hybrid grouping genetic algorithm for bin packing. *Journal of Heuristics* 2(1), 5–30, 1996.
