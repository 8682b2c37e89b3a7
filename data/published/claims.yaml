# The checkable claims of section 6 and the conclusion of Kolozsi and Balogh's paper, in our words.
#
# A claim holds if all its checks pass, holds with a caveat if some do, and does not hold if none does.
# The rules follow the paper's wording by fixed conventions, and are not fitted to the outcomes:
# - a printed count or share must lie in the range of 30 seeds (`covers`) and, where the authors
#   published the instances, within 5% of those instances from our rerun on them (`near`);
# - "usually", "more likely" and "very often" mean at least half; "not very often" at most half;
#   "never", "each" and "every" mean just that; "competitive" and "minimal" mean within 1% of the bins;
#   "very close" means within 2%; a similar running time means within a factor of 2;
# - a claim that the new algorithms are better is checked by their best run and by their mean.
#
# docs/report.md describes the measures.

- section: "6.1"
  says: On classes 1 to 8, the new algorithms improve on both FFD and GH on 96 of 360 instances.
  printed: 96
  checks:
    - { what: 30 seeds, of: seeds, instances: &classes "*class[1-8]_*", count: new < older, covers: 96 }
    - { what: their instances, of: replication, instances: *classes, count: new < older, near: [96, 18] }
- section: "6.1"
  says: They equal the best of FFD and GH, above the lower bound, on 106.
  printed: 106
  checks:
    - { what: 30 seeds, of: seeds, instances: *classes, count: new = older and new > bound, covers: 106 }
    - { what: their instances, of: replication, instances: *classes, count: new = older and new > bound, near: [106, 18] }
- section: "6.1"
  says: They attain the lower bound, as FFD or GH does, on 33.
  printed: 33
  checks:
    - { what: 30 seeds, of: seeds, instances: *classes, count: new = older and new = bound, covers: 33 }
    - { what: their instances, of: replication, instances: *classes, count: new = older and new = bound, near: [33, 18] }
- section: "6.1"
  says: They improve on FFD but stay behind GH on 104.
  printed: 104
  checks:
    - { what: 30 seeds, of: seeds, instances: *classes, count: new > older and new < ffd, covers: 104 }
    - { what: their instances, of: replication, instances: *classes, count: new > older and new < ffd, near: [104, 18] }
- section: "6.1"
  says: They make no progress on only 24.
  printed: 24
  checks:
    - { what: 30 seeds, of: seeds, instances: *classes, count: new > older and new >= ffd, covers: 24 }
    - { what: their instances, of: replication, instances: *classes, count: new > older and new >= ffd, near: [24, 18] }
- section: "6.1"
  says: On 64.7% of the instances they make some progress or attain the optimum.
  printed: 64.7%
  checks:
    - { what: 30 seeds, of: seeds, instances: *classes, percent: &positive new < older or new = bound or new > older and new < ffd, covers: 64.7 }
    - { what: their instances, of: replication, instances: *classes, percent: *positive, near: [64.7, 5] }
- section: "6.1"
  says: In one dimension, the older algorithms are at or very close to the lower bound.
  checks:
    - { what: their bins above it, of: replication, instances: &1d "1D_Classes/*", excess: older over bound, at_most: 2 }
- section: "6.1"
  says: In one dimension, the new algorithms still improve on both on 4 of 72.
  printed: 4
  checks:
    - { what: 30 seeds, of: seeds, instances: "*class[1-8]_1d_*", count: new < older, covers: 4 }
    - { what: their instances, of: replication, instances: *1d, count: new < older, near: [4, 3.6] }
- section: "6.1"
  says: Of Table 4's instances, the older algorithms attain the bound on the first, only new ones on the second, and none on the third.
  checks:
    - { what: first, of: replication, instances: 1D_Classes/class4_800_1, count: ffd = bound and geometric = bound, at_least: 1 }
    - { what: second, of: replication, instances: 1D_Classes/class4_800_2, count: new = bound and older > bound, at_least: 1 }
    - { what: third, of: replication, instances: 1D_Classes/class4_800_3, count: new > bound and older > bound, at_least: 1 }
- section: "6.1"
  says: In two dimensions, the new algorithms are unlikely to be worse than the older ones, and then by a minimal gap.
  checks:
    - { what: worse by best run, of: classes, instances: &2d "*_2d_*", percent: new > older, at_most: 50 }
    - { what: worse by mean, of: classes, instances: *2d, percent: new.mean > older, at_most: 50 }
    - { what: extra bins by mean, of: classes, instances: *2d, excess: new.mean over older, at_most: 1 }
- section: "6.1"
  says: In three, four and six dimensions, no algorithm ever attains the lower bound.
  printed: 0
  checks:
    - { what: 30 seeds, of: seeds, instances: "*class[1-8]_[346]d_*", count: new = bound or older = bound, covers: 0 }
    - { what: their instances, of: replication, instances: &3to6d "[346]D_Classes/class[1-8]_*", count: new = bound or older = bound, at_most: 0 }
- section: "6.1"
  says: That may be because the lower bound lies well below the optimum there.
  checks:
    - { what: our bound is higher on, of: optimality, instances: *3to6d, percent: best_bound > bound, at_least: 50 }
    - { what: in bins, of: optimality, instances: *3to6d, excess: best_bound over bound, at_least: 2 }
- section: "6.1"
  says: In three dimensions, the new algorithms improve on FFD on 67% of the instances.
  printed: 67%
  checks:
    - { what: 30 seeds, of: seeds, instances: &3d "*class[1-8]_3d_*", percent: &progress new < older or new > older and new < ffd, covers: 67 }
    - { what: their instances, of: replication, instances: &their-3d "3D_Classes/*", percent: *progress, near: [67, 5] }
- section: "6.1"
  says: In three dimensions, they surpass GH too on 26%.
  printed: 26%
  checks:
    - { what: 30 seeds, of: seeds, instances: *3d, percent: new < older, covers: 26 }
    - { what: their instances, of: replication, instances: *their-3d, percent: new < older, near: [26, 5] }
- section: "6.1"
  says: On Table 6's class 6 instance, the new algorithms beat FFD, and DotP is best.
  checks:
    - { what: by best run, of: replication, instances: 3D_Classes/class6_1000, count: new < ffd and DotP < new, at_least: 1 }
    - { what: by mean, of: replication, instances: 3D_Classes/class6_1000, count: new.mean < ffd and DotP < new.mean, at_least: 1 }
- section: "6.1"
  says: In four dimensions, the new algorithms are the best on 40%.
  printed: 40%
  checks:
    - { what: 30 seeds, of: seeds, instances: &4d "*class[1-8]_4d_*", percent: new < older, covers: 40 }
    - { what: their instances, of: replication, instances: &their-4d "4D_Classes/class[1-8]_*", percent: new < older, near: [40, 5] }
- section: "6.1"
  says: In four dimensions, they outperform FFD on 82%.
  printed: 82%
  checks:
    - { what: 30 seeds, of: seeds, instances: *4d, percent: *progress, covers: 82 }
    - { what: their instances, of: replication, instances: *their-4d, percent: *progress, near: [82, 5] }
- section: "6.1"
  says: In six dimensions, they are the best on 46%.
  printed: 46%
  checks:
    - { what: 30 seeds, of: seeds, instances: &6d "*class[1-8]_6d_*", percent: new < older, covers: 46 }
    - { what: their instances, of: replication, instances: &their-6d "6D_Classes/class[1-8]_*", percent: new < older, near: [46, 5] }
- section: "6.1"
  says: In six dimensions, they outperform FFD on 93%.
  printed: 93%
  checks:
    - { what: 30 seeds, of: seeds, instances: *6d, percent: *progress, covers: 93 }
    - { what: their instances, of: replication, instances: *their-6d, percent: *progress, near: [93, 5] }
- section: "6.1"
  says: In higher dimensions, the new algorithms are the more likely to give the better result, against FFD or against GH.
  checks:
    - { what: "wins less losses against FFD, by best run", of: classes, instances: &high "*_[46]d_*", lead: new over ffd, at_least: 1 }
    - { what: by mean, of: classes, instances: *high, lead: new.mean over ffd, at_least: 1 }
    - { what: "against GH, by best run", of: classes, instances: *high, lead: new over geometric, at_least: 1 }
    - { what: by mean, of: classes, instances: *high, lead: new.mean over geometric, at_least: 1 }
- section: "6.1"
  says: FFDVal is generally not competitive.
  checks:
    - { what: extra bins by best run, of: classes, excess: FFDVal over older, at_least: 1 }
- section: "6.1"
  says: FFDRatio gives better results in some cases, but its results vary more.
  checks:
    - { what: better than FFD and GH on, of: classes, count: FFDRatio < older, at_least: 1 }
    - { what: a wider range than FFDBox on, of: classes, percent: FFDRatio.spread > FFDBox.spread, at_least: 50 }
- section: "6.1"
  says: FFDBox, FFDGroups and FFDBG give really good results.
  checks:
    - { what: FFDBox's extra bins by best run, of: classes, excess: FFDBox over older, at_most: 1 }
    - { what: FFDGroups's, of: classes, excess: FFDGroups over older, at_most: 1 }
    - { what: FFDBG's, of: classes, excess: FFDBG over older, at_most: 1 }
    - { what: the best of them by mean, of: classes, excess: new.mean over older, at_most: 1 }
- section: "6.1"
  says: Running the algorithms again gives similar averages.
  checks:
    - { what: logged means that ours agree with, of: replication, agreeing: randomised, at_least: 99 }

- section: "6.2"
  says: With positive correlation, the new algorithms improve on FFD on 65% of the instances.
  printed: 65%
  checks:
    - { what: 30 seeds, of: seeds, instances: &class9 "*class9_*", percent: *progress, covers: 65 }
- section: "6.2"
  says: With positive correlation, they are the best on 10 of 54.
  printed: 10
  checks:
    - { what: 30 seeds, of: seeds, instances: *class9, count: new < older, covers: 10 }
- section: "6.2"
  says: With positive correlation, matching GH gets harder as the dimensions grow.
  checks:
    - { what: matched in 2-D, of: seeds, instances: "*class9_2d_*", percent: new <= geometric, at_least: 50 }
    - { what: in 6-D, of: seeds, instances: "*class9_6d_*", percent: new <= geometric, at_most: 50 }
- section: "6.2"
  says: With negative correlation, they are the best on 52%.
  printed: 52%
  checks:
    - { what: 30 seeds, of: seeds, instances: &class10 "*class10_*", percent: new < older, covers: 52 }
- section: "6.2"
  says: With negative correlation, they never fall behind GH.
  printed: 0
  checks:
    - { what: behind by best run, of: seeds, instances: *class10, count: new > geometric, covers: 0 }
    - { what: by mean, of: correlated, instances: *class10, count: new.mean > geometric, at_most: 0 }
- section: "6.2"
  says: With negative correlation in six dimensions, they are the best on 16 of 18.
  printed: 16
  checks:
    - { what: 30 seeds, of: seeds, instances: "*class10_6d_*", count: new < older, covers: 16 }

- section: "6.3"
  says: In one dimension, FFD, GH and the new algorithms each attain every known optimum.
  checks:
    - { what: fresh instances, of: known-optimum, instances: "*_1d_*", percent: &all-optimal ffd = optimum and geometric = optimum and new = optimum, at_least: 100 }
    - { what: their instances, of: replication, instances: 1D_WithOpt/*, percent: *all-optimal, at_least: 100 }
- section: "6.3"
  says: In two dimensions, GH does not reach the optimum very often, but very often uses one bin more.
  checks:
    - { what: reached, of: replication, instances: &their-planted-2d 2D_WithOpt/*, percent: geometric = optimum, at_most: 50 }
    - { what: one more, of: replication, instances: *their-planted-2d, percent: geometric = optimum+1, at_least: 50 }
- section: "6.3"
  says: In two dimensions, FFD falls behind GH on the larger instances.
  checks:
    - { what: fresh instances, of: known-optimum, instances: "opt{100,500,1000}_2d_*", percent: ffd > geometric, at_least: 50 }
    - { what: their instances, of: replication, instances: "2D_WithOpt/opt_{100,500,1000}_*", percent: ffd > geometric, at_least: 50 }
- section: "6.3"
  says: In two dimensions, GH comes closest to the optimum, and the new algorithms lie between GH and FFD.
  checks:
    - { what: their extra bins against GH, of: replication, instances: *their-planted-2d, excess: new over geometric, at_least: 0 }
    - { what: against FFD, of: replication, instances: *their-planted-2d, excess: new over ffd, at_most: 0 }
    - { what: against FFD by mean, of: replication, instances: *their-planted-2d, excess: new.mean over ffd, at_most: 0 }
- section: "6.3"
  says: In two dimensions, L2 arguably beats FFD in every case.
  checks:
    - { what: better, of: replication, instances: *their-planted-2d, percent: L2 < ffd or L2-gp < ffd, at_least: 100 }
    - { what: at least as good, of: replication, instances: *their-planted-2d, percent: L2 <= ffd or L2-gp <= ffd, at_least: 100 }
- section: "6.3"
  says: In three dimensions with an optimum of 10, the new algorithms usually improve on FFD and GH, and hit the optimum several times.
  checks:
    - { what: improved by best run, of: replication, instances: &their-opt10 3D_WithOpt/opt_10_*, percent: new < older, at_least: 50 }
    - { what: by mean, of: replication, instances: *their-opt10, percent: new.mean < older, at_least: 50 }
    - { what: optimum hit, of: replication, instances: *their-opt10, count: new = optimum, at_least: 2 }

- section: Conclusion
  says: The new algorithms have the efficiency of FFD.
  checks:
    - { what: a run of FFDBox against one of FFD, of: fair, time: FFDBox over FFD, at_most: 2 }
- section: Conclusion
  says: They work against the difficulties of FFD's bad instances.
  checks:
    - { what: better than FFD by mean on, of: worst-case, percent: new.mean < ffd, at_least: 100 }
    - { what: extra bins against GH, of: worst-case, excess: new over geometric, at_most: 1 }
- section: Conclusion
  says: In several cases they are competitive with the best algorithms of the literature.
  checks:
    - { what: no worse than FFD and GH by best run on, of: classes, count: new <= older, at_least: 2 }
    - { what: by mean, of: classes, count: new.mean <= older, at_least: 2 }

- section: Arithmetic
  says: The 4-D column of Table 3 counts 72 instances.
  printed: 72
  checks:
    - { what: its cells add up to, printed: { table: table3.csv, column: 4-D, rows: [1, 2, 3, 4, 5] }, near: [72, 0] }
- section: Arithmetic
  says: The totals of Table 3 count 360 instances.
  printed: 360
  checks:
    - { what: they add up to, printed: { table: table3.csv, column: Total, rows: [1, 2, 3, 4, 5] }, near: [360, 0] }
- section: Arithmetic
  says: The text's share of 3-D instances on which GH is surpassed is that of Table 3.
  printed: 26%
  checks:
    - { what: the table has, printed: { table: table3.csv, column: 3-D, rows: [3], percent_of_row: 6 }, near: [26, 0.5] }
- section: Arithmetic
  says: L2 needs 274 bins on Table 6's class 7 instance.
  printed: 274
  checks:
    - { what: our run and their log have, of: replication, instances: 3D_Classes/class7_400, total: L2, near: [274, 0] }
