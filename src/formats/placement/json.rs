//! A packing as JSON. `docs/formats.md` lists the fields, which later releases must keep.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use super::unverified::Placement;
use crate::error::{Result, bail};
use crate::formats::Workload;
use crate::formats::json::{Limited, from_json};
use crate::packing::problem::Packing;
use crate::packing::problem::limits::MAX_ITEMS;

const VERSION: u32 = 1;

/// No valid packing has more bins, or more items in a bin, than an instance has items.
type BinLists = Limited<Limited<usize, { MAX_ITEMS as usize }>, { MAX_ITEMS as usize }>;

#[derive(Deserialize)]
struct PackingDocument {
    version: Option<u32>,
    bins: Option<usize>,
    packing: BinLists,
    max_items_per_bin: Option<usize>,
    /// These two are read only with a table of bins, so that they mean nothing in a document of another program.
    #[serde(default)]
    bin_types: Value,
    #[serde(default)]
    cost: Value,
}

/// Reads our document, or a bare list of bins.
pub(super) fn parse(text: &str) -> Result<Placement> {
    let plain = |bins: BinLists| bins.0.into_iter().map(|items| items.0).collect();
    if text.trim_start().starts_with('[') {
        return Ok(Placement { bins: plain(from_json(text)?), ..Placement::default() });
    }
    let PackingDocument { version, bins, packing, max_items_per_bin, bin_types, cost } = from_json(text)?;
    if let Some(version) = version.filter(|&version| version != VERSION) {
        bail!("format version {version} is unknown; this release reads version {VERSION}");
    }
    let name = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let types: Vec<String> = bin_types.as_array().into_iter().flatten().map(name).collect();
    Ok(Placement {
        bins: plain(packing),
        types,
        claimed_cost: cost.as_f64(),
        claimed_bins: bins,
        max_items_per_bin,
        ..Placement::default()
    })
}

/// Writes our document with each field on one line. So a summary stays readable, and the packing does not take
/// a line for each item. The caller may add its own fields at any point before the end.
pub(crate) struct PackingWriter<'a> {
    workload: &'a Workload,
    packing: &'a Packing,
    out: &'a mut dyn Write,
}

impl<'a> PackingWriter<'a> {
    pub(crate) fn start(
        workload: &'a Workload,
        packing: &'a Packing,
        out: &'a mut dyn Write,
    ) -> io::Result<Self> {
        write!(out, "{{\n  \"version\": {VERSION}")?;
        Ok(Self { workload, packing, out })
    }

    pub(crate) fn field(&mut self, key: &str, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
        write!(self.out, ",\n  \"{key}\": ")?;
        self.out.write_all(&serde_json::to_vec(value)?)
    }

    /// A cost is written as an exact decimal, which a float could not hold.
    pub(crate) fn cost(&mut self, key: &str, cost: u128) -> io::Result<()> {
        self.field(key, &RawValue::from_string(self.workload.cost_as_text(cost))?)
    }

    /// The numbers of items, dimensions and bins, and the cost if there is a table of bins or they have one.
    pub(crate) fn sizes(&mut self) -> io::Result<()> {
        self.field("items", &self.workload.instance().len())?;
        self.field("dimensions", &self.workload.instance().dimensions())?;
        self.field("bins", &self.packing.bin_count())?;
        if self.workload.pricing.is_none() { Ok(()) } else { self.cost("cost", self.packing.cost()) }
    }

    /// Ends the document with the packing, and with the names of the items if they have any.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        let workload = self.workload;
        self.field("packing", &self.packing.bins())?;
        if !workload.bin_types().is_empty() {
            let types: Vec<&str> =
                self.packing.bin_types().into_iter().map(|it| workload.bin_types()[it].name()).collect();
            self.field("bin_types", &types)?;
            self.field("unplaced", &self.packing.unplaced())?;
        }
        if workload.has_item_names() {
            let names: Vec<&str> =
                (0..workload.instance().len()).filter_map(|item| workload.item_name(item)).collect();
            self.field("names", &names)?;
        }
        writeln!(self.out, "\n}}")
    }
}
