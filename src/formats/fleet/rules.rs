//! The placement rules that the columns of the items state.

use std::collections::HashMap;
use std::ops::Range;

use indexmap::IndexMap;

use crate::error::{Result, error};
use crate::packing::problem::Fleet;
use crate::wording::{nearest, quoted};

/// What a rule's cell may hold when there is no rule. Words such as `NA` are not among them, since a group may be
/// called so.
const NO_RULE: [&str; 5] = ["", "<none>", "-", "–", "—"];

/// The cells of one row.
pub(in crate::formats) struct RuleCells<'a> {
    pub(in crate::formats) line: usize,
    pub(in crate::formats) items: Range<usize>,
    pub(in crate::formats) pin: &'a str,
    pub(in crate::formats) apart: &'a str,
    pub(in crate::formats) allowed: &'a str,
}

pub(in crate::formats) fn apply_rules<'a>(
    fleet: &mut Fleet,
    rows: impl Iterator<Item = RuleCells<'a>>,
) -> Result<()> {
    let names = BinNames::new(fleet);
    let mut groups: IndexMap<&str, Vec<usize>> = IndexMap::new();
    let mut known_sets: HashMap<&str, u32> = HashMap::new();
    for RuleCells { line, items, pin, apart, allowed } in rows {
        if !NO_RULE.contains(&pin) {
            let host = Some(names.find(pin).map_err(|error| error.at_line(line))?);
            items.clone().for_each(|item| fleet.rules_mut(item).pin = host);
        }
        if !NO_RULE.contains(&allowed) {
            if !known_sets.contains_key(allowed) {
                let bin_types = names.find_all(allowed).map_err(|error| error.at_line(line))?;
                known_sets.insert(allowed, fleet.allowed_set(bin_types));
            }
            items.clone().for_each(|item| fleet.rules_mut(item).allowed = Some(known_sets[allowed]));
        }
        if !NO_RULE.contains(&apart) {
            groups.entry(apart).or_default().extend(items);
        }
    }
    groups.values().for_each(|items| fleet.keep_apart(items));
    Ok(())
}

/// Finds bin types by their names. Letter case matters only between names that differ in nothing else.
pub(in crate::formats) struct BinNames {
    exact: IndexMap<String, u32>,
    lower_case: HashMap<String, Option<u32>>,
}

impl BinNames {
    pub(in crate::formats) fn new(fleet: &Fleet) -> Self {
        let exact: IndexMap<String, u32> =
            fleet.bin_types.iter().map(|it| it.name.trim().to_owned()).zip(0..).collect();
        let mut lower_case: HashMap<String, Option<u32>> = HashMap::new();
        for (name, &position) in &exact {
            lower_case.entry(name.to_lowercase()).and_modify(|it| *it = None).or_insert(Some(position));
        }
        Self { exact, lower_case }
    }

    pub(in crate::formats) fn get(&self, name: &str) -> Option<u32> {
        self.exact.get(name.trim()).copied().or_else(|| *self.lower_case.get(&name.trim().to_lowercase())?)
    }

    pub(in crate::formats) fn find(&self, name: &str) -> Result<u32> {
        self.get(name).ok_or_else(|| {
            let hint = nearest(name, self.exact.keys().map(String::as_str))
                .map(|it| format!("; is {} meant?", quoted(it)));
            error!("the table of bins has no {}{}", quoted(name.trim()), hint.unwrap_or_default())
        })
    }

    /// The types are separated by bars, or are a list in JSON.
    fn find_all(&self, cell: &str) -> Result<Vec<u32>> {
        let by_bars = || cell.split('|').filter(|name| !name.trim().is_empty()).map(str::to_owned).collect();
        let names: Vec<String> = serde_json::from_str(cell).unwrap_or_else(|_| by_bars());
        match names.is_empty() {
            true => Err(error!("{} names no bin type; leave the cell empty to allow all", quoted(cell))),
            false => names.iter().map(|name| self.find(name)).collect(),
        }
    }
}
