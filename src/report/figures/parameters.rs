//! The effect of a parameter, with a panel for each label whose grid varies one.

use super::Drawing;
use super::curves::{self, Joining, Plot, Series, logarithmic};
use crate::error::{Result, bail};
use crate::report::material::Material;
use crate::report::table::Table;

pub(super) fn draw(material: &Material<'_>) -> Result<Drawing> {
    let runs = material.analysis.runs as u64;
    let mut data =
        Table::new(&["algorithm", "configuration"], &["mean: per cent above", "best run: per cent above"]);
    let mut plots: Vec<Plot> = Vec::new();
    for label in material.labels() {
        let specs: Vec<&str> = material.manifest.grid.specs_of(&[label]).collect();
        let Some((parameter, mut values)) = the_varying_count(&specs) else { continue };
        values.sort_unstable();
        let mut series = ["Mean of a run".to_owned(), format!("Best of {runs} runs")]
            .map(|name| Series { name, points: Vec::new() });
        for &(value, spec) in &values {
            let above = [1, runs].map(|k| {
                let bins = material
                    .analysis
                    .best_at(k, [spec].into_iter(), &material.selected)
                    .map_or(0.0, |(_, bins)| bins);
                material.percent_above_reference(bins)
            });
            data.add_row(
                material.label_name(label),
                [spec.to_owned()].into_iter().chain(above.map(|it| format!("{it:.4}"))),
            );
            let shown = if material.manifest.grid.is_randomised(label) { 2 } else { 1 };
            series
                .iter_mut()
                .zip(above)
                .take(shown)
                .for_each(|(series, above)| series.points.push((logarithmic(value.into()), above)));
        }
        let x_ticks =
            values.iter().map(|&(value, _)| (logarithmic(value.into()), value.to_string())).collect();
        plots.push(Plot {
            title: material.label_name(label).to_owned(),
            x_title: parameter.to_owned(),
            x_ticks,
            series: series.into(),
        });
    }
    if plots.is_empty() {
        bail!("this kind needs a label whose grid varies exactly one numeric parameter");
    }
    let svg = curves::draw(&plots, &material.gap_title(), Joining::Lines)?;
    Ok(Drawing::new(
        svg,
        data,
        "Bins are added up over the instances. Each panel has its own scale, and parameters a logarithmic one.",
    ))
}

/// The one parameter in which the specs differ, if it is a count, and each one's value.
fn the_varying_count<'a>(specs: &[&'a str]) -> Option<(&'a str, Vec<(u32, &'a str)>)> {
    let parts = |spec: &'a str| spec.split([':', ',']).collect::<Vec<&'a str>>();
    let first = parts(specs.first()?);
    let mut varying = (0..first.len()).filter(|&at| {
        specs.iter().any(|spec| parts(spec).len() != first.len() || parts(spec)[at] != first[at])
    });
    let at = varying.next().filter(|_| varying.next().is_none())?;
    let values = specs.iter().map(|&spec| Some((parts(spec)[at].split_once('=')?.1.parse().ok()?, spec)));
    Some((first[at].split_once('=')?.0, values.collect::<Option<_>>()?))
}
