# The paper's seven tables, and the tables of our report that report/paper-tables.md sets beside each.
# docs/report.md describes the keys.

- number: 1
  caption: The first eight classes
  printed: table1.csv
  theirs: { table: replication-found, columns: &found [Capacity, Smallest demand, Largest demand] }
  fresh: { table: classes-found, columns: *found }
  note: The paper gives the rule of each class. We give what its instances really hold.

- number: 2
  caption: Instances with a known optimum
  printed: table2.csv
  theirs: { table: replication-found, columns: &planted [Instances a dimension, Optimum, Capacity] }
  fresh: { table: optimum-found, columns: *planted }
  note: Test cases are counted in each of one, two and three dimensions. The names of the classes are ours.
  remarks:
    - cells: [[opt1000, Bin capacity]]
      text: The published files have the smaller capacity. For fresh instances we follow the printed one.

- number: 3
  caption: Results on the first eight classes
  printed: table3.csv
  size_row: Instances
  blanks: [4]
  logs: { table: replication-table3-from-logs, columns: [1-D, 2-D, 3-D] }
  theirs: { table: replication-table3, chance: table3-over-reruns }
  fresh: { table: table3, chance: table3-over-seeds }
  shows_logs: true
  is_headline: true
  note: >-
    A cell counts instances, by the best run of the new algorithms. The logs end at three dimensions, and are marked only
    where they equal the printed cell. The paper's blank cell is 4, by its text, and its dashes are shown as 0. Its 4-D column adds
    up to 75 instead of 72, and so its totals to 363.
  remarks:
    - cells: [[Attained the optimum, 2-D]]
      text: >-
        The printed number is that of their instances on which FFD or GH attains the bound. On three of those, no new
        algorithm attains it.
    - cells: [[Improves both FFD and GH, 2-D]]
      text: Their instances in two dimensions happen to suit the new algorithms less than fresh ones do.
    - cells: [["Improves FFD, but not GH", 2-D], [Could not be attained or improved, 2-D]]
      text: Both the logs and our runs show more progress here than the paper prints, and we do not know why.
    - cells: [[Improves both FFD and GH, Total], ["Improves FFD, but not GH", Total], [Could not be attained or improved, Total]]
      text: The largest part of this difference is in two dimensions.

- number: 4
  caption: Three instances of class 4, with 800 items in one dimension
  printed: table4.csv
  logs: { table: replication-table4-from-logs, columns: &class4 [class4_800_1, class4_800_2, class4_800_3] }
  theirs: { table: replication-table4, chance: table4-over-reruns, columns: *class4 }
  fresh: { table: table4, chance: table4-over-seeds, columns: [class4_1d_800_1, class4_1d_800_2, class4_1d_800_3] }
  note: &bins >-
    A cell gives bins. For a new algorithm these are the mean (fewest–most) of 100 runs in its best configuration.

- number: 5
  caption: Three instances of class 8, with 800 items in two dimensions
  printed: table5.csv
  logs: { table: replication-table5-from-logs, columns: &class8 [class8_800_1, class8_800_2, class8_800_3] }
  theirs: { table: replication-table5, chance: table5-over-reruns, columns: *class8 }
  fresh: { table: table5, chance: table5-over-seeds, columns: [class8_2d_800_1, class8_2d_800_2, class8_2d_800_3] }
  note: Cells are as in Table 4. A question mark stands for a number that our copy of the paper lacks.
  remarks:
    - cells: [[FFDVal, example_1], [FFDVal, example_3]]
      text: &narrower The printed mean is the logged one, but the printed range is narrower than the logged one.

- number: 6
  caption: One instance each of classes 6, 7 and 8, in three dimensions
  printed: table6.csv
  logs: { table: replication-table6-from-logs }
  theirs: { table: replication-table6, chance: table6-over-reruns }
  fresh: { table: table6, chance: table6-over-seeds, columns: [class6_3d_1000_1, class7_3d_400_1, class8_3d_1000_1] }
  note: Cells are as in Table 4.
  remarks:
    - cells: [["L2, L2-gp", class7_400]]
      text: We take the printed number for a misprint.
    - cells: [[FFDVal, class7_400]]
      text: *narrower

- number: 7
  caption: Results on the correlated classes
  printed: table7.csv
  blanks: [13]
  theirs: { table: replication-table7, is_incomparable: true }
  fresh: { table: table7, chance: table7-over-seeds }
  note: >-
    A cell counts instances out of 18, by the best run of the new algorithms. Only 3 of the authors' 18 are published, so
    our counts on those get no mark. The paper's blank cell is 13, by difference, and its dashes are shown as 0.
