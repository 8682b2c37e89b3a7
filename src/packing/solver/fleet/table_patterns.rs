//! The columns that a solved knapsack table gives.

use super::model::{Model, fits};
use super::table_pricing::KnapsackTable;
use crate::packing::solver::column_generation::Column;

/// The best pattern of each class, and for each item type the most violated pattern that holds it. So many different
/// columns make column generation converge in few rounds.
pub(super) fn best_with_each_type(
    model: &Model,
    table: &KnapsackTable,
    classes: &[u32],
    values: &[u32],
    to_beat: &[u64],
    choices: &[u8],
) -> Vec<Column> {
    let column = |bin_class: u32, room: &[u64], with: Option<u32>| {
        let mut pattern = table.best_pattern(room, values, choices);
        let has_spare_copy =
            |it: &u32| pattern.iter().filter(|&other| other == it).count() < model.item(*it).copies as usize;
        pattern.extend(with.filter(has_spare_copy));
        pattern.sort_unstable();
        let value: u64 = pattern.iter().map(|&it| u64::from(values[it as usize])).sum();
        (value > to_beat[bin_class as usize]).then_some(Column { pattern, bin_class, amount: 0.0 })
    };
    let is_violated =
        |&class: &u32| u64::from(table.optimum(&model.class(class).room)) > to_beat[class as usize];
    let violated: Vec<u32> = classes.iter().copied().filter(is_violated).collect();
    let mut columns: Vec<Column> =
        violated.iter().filter_map(|&it| column(it, &model.class(it).room, None)).collect();

    let mut room: Vec<u64> = Vec::new();
    for (item, item_type) in
        model.item_types.iter().zip(0..).filter(|(it, _)| model.class(classes[0]).admits(it))
    {
        let beside_item = |class: u32, room: &mut Vec<u64>| {
            room.clear();
            room.extend(
                model.class(class).room.iter().zip(&item.demands).map(|(room, demand)| room - demand),
            );
        };
        let fitting = violated.iter().filter(|&&class| fits(&item.demands, &model.class(class).room));
        let ratios = fitting.map(|&class| {
            beside_item(class, &mut room);
            let value = f64::from(table.optimum(&room)) + f64::from(values[item_type as usize]);
            (value / (to_beat[class as usize] + 1) as f64, class)
        });
        if let Some((_, class)) = ratios.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(ratio, _)| ratio >= 1.0)
        {
            beside_item(class, &mut room);
            columns.extend(column(class, &room, Some(item_type)));
        }
    }
    columns.sort_unstable_by(|a, b| (a.bin_class, &a.pattern).cmp(&(b.bin_class, &b.pattern)));
    columns.dedup_by(|a, b| (a.bin_class, &a.pattern) == (b.bin_class, &b.pattern));
    columns
}
