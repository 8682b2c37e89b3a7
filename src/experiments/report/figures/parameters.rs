//! The effect of a parameter, with a panel for each number that a label's grid varies.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::error::{Result, bail};
use crate::experiments::report::drawing::curves::{Chart, Joining, Naming, Plot, Series, logarithmic};
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::{Mark, Shape};
use crate::experiments::report::drawing::palette::INK;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;

/// Configurations that differ only in one number.
struct Sweep<'a> {
    parameter: &'a str,
    /// The label's other varying parameters, as they are set here: `box=4`.
    fixed: Vec<&'a str>,
    /// Each value with its spec, ascending.
    values: Values<'a>,
}

type Values<'a> = Vec<(u32, &'a str)>;

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let protocol = input.protocol();
    let mut data =
        Table::new(&["algorithm", "configuration"], &["mean: per cent above", "best run: per cent above"]);

    // Each parameter that varies while the others are fixed gets a plot.
    let mut plots: Vec<Plot> = Vec::new();
    for label in input.labels() {
        let (name, mark) = (input.label_name(label), input.mark(label));
        for Sweep { parameter, fixed, values } in sweeps(&protocol.specs_of(&[label]).collect::<Vec<&str>>())
        {
            // One line shows the mean of the runs, and the other the best run.
            let mut series =
                [mark.hollow(), mark].map(|mark| Series { name: String::new(), mark, points: Vec::new() });
            for &(value, spec) in &values {
                let [mean, best] = [1, protocol.runs_of_spec(spec)].map(|k| {
                    let found = input.analysis.best_at(k, [spec].into_iter(), &input.selected);
                    input.percent_above_reference(found.map_or(0.0, |(_, bins)| bins))
                });
                data.add_row(name, [spec.to_owned(), format!("{mean:.4}"), format!("{best:.4}")]);
                // The two are the same for a deterministic algorithm, whose filled marker hides the other.
                series[0].points.push((logarithmic(value.into()), mean));
                series[1].points.push((logarithmic(value.into()), best));
            }

            plots.push(Plot {
                title: [name].into_iter().chain(fixed).collect::<Vec<&str>>().join(", "),
                x_title: parameter.to_owned(),
                x_ticks: values
                    .iter()
                    .map(|&(value, _)| (logarithmic(value.into()), value.to_string()))
                    .collect(),
                series: series.into(),
                ..Plot::default()
            });
        }
    }
    if plots.is_empty() {
        bail!(
            "this kind needs a label whose grid varies a numeric parameter, as `ffd-box: {{ box: [2, 4] }}` does; name one under `rows`"
        );
    }

    let run_counts = protocol.configurations_of(&input.labels()).map(|it| it.runs).filter(|&runs| runs > 1);
    let runs = match Vec::from_iter(run_counts.collect::<BTreeSet<u64>>())[..] {
        [runs] => runs.to_string(),
        _ => "the".to_owned(),
    };
    let key = Mark::new(Shape::Circle, INK);
    let legend =
        [(key, &*format!("Filled: best of {runs} runs")), (key.hollow(), "Hollow: mean of the runs")];
    let chart =
        Chart { plots, y_title: &input.gap_title(), joining: Joining::Lines, naming: Naming::Key(&legend) };
    Ok(Drawing::new(
        chart.draw(input.style.width)?,
        data,
        "Bins are added up over the instances. Each panel has its own scale, and parameters a logarithmic one.",
    ))
}

/// For each number in which some of the specs differ, the most specs that differ in nothing else.
fn sweeps<'a>(specs: &[&'a str]) -> Vec<Sweep<'a>> {
    let parts = |spec: &'a str| spec.split([':', ',', '@']);
    // By the parameter and by the rest of the spec.
    let mut candidates: IndexMap<(&str, Vec<&str>), Values<'a>> = IndexMap::new();
    for (spec, part) in specs.iter().flat_map(|&spec| parts(spec).map(move |part| (spec, part))) {
        if let Some((parameter, Ok(value))) = part.split_once('=').map(|(key, value)| (key, value.parse())) {
            let rest: Vec<&str> = parts(spec).filter(|&other| other != part).collect();
            candidates.entry((parameter, rest)).or_default().push((value, spec));
        }
    }

    let mut longest: IndexMap<&str, Sweep<'a>> = IndexMap::new();
    for ((parameter, mut fixed), mut values) in candidates {
        if values.len() > longest.get(parameter).map_or(1, |known| known.values.len()) {
            values.sort_unstable();
            fixed.retain(|part| !specs.iter().all(|&spec| parts(spec).any(|own| own == *part)));
            longest.insert(parameter, Sweep { parameter, fixed, values });
        }
    }
    longest.into_values().collect()
}
