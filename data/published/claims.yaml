# The empirical statements of Kolozsi and Balogh's paper, each with the words that decide it. A sentence that only
# repeats a cell of a table is not here, because tables.yaml compares every cell.
#
# A statement has one rule, which is asked twice: `reproduces` names the study on the authors' instances, and
# `generalises` the one on fresh instances. tests/cli/negative_controls.rs has, for each rule, a stand-in that fails it.
#
# How words become rules:
# - The new algorithms count with their best run in any configuration, as the paper declares.
# - A share that the paper adds up from rows of a table is counted as those rows count it.
# - "Usually", "generally", "likely" and "very often" mean more than half, and "some" means at least one.
# - A hedge, an aim, or praise that names no yardstick gets no rule and no verdict. Its remark gives our numbers.
#
# These rules were revised after the results were known. docs/report.md describes the keys.

- id: grasp
  section: 4.2.3
  quote: if the value of k is too large, then instead of a desired improvement, there is actually a small deterioration
  says: Too large a k makes Grasp[k] worse.
  rule:
    what: DotP's extra bins with k = 16, against its best k from 2 to 4,
    classes: &classes [class1, class2, class3, class4, class5, class6, class7, class8]
    excess: DotP-k16 over DotP-gp
    above: 0
  reproduces: &theirs { of: reruns }
  generalises: &fresh { of: seeds }
  remark: >-
    The paper does not say which k is too large, so we take four times its largest. On the authors' instances, even the
    best k from 2 to 4 needs {{ n.small }} more bins in total than k = 1.
  numbers:
    small: { of: reruns, classes: *classes, excess: DotP-gp over DotP }

- id: improve-both
  section: "6.1"
  quote: New algorithm improves both FFD and GH
  says: On 96 of 360 instances, they improve on both FFD and GH.
  rule: { what: The number of instances with fewer bins than both, classes: *classes, count: new < older, printed: 96 }
  reproduces: *theirs
  generalises: *fresh
  remark: This is a cell of Table 3. We judge it here too, because it is the paper's central count.

- id: positive-results
  section: "6.1"
  quote: positive results in 64,7% of the cases (progress or achieving the optimum)
  says: On 64.7%, they make progress or attain the optimum.
  rule:
    what: The share of instances in the three rows of Table 3 that add up to this figure
    classes: *classes
    percent: new < older or new = bound or new > older and new < ffd
    printed: 64.7
  reproduces: *theirs
  generalises: *fresh

- id: two-dimensions
  section: "6.1"
  quote: They are not likely to produce worse results than the known algorithms
  says: In 2-D, they are not likely to be worse than FFD and GH.
  rule:
    what: The share of instances with more bins than the better of the two
    classes: *classes
    dimensions: [2]
    percent: new > older
    below: 50
  reproduces: *theirs
  generalises: *fresh
  remark: >-
    The paper adds that where they are worse, the gap is minimal. On those of the authors' instances they need
    {{ n.gap }} more bins, and on {{ n.large }} of them at least five bins more.
  numbers:
    gap: { of: reruns, classes: *classes, dimensions: [2], where: new > older, excess: new over older }
    large: { of: reruns, classes: *classes, dimensions: [2], count: new >= older+5 }

- id: bound-never-attained
  section: "6.1"
  quote: in the three-, four-, and six-dimensional cases, the lower bound is not achieved even once
  says: In 3-D, 4-D and 6-D, the lower bound is never attained.
  rule:
    what: The number of instances on which one of the paper's algorithms attains it
    classes: *classes
    dimensions: &many [3, 4, 6]
    count: paper = bound
    at_most: 0
  reproduces: *theirs
  generalises: *fresh
  remark: >-
    No random run is needed for this: FFD or GH attains the bound on {{ n.older }} of the authors'
    {{ n.all }} instances in these dimensions, and their own log shows this for class5_400 in 3-D. The
    algorithms thus do better than the paper says.
  numbers:
    older: { of: reruns, classes: *classes, dimensions: *many, count: older = bound }
    all: { of: reruns, classes: *classes, dimensions: *many, size: instances }

- id: three-dimensions
  section: "6.1"
  quote: in 67% of the cases we improved the results of the FFD variants
  says: In 3-D, they improve on FFD on 67%, as Table 3 counts it.
  rule:
    what: &two-rows The share of instances in the table's two rows of improvements
    classes: *classes
    dimensions: [3]
    percent: &improves new < older or new > older and new < ffd
    printed: 67
  reproduces: *theirs
  generalises: *fresh
  remark: >-
    The printed shares that speak of FFD all add up those two rows, which leave out the instances on which the new
    algorithms beat FFD and tie with GH. With those, the share here is {{ n.all }} on the authors' instances.
  numbers:
    all: { of: reruns, classes: *classes, dimensions: [3], percent: new < ffd }

- id: four-dimensions-best
  section: "6.1"
  quote: a 40% probability of achieving the best overall performance
  says: In 4-D, they are the best on 40%.
  rule:
    what: &beats-both The share of instances with fewer bins than both FFD and GH
    classes: *classes
    dimensions: [4]
    percent: new < older
    printed: 40
  reproduces: *theirs
  generalises: *fresh

- id: six-dimensions-best
  section: "6.1"
  quote: In the six-dimensional case, these probabilities increase to 46%
  says: In 6-D, they are the best on 46%.
  rule: { what: *beats-both, classes: *classes, dimensions: [6], percent: new < older, printed: 46 }
  reproduces: *theirs
  generalises: *fresh

- id: six-dimensions-ffd
  section: "6.1"
  quote: these probabilities increase to 46% and 93%
  says: In 6-D, they outperform FFD on 93%, as Table 3 counts it.
  rule: { what: *two-rows, classes: *classes, dimensions: [6], percent: *improves, printed: 93 }
  reproduces: *theirs
  generalises: *fresh
  remark: >-
    With the instances on which the new algorithms beat FFD and tie with GH, our share is {{ n.theirs }} on the authors'
    instances and {{ n.fresh }} on fresh ones.
  numbers:
    theirs: { of: reruns, classes: *classes, dimensions: [6], percent: new < ffd }
    fresh: { of: seeds, classes: *classes, dimensions: [6], percent: new < ffd }

- id: higher-dimensions
  section: "6.1"
  quote: more likely to produce better results than the GH or FFD algorithms known so far for higher dimensions
  says: They are more likely to beat FFD and GH in higher dimensions.
  rule:
    what: The share with fewer bins than both in four and six dimensions, less that in one to three,
    classes: *classes
    dimensions: &high [4, 6]
    less: { classes: *classes, dimensions: [1, 2, 3] }
    percent: new < older
    above: 0
  reproduces: *theirs
  generalises: *fresh
  remark: >-
    We read this as a trend with the dimension, because it sums up the rising shares before it. It can also
    be read as more wins than losses. On their instances in four and six dimensions, the new algorithms
    then have {{ n.wins }} wins and {{ n.losses }} losses against GH.
  numbers:
    wins: { of: reruns, classes: *classes, dimensions: *high, count: new < geometric }
    losses: { of: reruns, classes: *classes, dimensions: *high, count: new > geometric }

- id: val
  section: "6.1"
  quote: the results of FFDVal are generally not competitive
  says: FFDVal is generally not competitive.
  rule: { what: The share of instances on which it loses to the better of FFD and GH, classes: *classes, percent: FFDVal > older, above: 50 }
  reproduces: *theirs
  generalises: *fresh

- id: ratio-wins
  section: "6.1"
  quote: the FFDRatio algorithm gives better results in some cases
  says: FFDRatio gives better results in some cases.
  rule: { what: The number of instances on which it beats both FFD and GH, classes: *classes, count: FFDRatio < older, at_least: 1 }
  reproduces: *theirs
  generalises: *fresh
  remark: To beat only one of the two would show nothing, because FFD itself often beats GH.

- id: positive-correlation-ffd
  section: "6.2"
  quote: we were able to improve the performance of FFD in 65% of the instances
  says: With positive correlation, they improve on FFD on 65%, as Table 7 counts it.
  rule: { what: *two-rows, classes: [class9], percent: *improves, printed: 65 }
  reproduces: &unpublished { not_checkable: Only one in six of these instances is published. }
  generalises: *fresh

- id: positive-correlation-best
  section: "6.2"
  quote: in 10 cases, one of the new algorithms achieved the best result
  says: With positive correlation, they are the best on 10 of 54.
  rule: { what: The number of instances with fewer bins than both FFD and GH, classes: [class9], count: new < older, printed: 10 }
  reproduces: *unpublished
  generalises: *fresh

- id: positive-correlation-trend
  section: "6.2"
  quote: as the dimensionality increases, it becomes increasingly challenging to match or surpass the performance of GH-type algorithms
  says: With positive correlation, matching GH gets harder with the dimension.
  rule:
    what: The share on which they match or beat GH in two dimensions, less that in six,
    classes: [class9]
    dimensions: [2]
    less: { classes: [class9], dimensions: [6] }
    percent: new <= geometric
    above: 0
  reproduces: *unpublished
  generalises: *fresh
  remark: The step from four to six dimensions alone is {{ full.last }}.
  numbers:
    last: { of: seeds, classes: [class9], dimensions: [4], less: { classes: [class9], dimensions: [6] }, percent: new <= geometric }

- id: negative-correlation-best
  section: "6.2"
  quote: achieving the best results in 52% of the instances
  says: With negative correlation, they are the best on 52%.
  rule: { what: *beats-both, classes: [class10], percent: new < older, printed: 52 }
  reproduces: *unpublished
  generalises: *fresh

- id: negative-correlation-never-behind
  section: "6.2"
  quote: never falling behind the GH algorithms
  says: With negative correlation, they never fall behind GH.
  rule: { what: The number of instances with more bins than GH, classes: [class10], count: new > geometric, at_most: 0 }
  reproduces: *unpublished
  generalises: *fresh
  remark: On those that are published, they fall behind on {{ full.behind }}.
  numbers:
    behind: { of: reruns, classes: [class10], count: new > geometric }

- id: planted-one-dimension
  section: "6.3"
  quote: For each of these examples, the optimal solution was found
  says: With a known optimum in 1-D, FFD, GH and the new algorithms all attain it.
  rule:
    what: The share of instances on which each of the three groups attains it
    classes: &planted [opt10, opt20, opt100, opt500, opt1000]
    dimensions: [1]
    percent: ffd = optimum and geometric = optimum and new = optimum
    at_least: 100
  reproduces: *theirs
  generalises: *fresh

- id: planted-one-more
  section: "6.3"
  quote: They very often use opt+1 bins
  says: With a known optimum in 2-D, GH very often uses one bin more.
  rule: { what: The share of instances on which it does, classes: *planted, dimensions: [2], percent: geometric = optimum+1, above: 50 }
  reproduces: *theirs
  generalises: *fresh

- id: planted-larger
  section: "6.3"
  quote: For larger optimum cases (i.e., more items to pack), the FFD algorithms fall further behind the GH algorithms
  says: There, FFD falls further behind GH as the optimum grows.
  rule:
    what: FFD's mean extra bins against GH with an optimum of 100 or more, less those with a smaller one,
    classes: [opt100, opt500, opt1000]
    dimensions: [2]
    less: { classes: [opt10, opt20], dimensions: [2] }
    difference: ffd over geometric
    above: 0
  reproduces: *theirs
  generalises: *fresh

- id: planted-ahead-of-ffd
  section: "6.3"
  quote: &between The results of our new FFD-based algorithms lie between those of GH and FFD
  says: There, the new algorithms are ahead of FFD.
  rule: { what: FFD's extra bins against them, classes: *planted, dimensions: [2], excess: ffd over new, above: 0 }
  reproduces: *theirs
  generalises: *fresh

- id: planted-behind-gh
  section: "6.3"
  quote: *between
  says: There, the new algorithms are behind GH.
  rule: { what: Their extra bins against GH, classes: *planted, dimensions: [2], excess: new over geometric, above: 0 }
  reproduces: *theirs
  generalises: *fresh

- id: planted-small
  section: "6.3"
  quote: usually improve the results not only for the FFD, but also for the GH-like algorithms
  says: In 3-D with an optimum of 10, they usually beat both.
  rule: { what: *beats-both, classes: [opt10], dimensions: [3], percent: new < older, above: 50 }
  reproduces: *theirs
  generalises: *fresh
  remark: >-
    A set has only {{ n.size }} instances, so the share varies widely. The authors' own log has five of them, which is
    half, and our generator for fresh ones is a reconstruction.
  numbers:
    size: { of: seeds, classes: [opt10], dimensions: [3], size: instances }

# These get no verdict.

- id: other-norms
  section: 4.2.2
  quote: Studies [14,15] revealed that they did not perform better than L2
  says: L1 and LInf do not perform better than L2.
  remark: >-
    The sentence reports other studies, on their own instances. On the authors' instances, L1 needs {{ n.l1 }} more bins
    than L2, and LInf {{ n.linf }} more.
  numbers:
    l1: { of: optimality, excess: L1 over L2 }
    linf: { of: optimality, excess: LInf over L2 }

- id: ratio-setting
  section: 4.3.1
  quote: X = 15 was an appropriate, good choice
  says: X = 15 is a good choice for FFDRatio.
  remark: >-
    The paper names no yardstick. On the authors' instances, a mean run with its other setting, X = 10, needs {{ n.ten }}
    more bins. {% filter checked(by="larger") %}A larger X is better still, as it brings the algorithm closer to FFD.{% endfilter %}
  numbers:
    ten: { of: replication, classes: *classes, excess: ffd-ratio:x=10.mean over ffd-ratio:x=15.mean }
    larger: { of: parameters, excess: ffd-ratio:x=120.mean over ffd-ratio:x=15.mean, below: 0 }

- id: table4
  section: "6.1"
  quote: In example_2, only the FFDGroups and FFDBG can achieve the lower bound value
  says: On Table 4's second instance, only FFDGroups and FFDBG attain the bound.
  remark: >-
    The sentence tells what happened in one experiment, and the authors' log shows that very event. It is a rare one: FFDBG
    attained the bound in one of its 300 logged runs, so a rerun is no test of it.

- id: weak-bound
  section: "6.1"
  quote: the value of the lower bound may actually be well below the value of the optimum
  says: The bound may lie well below the optimum.
  remark: >-
    The sentence is hedged. The paper's algorithms miss the bound on {{ n.missed }} of the authors' instances in three to six
    dimensions. On {{ n.weak }} of them we prove that the bound is below the optimum, as the authors suspect. On
    {{ n.tight }}, however, our search attains the bound, so there the algorithms fall short.
  numbers:
    missed: { of: optimality, dimensions: *many, count: paper > bound }
    weak: { of: optimality, dimensions: *many, count: best_bound > bound }
    tight: { of: optimality, dimensions: *many, count: paper > bound and search = bound }

- id: four-dimensions-ffd
  section: "6.1"
  quote: an 82% probability of outperforming the FFD approach
  says: In 4-D, they outperform FFD on 82%.
  remark: >-
    The share adds up two rows of Table 3, in the column that has three instances too many. With three fewer it would be in our
    interval, so a verdict would only judge that misprint. The other numbers that rest on this column can only be too high by it,
    and none of them is contradicted. On the authors' instances those two rows give {{ full.rows }}. All instances on which the new algorithms beat
    FFD give {{ full.all }}.
  numbers:
    rows: { of: reruns, classes: *classes, dimensions: [4], percent: *improves }
    all: { of: reruns, classes: *classes, dimensions: [4], percent: new < ffd }

- id: ratio-varies
  section: "6.1"
  quote: there is a large variation between the results obtained
  says: The results of FFDRatio vary much.
  remark: The paper names no yardstick. Tables 4 to 6 show the range of its runs beside those of the others.

- id: good-results
  section: "6.1"
  quote: FFDBox, FFDGroups, and FFDBG (which is a hybrid of the two) produce really good results
  says: FFDBox, FFDGroups and FFDBG give really good results.
  remark: >-
    The paper names no yardstick. On fresh instances, FFD needs {{ n.box }} more bins than the best run of FFDBox. But it also
    needs {{ n.control }} more than its own best run with ties in random order.
  numbers:
    box: { of: fair, excess: ffd over FFDBox }
    control: { of: fair, excess: ffd over FFD-random }

- id: l2-always-better
  section: "6.3"
  quote: it could be argued that in every case, the L2 algorithm consistently produced better results than FFD
  says: With a known optimum in 2-D, L2 arguably beats FFD in every case.
  remark: >-
    The sentence is hedged. On the authors' {{ n.all }} instances, L2 with its best k wins on {{ n.wins }} and loses
    on {{ n.losses }}; the rest are ties. {% filter checked(by="total") %}It is better in total, but not in
    every case.{% endfilter %}
  numbers:
    all: { of: reruns, classes: *planted, dimensions: [2], size: instances }
    wins: { of: reruns, classes: *planted, dimensions: [2], count: L2 < ffd or L2-gp < ffd }
    losses: { of: reruns, classes: *planted, dimensions: [2], count: L2 > ffd and L2-gp > ffd }
    total: { of: reruns, classes: *planted, dimensions: [2], excess: L2 over ffd, below: 0 }

- id: efficiency
  section: Conclusion
  quote: new algorithms that have the efficiency of FFD-based algorithms
  says: The new algorithms have the efficiency of FFD.
  remark: >-
    The paper reports no times, and ours measure another program. There, one run of FFDBox takes {{ n.one }} times as long
    as one of FFD. The paper's results take {{ n.runs }} runs on each instance, which is {{ n.all }} times as long as one run
    of DotP if each starts from scratch.
  numbers:
    one: { of: fair, time: FFDBox over FFD }
    runs: { of: fair, runs: new }
    all: { of: fair, time: new.all over DotP }

- id: bad-instances
  section: Conclusion
  quote: striving to overcome the difficulties of their bad instance
  says: They strive against the difficulties of FFD's bad instances.
  remark: >-
    The sentence states an aim. On the constructions of the paper's section 3 together, the best runs of the new algorithms
    are {{ n.new }} above the optimum, FFD is {{ n.ffd }} above it, and GH {{ n.geometric }}.
  numbers:
    new: { of: seeds, classes: &constructions [example1, example2, d3-k3, d4-k4, d6-k3], excess: new over optimum }
    ffd: { of: seeds, classes: *constructions, excess: ffd over optimum }
    geometric: { of: seeds, classes: *constructions, excess: geometric over optimum }
