//! Reading and writing instances, packings and certificates. `docs/formats.md` describes each format.
//!
//! ```
//! use vecpack::formats::{ReadOptions, parse};
//!
//! let csv = "name,cpu,memory,replicas\nweb,500m,2Gi,6\ndb,3,12Gi,1\n";
//! let options = ReadOptions::default().capacities("cpu=4,memory=16Gi".parse()?);
//! let workload = parse(csv.as_bytes(), &options)?;
//! assert_eq!(workload.instance().len(), 7);
//! assert_eq!(workload.item_name(6), Some("db"));
//! # Ok::<(), vecpack::Error>(())
//! ```

#[cfg(feature = "cli")]
pub(crate) mod authors_log;
mod builder;
mod capacities;
mod certificate;
mod detect;
mod final_capacities;
mod finishing;
mod fleet;
mod format;
mod instance_files;
#[cfg(feature = "cli")]
pub(crate) mod interchange;
mod json;
mod kubernetes;
mod list;
mod numeric;
mod options;
pub(crate) mod placement;
pub(crate) mod plain_words;
pub(crate) mod quantity;
mod rounding;
pub(crate) mod rows;
pub(crate) mod table;
pub(crate) mod text;
mod unit;
mod workbook;
mod workload;
pub(crate) mod yaml;

pub use capacities::Capacities;
#[cfg(feature = "cli")]
pub(crate) use certificate::looks_like_certificate;
pub use certificate::{parse_certificate, read_certificate, write_certificate};
pub use format::Format;
pub use instance_files::{parse, read, read_all, write};
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) use json::from_json;
#[cfg(feature = "cli")]
pub(crate) use list::List;
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) use options::Wording;
#[cfg(feature = "cli")]
pub(crate) use options::{BinOptions, FileOptions, RuleOptions};
pub use options::{BinTable, DecimalMark, Missing, ReadOptions};
pub use placement::{PackingFormat, parse_packing, read_packing, write_packing};
pub use workload::Workload;
