//! The names of the bin types, as cells and placements spell them.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::error::{Result, error};
use crate::packing::problem::Fleet;
use crate::wording::{nearest, quoted};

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
}
