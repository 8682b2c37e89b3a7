//! Performance profiles, after Dolan and Moré.

use crate::Result;
use crate::experiments::report::drawing::curves::{Chart, Joining, Naming, Plot, Series};
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::text;
use crate::experiments::report::exhibit::contenders::{Contender, Field};
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let field = Field::new(input);
    let contenders = field.contenders(&input.labels());
    let best = |at: usize| contenders.iter().map(|contender| contender.bins[at]).min().unwrap_or(0);
    let bests: Vec<i64> = (0..input.selected.len()).map(best).collect();
    let sorted_excesses = |contender: &Contender| {
        let excess = |(&bins, &best): (&i64, &i64)| 100.0 * (bins - best) as f64 / best.max(1) as f64;
        let mut sorted: Vec<f64> = contender.bins.iter().zip(&bests).map(excess).collect();
        sorted.sort_by(f64::total_cmp);
        sorted
    };
    let excesses: Vec<Vec<f64>> = contenders.iter().map(sorted_excesses).collect();

    // Each curve steps up at each of its excesses, and all run to the same right end.
    let largest = excesses.iter().flatten().copied().fold(0.1, f64::max);
    let mut data = Table::new(&["algorithm"], &["per cent above the best", "per cent of instances"]);
    let series = contenders.iter().zip(&excesses).enumerate().map(|(at, (contender, sorted))| {
        let mut steps: Vec<f64> = [0.0].into_iter().chain(sorted.iter().copied()).chain([largest]).collect();
        steps.dedup();
        let points = steps.into_iter().map(|step| {
            (step, 100.0 * sorted.partition_point(|&it| it <= step) as f64 / sorted.len() as f64)
        });
        let points = points
            .inspect(|(x, y)| _ = data.add_row(&contender.side.name, [x, y].map(|it| format!("{it:.4}"))));
        let earlier_of_label =
            contenders[..at].iter().filter(|other| other.side.label == contender.side.label).count();
        let mark = input.mark(contender.side.label).variant(earlier_of_label);
        Series { name: text::name(&contender.side.name), mark, points: points.collect() }
    });

    let x_title = "Bins above the best of these (%)".to_owned();
    let plot = Plot { x_title, series: series.collect(), ..Plot::default() };
    // The curves all end at 100%, where no label could tell them apart.
    let chart = Chart {
        plots: vec![plot],
        y_title: "Instances within that distance (%)",
        joining: Joining::Steps,
        naming: Naming::Legend,
    };
    Ok(Drawing::new(
        chart.draw(input.style.width)?,
        data,
        &format!("{} Higher is better.", input.explanation_of_sides()),
    ))
}
