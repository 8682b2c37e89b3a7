//! The effect of a parameter, with a panel for each number that a label's grid varies.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::error::{Result, bail};
use crate::experiments::manifest::ConfigurationChoice;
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
    /// Ascending.
    settings: Vec<Setting<'a>>,
}

struct Setting<'a> {
    value: f64,
    /// The value as the spec has it.
    text: &'a str,
    spec: &'a str,
}

impl Sweep<'_> {
    fn is_logarithmic(&self) -> bool {
        self.settings[0].value > 0.0
    }

    /// Where a value is on the axis, from 0 to 1, however large or small the values are.
    fn place(&self, value: f64) -> f64 {
        // The difference of two halves cannot overflow.
        let scaled = |value: f64| if self.is_logarithmic() { logarithmic(value) } else { value / 2.0 };
        let [first, last] = [0, self.settings.len() - 1].map(|at| scaled(self.settings[at].value));
        if first < last { (scaled(value) - first) / (last - first) } else { 0.0 }
    }
}

pub(super) fn draw(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let protocol = input.protocol();
    let mut data =
        Table::new(&["algorithm", "configuration"], &["mean: per cent above", "best run: per cent above"]);

    // Each parameter that varies while the others are fixed gets a plot.
    let mut plots: Vec<Plot> = Vec::new();
    let mut are_all_logarithmic = true;
    for label in input.labels() {
        let (name, mark) = (input.label_name(label), input.mark(label));
        for sweep in sweeps(input, label) {
            are_all_logarithmic &= sweep.is_logarithmic();
            // One line shows the mean of the runs, and the other the best run.
            let mut series =
                [mark.hollow(), mark].map(|mark| Series { name: String::new(), mark, points: Vec::new() });
            for &Setting { value, spec, .. } in &sweep.settings {
                let [mean, best] = [1, protocol.runs_of_spec(spec)].map(|k| {
                    let found = input.analysis.best_at(k, [spec].into_iter(), &input.selected);
                    input.percent_above_reference(found.map_or(0.0, |(_, bins)| bins))
                });
                data.add_row(name, [spec.to_owned(), format!("{mean:.4}"), format!("{best:.4}")]);
                // The two are the same for a deterministic algorithm, whose filled marker hides the other.
                series[0].points.push((sweep.place(value), mean));
                series[1].points.push((sweep.place(value), best));
            }

            plots.push(Plot {
                title: [name].into_iter().chain(sweep.fixed.clone()).collect::<Vec<&str>>().join(", "),
                x_title: sweep.parameter.to_owned(),
                x_ticks: sweep
                    .settings
                    .iter()
                    .map(|setting| (sweep.place(setting.value), setting.text.replace('-', "−")))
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
    let explanation = format!(
        "Bins are added up over the instances. Each panel has its own scale, and parameters a logarithmic one{}.",
        if are_all_logarithmic { "" } else { " if all their values are positive" }
    );
    Ok(Drawing::new(chart.draw(input.style.width)?, data, &explanation))
}

/// For each number in which some of a label's configurations differ, the most of them that differ in nothing else.
/// Of several such sets, that with the best configuration is taken.
fn sweeps<'a>(input: &'a ExhibitInput<'_>, label: usize) -> Vec<Sweep<'a>> {
    let protocol = input.protocol();
    // By the parameter and by the other parts that vary.
    let mut candidates: IndexMap<(&str, Vec<&str>), Vec<Setting<'a>>> = IndexMap::new();
    for side in input.sides_by(ConfigurationChoice::Each, &[label]) {
        let configuration = side.configurations[0];
        let parts = protocol.distinguishing_parts(label, configuration);
        for (parameter, text) in parts.iter().filter_map(|part| part.split_once('=')) {
            if let Some(value) = text.parse().ok().filter(|value: &f64| value.is_finite()) {
                let others =
                    parts.iter().copied().filter(|part| part.split_once('=') != Some((parameter, text)));
                let setting = Setting { value, text, spec: &protocol.configurations[configuration].spec };
                candidates.entry((parameter, others.collect())).or_default().push(setting);
            }
        }
    }

    let lowest_mean = |settings: &[Setting<'_>]| {
        let best = input.analysis.best_at(1, settings.iter().map(|setting| setting.spec), &input.selected);
        best.map_or(f64::INFINITY, |(_, bins)| bins)
    };
    let mut longest: IndexMap<&str, Sweep<'a>> = IndexMap::new();
    for ((parameter, fixed), mut settings) in candidates {
        let beats = |known: &Sweep<'_>| {
            (settings.len(), -lowest_mean(&settings)) > (known.settings.len(), -lowest_mean(&known.settings))
        };
        if settings.len() > 1 && longest.get(parameter).is_none_or(beats) {
            settings.sort_by(|a, b| a.value.total_cmp(&b.value));
            longest.insert(parameter, Sweep { parameter, fixed, settings });
        }
    }
    longest.into_values().collect()
}
