//! The instances that a table or figure uses, divided into its columns.

use std::cmp::Ordering;
use std::collections::HashSet;

use crate::experiments::outcomes::{Facet, InstanceFacts, short_name};

pub(crate) struct Selection {
    pub(crate) columns: Vec<SelectedColumn>,
}

pub(crate) struct SelectedColumn {
    /// One for each facet, such as `class9` and `2-D`.
    pub(crate) headings: Vec<String>,
    /// Positions in the outcomes' instances.
    pub(crate) instances: Vec<usize>,
}

impl Selection {
    /// Columns stand in natural order, but single instances in the order selected.
    pub(crate) fn new(instances: &[InstanceFacts], selected: &[usize], by: &[Facet]) -> Self {
        // The folders are left out of names, unless two instances would then look the same.
        let mut short_names: HashSet<&str> = HashSet::new();
        let short_names_differ = by.contains(&Facet::Instance)
            && selected.iter().all(|&at| short_names.insert(short_name(&instances[at].name)));
        let heading = |facts: &InstanceFacts, facet: &Facet| match facet {
            Facet::Set => facts.name.split_once('/').map_or("–", |(folder, _)| folder).to_owned(),
            Facet::Class => facts.class.clone(),
            Facet::Dimensions => format!("{}-D", facts.dimensions),
            Facet::Items => format!("{} items", facts.items),
            Facet::Instance if short_names_differ => short_name(&facts.name).to_owned(),
            Facet::Instance => facts.name.clone(),
        };

        let mut grouped: indexmap::IndexMap<Vec<String>, Vec<usize>> = indexmap::IndexMap::new();
        for &at in selected {
            let mut headings: Vec<String> = by.iter().map(|facet| heading(&instances[at], facet)).collect();
            if headings.is_empty() {
                headings.push("All".to_owned());
            }
            grouped.entry(headings).or_default().push(at);
        }
        if by != [Facet::Instance] {
            let natural = |a: &[String], b: &[String]| {
                a.iter().zip(b).map(|(a, b)| natord::compare(a, b)).fold(Ordering::Equal, Ordering::then)
            };
            grouped.sort_by(|a, _, b, _| natural(a, b));
        }
        Self {
            columns: grouped
                .into_iter()
                .map(|(headings, instances)| SelectedColumn { headings, instances })
                .collect(),
        }
    }

    /// Adds a last column of all instances, if there are several.
    pub(crate) fn with_total(mut self, heading: &str) -> Self {
        if let [first, _, ..] = &self.columns[..] {
            let mut headings: Vec<String> = vec![String::new(); first.headings.len() - 1];
            headings.push(heading.to_owned());
            self.columns.push(SelectedColumn { headings, instances: self.instances().collect() });
        }
        self
    }

    pub(crate) fn instances(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().flat_map(|column| column.instances.iter().copied())
    }

    /// Each column's position with each of its instances.
    pub(super) fn members(&self) -> impl Iterator<Item = (usize, usize)> {
        let columns = self.columns.iter().enumerate();
        columns
            .flat_map(|(position, column)| column.instances.iter().map(move |&instance| (position, instance)))
    }
}

impl SelectedColumn {
    pub(crate) fn title(&self) -> String {
        self.headings.join(" ").trim_start().to_owned()
    }
}
