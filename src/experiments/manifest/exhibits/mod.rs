//! The `tables` and `figures` of a manifest.

pub(super) mod kinds;
pub(super) mod mathematics;
pub(super) mod style;

use schemars::JsonSchema;
use serde::Deserialize;

use super::algorithms::find_labels;
use crate::Result;
use crate::experiments::files::fingerprint::{fingerprint, hashed_name};
use crate::experiments::outcomes::{Facet, Judge, Protocol, Record};
use crate::formats::List;
use crate::formats::syntax::yaml::{Place, Scalar};
use crate::wording::{listed, quoted};
use kinds::{Requirements, Split, TableKind};
use style::{Decimals, Style, Width};

/// A table or a figure. Each kind takes only some of the keys after `instances`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exhibit<Kind> {
    pub(crate) kind: Kind,
    /// The title. By default, the file name.
    pub(crate) caption: Option<String>,
    /// Text to stand below, after the kind's own explanation.
    pub(crate) note: Option<String>,
    /// Whether `$…$` in the caption and the note is mathematics. By default, it is text.
    math: Option<bool>,
    /// The width to fit: `column`, `page`, or a length such as `8.5cm` or `3.3in`.
    width: Option<Width>,
    /// The decimals of a table's numbers that are not whole. By default, enough to tell its results apart.
    decimals: Option<Decimals>,
    /// Glob patterns for the names of the instances to use. By default, all.
    #[serde(default)]
    pub(crate) instances: List<Scalar>,
    /// `false` leaves out the instances and configurations that the manifest has beyond its `core`.
    additions: Option<bool>,
    /// Under `tuning`, which side of the split to show. By default, the chosen configurations on the held-out instances.
    pub(crate) split: Option<Split>,
    /// What divides the instances into columns or panels.
    #[serde(default)]
    pub(crate) by: List<Facet>,
    /// The labels to show, in order. In a `detail` table, a list of labels shares one row.
    #[serde(default)]
    rows: List<List<Scalar>>,
    /// The labels that each row is compared with. By default, every two rows are.
    #[serde(default)]
    against: List<Scalar>,
    /// Randomised labels that join the older groups when runs are equal.
    controls: Option<Controls>,
    /// What counts as a randomised algorithm's result. By default, its best run, but its mean for ranks.
    pub(crate) judge: Option<Judge>,
    /// Which of a label's configurations are compared. By default, its best on each instance, but each one for ranks.
    pub(crate) configuration: Option<ConfigurationChoice>,
    /// How the spread over the seeds is shown. By default, as their range.
    pub(crate) interval: Option<Interval>,
    /// Whose results to show.
    pub(crate) results: Option<Results>,
    /// A CSV file of printed values to show in brackets, beside the manifest or in `data/published`.
    pub(crate) published: Option<String>,
    /// Whether to exchange a table's rows and columns.
    #[serde(default)]
    pub(crate) transpose: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ConfigurationChoice {
    /// Every configuration on its own, the same on all instances.
    Each,
    /// The one configuration with the fewest bins in total, the same on all instances.
    BestOverall,
    /// The best one on each instance, which favours a label with more of them.
    BestPerInstance,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Interval {
    /// From the least to the most.
    Range,
    /// Where the count under one further seed falls with a probability of 99%.
    Prediction,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Controls {
    #[serde(default)]
    ffd: List<Scalar>,
    #[serde(default)]
    geometric: List<Scalar>,
}

/// The labels that an exhibit names, as positions in the protocol's labels.
pub(crate) struct Labels {
    pub(crate) rows: Vec<Vec<usize>>,
    pub(crate) against: Vec<usize>,
    pub(crate) controls: [Vec<usize>; 2],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Results {
    /// This experiment's own.
    Outcomes,
    /// Those of the manifest's `logs`.
    Logs,
}

/// What an experiment can supply to its exhibits.
pub(super) struct Provisions<'a> {
    pub(super) protocol: &'a Protocol,
    pub(super) has_logs: bool,
    pub(super) has_tuning: bool,
    pub(super) has_core: bool,
    pub(super) seeds: u32,
    pub(super) style: &'a Style,
}

impl Exhibit<TableKind> {
    pub(crate) fn needs_logs(&self) -> bool {
        self.kind.requirements().logs || self.results == Some(Results::Logs)
    }

    /// A hash of the keys that decide the cells of a table that needs logs. It is stored, so its text must not change.
    pub(crate) fn content_key(&self, of_manifest: &Style) -> String {
        let Self { kind, instances, by, rows, judge, .. } = self;
        let list = |parts: Vec<String>| format!("List([{}])", parts.join(", "));
        let texts = |texts: &List<Scalar>| {
            list(texts.iter().map(|Scalar(text)| format!("Scalar({text:?})")).collect())
        };
        let (kind, instances) = (hashed_name(kind), texts(instances));
        let (by, rows) = (list(by.iter().map(hashed_name).collect()), list(rows.iter().map(texts).collect()));
        let judge = judge.map_or_else(|| "None".to_owned(), |judge| format!("Some({})", hashed_name(&judge)));
        let scope = if self.has_additions() { "" } else { " without additions" };
        let decimals =
            self.style(of_manifest).decimals.map(|Decimals(count)| format!(" with {count} decimals"));
        fingerprint([format!(
            "({kind}, {instances}, {by}, {rows}, {judge}){scope}{}",
            decimals.unwrap_or_default()
        )])
    }
}

impl<Kind> Exhibit<Kind> {
    /// An exhibit of all instances and labels.
    pub(crate) fn of_everything(kind: Kind, caption: &str, by: Facet) -> Self {
        let (instances, rows) = (List::default(), List::default());
        let caption = Some(caption.to_owned());
        Self {
            kind,
            caption,
            note: None,
            math: None,
            width: None,
            decimals: None,
            instances,
            additions: None,
            split: None,
            by: List(vec![by]),
            rows,
            against: List::default(),
            controls: None,
            judge: None,
            configuration: None,
            interval: None,
            results: None,
            published: None,
            transpose: false,
        }
    }

    pub(crate) fn style(&self, of_manifest: &Style) -> Style {
        Style {
            decimals: self.decimals.or(of_manifest.decimals),
            width: self.width.or(of_manifest.width),
            math: self.math.or(of_manifest.math),
        }
    }

    pub(crate) fn has_additions(&self) -> bool {
        self.additions.unwrap_or(true)
    }

    /// Whether its columns cannot be told without making every instance.
    pub(crate) fn depends_on_single_instances(&self) -> bool {
        self.by.iter().any(|facet| matches!(facet, Facet::Instance | Facet::Items))
    }

    pub(crate) fn labels(&self, protocol: &Protocol, place: &Place) -> Result<Labels> {
        let rows = self
            .rows
            .iter()
            .enumerate()
            .map(|(row, names)| find_labels(protocol, names, &place.at("rows").at(row)));
        let control = |group: &str, names: Option<&List<Scalar>>| {
            find_labels(protocol, names.map_or(&[], |names| names), &place.at("controls").at(group))
        };
        Ok(Labels {
            rows: if self.rows.is_empty() {
                (0..protocol.labels.len()).map(|label| vec![label]).collect()
            } else {
                rows.collect::<Result<_>>()?
            },
            against: find_labels(protocol, &self.against, &place.at("against"))?,
            controls: [
                control("ffd", self.controls.as_ref().map(|it| &it.ffd))?,
                control("geometric", self.controls.as_ref().map(|it| &it.geometric))?,
            ],
        })
    }

    /// Refuses keys that the kind does not take, and a kind that the experiment cannot supply.
    pub(super) fn check(
        &self,
        name: &str,
        requirements: &Requirements,
        provisions: &Provisions<'_>,
        place: &Place,
    ) -> Result<()> {
        // The name becomes a file name, a link and a LaTeX label.
        let is_safe = |mark: char| mark.is_ascii_alphanumeric() || mark == '-' || mark == '_';
        if !(1..=100).contains(&name.len()) || !name.chars().all(is_safe) {
            return Err(place.error(format!(
                "{} cannot name a file; expected ASCII letters, digits, - and _",
                quoted(name)
            )));
        }

        let style = self.style(provisions.style);
        style.check_text(self.caption.as_deref(), &place.at("caption"))?;
        style.check_text(self.note.as_deref(), &place.at("note"))?;

        let given = [
            ("decimals", self.decimals.is_some()),
            ("by", !self.by.is_empty()),
            ("rows", !self.rows.is_empty()),
            ("against", !self.against.is_empty()),
            ("controls", self.controls.is_some()),
            ("judge", self.judge.is_some()),
            ("configuration", self.configuration.is_some()),
            ("interval", self.interval.is_some()),
            ("results", self.results.is_some()),
            ("published", self.published.is_some()),
        ];
        if let Some((key, _)) = given.iter().find(|(key, is_given)| *is_given && !requirements.takes(key)) {
            let allowed =
                listed(["caption", "note", "math", "width", "instances"].iter().chain(requirements.keys));
            return Err(place
                .at(key)
                .error(format!("this kind does not take `{key}`; expected one of {allowed}")));
        }

        if requirements.categories && provisions.protocol.groups.is_none() {
            return Err(place.at("kind").error("this kind needs the manifest's `categories`"));
        }
        if (requirements.logs || self.results == Some(Results::Logs)) && !provisions.has_logs {
            return Err(place.error("this needs the manifest's `logs`"));
        }
        if (requirements.all_runs || self.judge == Some(Judge::Mean))
            && provisions.protocol.record != Record::All
        {
            return Err(place.error("this needs every run, which only `record: all` keeps"));
        }
        if (requirements.tuning || self.split.is_some()) && !provisions.has_tuning {
            return Err(place.error("this needs the manifest's `tuning`"));
        }
        if !self.has_additions() && !provisions.has_core {
            return Err(place.at("additions").error("this needs the manifest's `core`"));
        }
        if requirements.tuning && self.split.is_some() {
            return Err(place.at("split").error("this kind shows both sides of the split; remove `split`"));
        }
        if self.interval == Some(Interval::Prediction) && provisions.seeds < 2 {
            return Err(place.at("interval").error("a prediction interval needs at least 2 `seeds`"));
        }

        if self.by.len() > 2 {
            return Err(place
                .at("by")
                .error("expected one or two of set, class, dimensions, items, instance"));
        }
        self.labels(provisions.protocol, place).map(drop)
    }
}
