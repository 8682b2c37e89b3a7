//! What more runs, or more time, buy.

use crate::error::{Result, error};
use crate::experiments::legacy;
use crate::experiments::report::drawing::curves::{
    Chart, Joining, Naming, Plot, Series, logarithmic, time_ticks,
};
use crate::experiments::report::drawing::figure::Drawing;
use crate::experiments::report::drawing::marks::{Mark, Shape};
use crate::experiments::report::drawing::palette::INK;
use crate::experiments::report::drawing::text;
use crate::experiments::report::exhibit::input::ExhibitInput;
use crate::experiments::report::exhibit::table::Table;
use crate::wording::{counted, listed};

pub(super) fn best_of_k(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let counts = input.run_counts(2, &input.labels());
    let mut data = Table::new(&["algorithm", "configuration"], &["runs", "per cent above"]);
    let series = input.labels().into_iter().map(|label| {
        // A curve ends with its own runs. A single run is a level line for the others to be compared with.
        let own_counts = Some(input.run_counts(2, &[label])).filter(|own| own.len() > 1);
        let points = own_counts.as_ref().unwrap_or(&counts).iter().filter_map(|&k| {
            let (spec, bins) =
                input.analysis.best_at(k, input.protocol().specs_of(&[label]), &input.selected)?;
            let above = input.percent_above_reference(bins);
            data.add_row(input.label_name(label), [spec.to_owned(), k.to_string(), format!("{above:.4}")]);
            Some((logarithmic(k as f64), above))
        });
        Series {
            name: text::name(input.label_name(label)),
            mark: input.mark(label),
            points: points.collect(),
        }
    });
    let x_ticks = counts.iter().map(|&k| (logarithmic(k as f64), k.to_string())).collect();
    let plot = Plot { x_title: "Runs".to_owned(), x_ticks, series: series.collect(), ..Plot::default() };
    let chart = Chart {
        plots: vec![plot],
        y_title: &input.gap_title(),
        joining: Joining::Lines,
        naming: Naming::Direct,
    };
    Ok(Drawing::new(
        chart.draw(input.style.width)?,
        data,
        "The expected best of that many runs, of the one configuration that is best at that number.",
    ))
}

pub(super) fn against_time(input: &ExhibitInput<'_>) -> Result<Drawing> {
    let protocol = input.protocol();
    let totals = input
        .seconds
        .ok_or_else(|| error!("this kind needs the times in provenance.json; run the manifest again"))?;

    let has_times = !input.analysis.outcomes.times.is_empty();
    let seconds_a_run = |spec: &str| {
        if has_times {
            input.analysis.mean_seconds(spec, &input.selected)
        } else {
            legacy::outcomes::seconds_a_run(spec, totals, protocol, input.instances().len())
        }
    };

    // Each algorithm is one point: the time and the result of one run of its best configuration.
    let mut data = Table::new(&["algorithm", "configuration"], &["seconds a run", "per cent above"]);
    let mut joint_notes = String::new();
    let series = input.rows.iter().filter_map(|labels| {
        let (name, mark, specs, time, bins) = match labels[..] {
            [label] => {
                let (spec, bins) = input.analysis.best_at(1, protocol.specs_of(labels), &input.selected)?;
                (
                    input.label_name(label).to_owned(),
                    input.mark(label),
                    spec.to_owned(),
                    seconds_a_run(spec)?,
                    bins,
                )
            }
            // Labels that share a row are one point: the best of all their runs, and the time of all those.
            _ => {
                let all = || protocol.configurations_of(labels);
                let time: Option<f64> = all().map(|it| Some(seconds_a_run(&it.spec)? * it.runs as f64)).sum();
                let fewest = input.analysis.best.fewest_bins(&input.analysis.usable_specs(labels));
                let bins: Option<u64> = input.selected.iter().map(|&at| fewest[at]).sum();
                let name = format!("Best of {}", counted(all().map(|it| it.runs).sum::<u64>(), "run"));
                let members = listed(labels.iter().map(|&label| input.label_name(label)));
                joint_notes +=
                    &format!(" “{name}” is that of all configurations of {members}, with the time of all.");
                (name, Mark::new(Shape::Star, INK).hollow(), members, time?, bins? as f64)
            }
        };
        let (time, above) = (time.max(1e-7), input.percent_above_reference(bins));
        data.add_row(&name, [specs, format!("{time:.2e}"), format!("{above:.4}")]);
        Some(Series { name: text::name(&name), mark, points: vec![(logarithmic(time), above)] })
    });
    let series: Vec<Series> = series.collect();

    let x_ticks = time_ticks(series.iter().map(|it| it.points[0].0));
    let plot = Plot { x_title: "Mean time of a run".to_owned(), x_ticks, series, ..Plot::default() };
    let chart = Chart {
        plots: vec![plot],
        y_title: &input.gap_title(),
        joining: Joining::Apart,
        naming: Naming::Direct,
    };
    let explanation = format!(
        "Each point is the mean of one run of an algorithm's best configuration. Times are of a run from scratch, with \
         sorting and verification, averaged over {}.{joint_notes}",
        if has_times { "the same instances" } else { "all instances of the experiment" }
    );
    Ok(Drawing::new(chart.draw(input.style.width)?, data, &explanation))
}
