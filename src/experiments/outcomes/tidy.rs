//! `results.csv`: the outcomes as one tidy table for other programs, with labels and with parameters as columns.
//! Vecpack never reads it.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use indexmap::IndexSet;

use super::file_names::{RESULTS_FILE, header};
use super::instances::InstanceFacts;
use super::protocol::{Protocol, Record};
use super::results::{Histogram, Outcomes, mean_bins};
use super::rows::rows_as_csv;
use super::spec::{EXTERNAL, SpecParts};
use crate::error::Result;
use crate::experiments::files::output::Files;
use crate::formats::syntax::formula::guard;

/// One configuration of one label.
struct Contender<'a> {
    spec: &'a str,
    runs: u64,
    /// Its label, its spec and its algorithm.
    names: [String; 3],
    parameters: Vec<String>,
}

impl Outcomes {
    /// One row for each instance, label and configuration. Where only the best results are recorded, there are only those.
    pub(crate) fn results_file(&self, protocol: &Protocol, seeds: RangeInclusive<u64>) -> Result<Files> {
        let parameters = protocol
            .configurations
            .iter()
            .flat_map(|configuration| SpecParts::of(&configuration.spec).parameters());
        let keys: IndexSet<&str> = parameters.map(|(key, _)| key).collect();
        let (contenders, keeps_all) = (contenders(protocol, &keys), protocol.record == Record::All);

        let rows = self.instances.iter().flat_map(|facts| {
            let about_instance = cells_of(facts, &seeds);
            let results: HashMap<&str, &Histogram> = self.results_on(&facts.name).collect();
            contenders.iter().filter_map(move |Contender { spec, runs, names, parameters }| {
                let histogram = results.get(spec).copied();
                let best = histogram.and_then(|histogram| histogram.keys().next().copied());
                let whole = histogram.filter(|_| keeps_all);
                let (mean, worst) =
                    (whole.map(mean_bins), whole.and_then(|histogram| histogram.keys().next_back().copied()));
                let packed: u64 =
                    if keeps_all { whole.map_or(0, |histogram| histogram.values().sum()) } else { *runs };
                let failed = keeps_all.then(|| runs.saturating_sub(packed));
                (keeps_all || histogram.is_some())
                    .then(|| (about_instance.clone(), names, (packed, failed, best, mean, worst), parameters))
            })
        });

        // A constant may be called `items` or `best`, but two columns of one name would confuse other programs.
        let fixed = header(RESULTS_FILE).unwrap_or_default();
        let is_taken = |key: &str| {
            key == "format" || key.starts_with('-') || fixed.split(',').any(|column| column == key)
        };
        let headings: String = keys
            .iter()
            .map(|key| format!(",{}{key}", if is_taken(key) { "parameter_" } else { "" }))
            .collect();
        Ok(Files::from([(RESULTS_FILE.to_owned(), rows_as_csv(&format!("{fixed}{headings}"), rows)?)]))
    }
}

fn contenders<'a>(protocol: &'a Protocol, keys: &IndexSet<&str>) -> Vec<Contender<'a>> {
    // A spreadsheet would take `-sum(r-s)` for one of its own formulas. Brackets prevent that, and keep its meaning.
    let cell = |value: &str, of_program: bool| match guard(value) {
        _ if value.parse::<f64>().is_ok() => value.to_owned(),
        guarded if of_program || guarded == value => guarded.into_owned(),
        _ => format!("({value})"),
    };
    let members = protocol
        .labels
        .iter()
        .flat_map(|label| label.configurations.iter().map(move |&at| (label, &protocol.configurations[at])));
    let contenders = members.map(|(label, configuration)| {
        let parts = SpecParts::of(&configuration.spec);
        let values: HashMap<&str, &str> = parts.parameters().collect();
        Contender {
            spec: &configuration.spec,
            runs: configuration.runs,
            names: [&label.name, &configuration.spec, parts.name].map(|name| guard(name).into_owned()),
            parameters: keys
                .iter()
                .map(|key| {
                    values
                        .get(key)
                        .map_or_else(String::new, |value| cell(value, parts.name.starts_with(EXTERNAL)))
                })
                .collect(),
        }
    });
    contenders.collect()
}

fn cells_of(facts: &InstanceFacts, seeds: &RangeInclusive<u64>) -> ([String; 2], [Option<u64>; 7]) {
    let [dimensions, items] = [facts.dimensions, facts.items].map(|size| Some(size as u64));
    let seed = Some(facts.seed_among(seeds));
    (
        [&facts.name, &facts.class].map(|name| guard(name).into_owned()),
        [seed, dimensions, items, Some(facts.lower_bound), facts.best_bound, facts.optimum, facts.best_known],
    )
}
