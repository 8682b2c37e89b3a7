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

pub(crate) mod amounts;
#[cfg(feature = "cli")]
pub(crate) mod authors_log;
mod certificate;
mod fleet;
pub(crate) mod instance;
mod json;
mod kubernetes;
pub(crate) mod meaning;
mod numeric;
mod options;
pub(crate) mod placement;
pub(crate) mod rows;
pub(crate) mod syntax;
pub(crate) mod table;
mod workbook;
mod workload;

pub use amounts::capacities::Capacities;
#[cfg(feature = "cli")]
pub(crate) use certificate::looks_like_certificate;
pub use certificate::{parse_certificate, read_certificate, write_certificate};
pub use instance::files::{parse, read, read_all, read_objects, write};
pub use instance::format::Format;
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) use json::from_json;
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) use options::Wording;
#[cfg(feature = "cli")]
pub(crate) use options::{BinOptions, FileOptions, RuleOptions};
pub use options::{BinTable, DecimalMark, Missing, ReadOptions};
pub use placement::{PackingFormat, parse_packing, read_packing, write_packing};
#[cfg(feature = "cli")]
pub(crate) use syntax::list::List;
pub use workload::Workload;
#[cfg(feature = "cli")]
pub(crate) use workload::{ColumnUse, Resource};
