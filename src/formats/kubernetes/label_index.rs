//! Finding the pods that the terms of anti-affinities select, without testing every pod against every term.

use std::collections::HashMap;

use super::neighbours::Term;
use super::pods::Pods;

/// The pods of a namespace that have a label with a key and a value. A part that is missing stands for any.
type Entry<'a> = (Option<&'a str>, Option<&'a str>, Option<&'a str>);

pub(super) struct LabelIndex<'a> {
    all: &'a [&'a Pods],
    /// Only the entries that some term can use are kept.
    rows: HashMap<Entry<'a>, Vec<usize>>,
}

impl<'a> LabelIndex<'a> {
    pub(super) fn new(all: &'a [&'a Pods], terms: impl Iterator<Item = &'a Term>) -> Self {
        let mut rows: HashMap<Entry<'a>, Vec<usize>> =
            terms.flat_map(covers).flatten().map(|it| (it, Vec::new())).collect();
        for (row, pods) in all.iter().enumerate() {
            for namespace in [Some(pods.namespace()), None] {
                let of_labels = pods.labels.iter().flat_map(|(key, value)| {
                    [Some(value.as_str()), None].map(|value| (namespace, Some(key.as_str()), value))
                });
                for entry in of_labels.chain([(namespace, None, None)]) {
                    rows.entry(entry).and_modify(|rows| rows.push(row));
                }
            }
        }
        Self { all, rows }
    }

    /// The rows that one of the index's terms selects. A row may come more than once.
    pub(super) fn selected_by(&self, term: &'a Term) -> impl Iterator<Item = usize> {
        let size = |cover: &Vec<Entry<'a>>| cover.iter().map(|entry| self.rows[entry].len()).sum::<usize>();
        let candidates =
            covers(term).min_by_key(size).into_iter().flatten().flat_map(|entry| &self.rows[&entry]);
        candidates.copied().filter(|&row| self.all[row].is_selected_by(term))
    }
}

/// Each of these lists of entries has all the pods that a term selects, and perhaps others.
fn covers(term: &Term) -> impl Iterator<Item = Vec<Entry<'_>>> {
    let namespaces: Vec<Option<&str>> = match term.namespace_selector {
        Some(_) => vec![None],
        None => term.namespaces.iter().map(|it| Some(it.as_str())).collect(),
    };
    let of_requirements = term.selector.iter().filter_map(|it| match it.operator.as_str() {
        "In" => Some((Some(it.key.as_str()), it.values.iter().map(|value| Some(value.as_str())).collect())),
        "Exists" => Some((Some(it.key.as_str()), vec![None])),
        _ => None,
    });
    of_requirements.chain([(None, vec![None])]).map(move |(key, values)| {
        namespaces
            .iter()
            .flat_map(|&namespace| values.iter().map(move |&value| (namespace, key, value)))
            .collect()
    })
}
