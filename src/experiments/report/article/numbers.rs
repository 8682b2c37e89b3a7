//! The numbers that prose may use, and the checks that its sentences are tied to.

use std::collections::{BTreeMap, HashMap};

use indexmap::IndexMap;
use rayon::prelude::*;
use serde::Serialize;
use tera::{Context, Delimiters, Kwargs, State, Tera, TeraResult, Value};

use crate::Result;
use crate::experiments::analysis::claims::{AllEvidence, Measurement};
use crate::experiments::analysis::statistics::PREDICTION_LEVEL;
use crate::experiments::report::pages::escape;
use crate::experiments::report::pages::templates::{PROSE, Templates, failed};
use crate::formats::syntax::yaml::Place;

/// Stands where a number or a reference cannot be given.
pub(super) const MISSING: &str = "??";
/// The same, where the cause is a study that must be run again.
pub(super) const OUT_OF_DATE: &str = "(out of date)";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Check {
    Holds,
    Fails,
    OutOfDate,
}

pub(super) struct Numbers {
    context: Context,
    checks: HashMap<String, Check>,
}

impl Numbers {
    /// Prose gets each value as `n.NAME`, and with its interval as `full.NAME`. A measure that has a
    /// rule is a check too. One that fails, or cannot be taken, gets a line in `notes`.
    pub(super) fn measure(
        measures: &IndexMap<String, Measurement>,
        evidence: &AllEvidence<'_>,
        place: &Place,
        notes: &mut Vec<String>,
    ) -> Self {
        let measures: Vec<(&String, &Measurement)> = measures.iter().collect();
        let estimates: Vec<Result<_>> =
            measures.par_iter().map(|(_, measure)| measure.take(evidence)).collect();

        let (mut values, mut full): (BTreeMap<&str, String>, BTreeMap<&str, String>) = Default::default();
        let mut checks: HashMap<String, Check> = HashMap::new();
        for ((name, measure), estimate) in measures.into_iter().zip(estimates) {
            let Some(estimate) = estimate.transpose() else {
                values.insert(name, OUT_OF_DATE.to_owned());
                full.insert(name, OUT_OF_DATE.to_owned());
                checks.insert(name.clone(), Check::OutOfDate);
                continue;
            };

            // A number that cannot be measured, or breaks its rule, gets a note.
            values.insert(name, estimate.as_ref().map_or_else(|_| MISSING.to_owned(), |it| it.value_text()));
            full.insert(name, estimate.as_ref().map_or_else(|_| MISSING.to_owned(), |it| it.full_text()));
            let fault = match &estimate {
                Ok(estimate) if measure.is_met_by(estimate) => None,
                Ok(estimate) => Some(format!(
                    "`{name}` {} but is {}, so what rests on it is withheld",
                    measure.rule_text(),
                    estimate.full_text()
                )),
                Err(cause) => Some(format!("`{name}` is left out of the article: {cause}")),
            };
            if measure.has_rule() {
                checks.insert(name.clone(), if fault.is_none() { Check::Holds } else { Check::Fails });
            }
            notes.extend(fault.map(|fault| place.at(name).error(fault).to_string()));
        }

        let mut context = Context::new();
        context.insert("n", &values);
        context.insert("full", &full);
        context.insert("level", &format!("{}%", 100.0 * PREDICTION_LEVEL));
        context.insert("version", env!("CARGO_PKG_VERSION"));
        Self { context, checks }
    }

    pub(super) fn add_check(&mut self, name: String, check: Check) {
        self.checks.insert(name, check);
    }

    pub(super) fn insert(&mut self, name: &'static str, value: &(impl Serialize + ?Sized)) {
        self.context.insert(name, value);
    }

    /// Fills in plain text.
    pub(super) fn fill_text(&self, text: &str) -> Result<String> {
        self.tera()?.render_str(text, &self.context, false).map_err(failed)
    }

    /// Fills in a template of prose, in which every value stays text.
    pub(super) fn fill_markdown(&self, name: &str, templates: &Templates) -> Result<String> {
        let mut tera = self.tera()?;
        tera.set_escape_fn(|text, out| out.write_all(escape::markdown(text).as_bytes()));
        tera.autoescape_on([".md"]);
        tera.add_raw_templates(PROSE.map(|name| (name, templates.text(name)))).map_err(failed)?;
        tera.render(name, &self.context).map_err(failed)
    }

    fn tera(&self) -> Result<Tera> {
        let mut tera = Tera::new();
        // In Markdown, `{#name}` is a heading's anchor.
        let delimiters =
            Delimiters { comment_start: "<#".into(), comment_end: "#>".into(), ..Delimiters::default() };
        tera.set_delimiters(delimiters).map_err(failed)?;
        let checks = self.checks.clone();
        tera.register_filter("checked", move |text: &str, arguments: Kwargs, _: &State<'_>| {
            checked(text, arguments.must_get("by")?, &checks)
        });
        Ok(tera)
    }
}

/// The filter `checked(by="a b")`, which lets text through only if all those checks hold.
fn checked(text: &str, names: &str, checks: &HashMap<String, Check>) -> TeraResult<Value> {
    let mut reason: Option<String> = None;
    for name in names.split_whitespace().rev() {
        match checks.get(name).ok_or_else(|| tera::Error::message(format!("there is no check `{name}`")))? {
            Check::Holds => {}
            Check::Fails => reason = Some(format!("the results do not pass its check “{name}”")),
            Check::OutOfDate => reason = Some("its study is out of date".to_owned()),
        }
    }
    let withheld = reason.map(|reason| format!("(A statement is withheld here, because {reason}.)"));
    Ok(Value::safe_string(withheld.as_deref().unwrap_or(text)))
}
