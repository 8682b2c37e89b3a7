//! The `tables` and `figures` of a manifest.

use serde::Deserialize;

use super::values::{List, Scalar};
use super::{Grid, Manifest, Place};
use crate::Result;
use crate::wording::{listed, quoted};

/// A table or a figure. Each kind takes only some of the keys after `instances`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exhibit<Kind> {
    pub(crate) kind: Kind,
    /// The title. By default, the file name.
    pub(crate) caption: Option<String>,
    /// Text to stand below, after the kind's own explanation.
    pub(crate) note: Option<String>,
    /// Glob patterns for the names of the instances to use. By default, all.
    #[serde(default)]
    pub(crate) instances: List<Scalar>,
    /// What divides the instances into columns or panels.
    #[serde(default)]
    pub(crate) by: List<Facet>,
    /// The labels to show, in order. In a `detail` table, a list of labels shares one row.
    #[serde(default)]
    rows: List<List<Scalar>>,
    /// Whose results to show.
    pub(crate) results: Option<Results>,
    /// A CSV file of printed values to show in brackets, beside the manifest or in `data/published`.
    pub(crate) published: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TableKind {
    /// The definitions of the generated classes.
    Classes,
    /// How many instances fall into each of the paper's five categories.
    Categories,
    /// Each label's result on each instance.
    Detail,
    /// Bins above the optimum or the lower bound, and how often there are none.
    Gaps,
    /// Bins divided by the optimum or the lower bound.
    Ratios,
    /// The bins of each configuration, added up.
    Totals,
    /// How many rows of the logs the outcomes agree with.
    Agreement,
    /// The rows of the logs that the outcomes do not agree with.
    Disagreements,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FigureKind {
    /// The shares of the five categories.
    Categories,
    /// Each label's gap to the optimum or the lower bound.
    Gaps,
    /// The result of every run on a few instances.
    Spread,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Facet {
    Class,
    Dimensions,
    Items,
    Instance,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Results {
    /// This experiment's own.
    Outcomes,
    /// Those of the manifest's `logs`.
    Logs,
}

/// What a kind of exhibit takes and needs.
struct Demands {
    keys: &'static [&'static str],
    categories: bool,
    logs: bool,
}

const PLAIN: Demands = Demands { keys: &[], categories: false, logs: false };

impl TableKind {
    fn demands(self) -> Demands {
        match self {
            Self::Classes => PLAIN,
            Self::Categories => Demands { keys: &["by", "results", "published"], categories: true, ..PLAIN },
            Self::Detail => Demands { keys: &["rows", "results", "published"], ..PLAIN },
            Self::Gaps | Self::Ratios | Self::Totals => {
                Demands { keys: &["by", "rows", "published"], ..PLAIN }
            }
            Self::Agreement | Self::Disagreements => Demands { logs: true, ..PLAIN },
        }
    }
}

impl FigureKind {
    fn demands(self) -> Demands {
        match self {
            Self::Categories => Demands { keys: &["by", "results"], categories: true, ..PLAIN },
            Self::Gaps => Demands { keys: &["by", "rows"], ..PLAIN },
            Self::Spread => Demands { keys: &["rows"], ..PLAIN },
        }
    }
}

pub(super) fn check(manifest: &Manifest) -> Result<()> {
    let definition = &manifest.definition;
    for (name, table) in &definition.tables {
        table.check(name, &table.kind.demands(), manifest, &manifest.place.at("tables").at(name))?;
    }
    for (name, figure) in &definition.figures {
        figure.check(name, &figure.kind.demands(), manifest, &manifest.place.at("figures").at(name))?;
    }
    Ok(())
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
            instances,
            by: List(vec![by]),
            rows,
            results: None,
            published: None,
        }
    }

    /// The labels of each row, as positions in the grid's labels.
    pub(crate) fn rows(&self, grid: &Grid, place: &Place) -> Result<Vec<Vec<usize>>> {
        if self.rows.is_empty() {
            return Ok((0..grid.labels.len()).map(|label| vec![label]).collect());
        }
        self.rows
            .iter()
            .enumerate()
            .map(|(row, names)| grid.labels_of(names, &place.at("rows").at(row)))
            .collect()
    }

    fn check(&self, name: &str, demands: &Demands, manifest: &Manifest, place: &Place) -> Result<()> {
        // The name becomes a file name, a link and a LaTeX label.
        let is_safe = |mark: char| mark.is_ascii_alphanumeric() || mark == '-' || mark == '_';
        if !(1..=100).contains(&name.len()) || !name.chars().all(is_safe) {
            return Err(place.error(format!(
                "{} cannot name a file; expected ASCII letters, digits, - and _",
                quoted(name)
            )));
        }
        let given = [
            ("by", !self.by.is_empty()),
            ("rows", !self.rows.is_empty()),
            ("results", self.results.is_some()),
            ("published", self.published.is_some()),
        ];
        if let Some((key, _)) = given.iter().find(|(key, is_given)| *is_given && !demands.keys.contains(key))
        {
            let allowed = listed(["caption", "note", "instances"].iter().chain(demands.keys));
            return Err(place
                .at(key)
                .error(format!("this kind does not take `{key}`; expected one of {allowed}")));
        }
        if demands.categories && manifest.categories.is_none() {
            return Err(place.at("kind").error("this kind needs the manifest's `categories`"));
        }
        if (demands.logs || self.results == Some(Results::Logs)) && manifest.definition.logs.is_empty() {
            return Err(place.error("this needs the manifest's `logs`"));
        }
        if self.by.len() > 2 {
            return Err(place.at("by").error("expected one or two of class, dimensions, items, instance"));
        }
        self.rows(&manifest.grid, place).map(drop)
    }
}
