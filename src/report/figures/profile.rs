//! Performance profiles, after Dolan and Moré.

use super::Drawing;
use super::curves::{self, Joining, Plot, Series};
use crate::Result;
use crate::report::material::Material;
use crate::report::table::Table;

pub(super) fn draw(material: &Material<'_>) -> Result<Drawing> {
    let (labels, results) = (material.labels(), material.judged()?);
    let best = |&at: &usize| labels.iter().map(|&label| results[&(at, label)]).min().unwrap_or(0);
    let bests: Vec<i64> = material.selected.iter().map(best).collect();
    let excesses = labels.iter().map(|&label| {
        let excess =
            |(&at, &best): (&usize, &i64)| 100.0 * (results[&(at, label)] - best) as f64 / best.max(1) as f64;
        let mut sorted: Vec<f64> = material.selected.iter().zip(&bests).map(excess).collect();
        sorted.sort_by(f64::total_cmp);
        sorted
    });
    let excesses: Vec<Vec<f64>> = excesses.collect();
    let largest = excesses.iter().flatten().copied().fold(0.1, f64::max);
    let mut data = Table::new(&["algorithm"], &["per cent above the best", "per cent of instances"]);
    let series = labels.iter().zip(&excesses).map(|(&label, sorted)| {
        let mut steps: Vec<f64> = [0.0].into_iter().chain(sorted.iter().copied()).chain([largest]).collect();
        steps.dedup();
        let points = steps.into_iter().map(|step| {
            (step, 100.0 * sorted.partition_point(|&it| it <= step) as f64 / sorted.len() as f64)
        });
        let points = points.inspect(|(x, y)| {
            _ = data.add_row(material.label_name(label), [x, y].map(|it| format!("{it:.4}")))
        });
        Series { name: material.label_name(label).to_owned(), points: points.collect() }
    });
    let x_title = "Bins above the best of these algorithms (%)".to_owned();
    let plot = Plot { title: String::new(), x_title, x_ticks: Vec::new(), series: series.collect() };
    let svg = curves::draw(&[plot], "Instances within that distance (%)", Joining::Steps)?;
    Ok(Drawing::new(svg, data, &format!("{} Higher is better.", material.judge.explanation())))
}
