//! Reading and writing packings in any format.

use std::io::{self, Write};
use std::path::Path;

use super::json::{self, PackingWriter};
use super::unverified::Placement;
use super::{csv, vectorpack};
use crate::error::Result;
use crate::formats::json::looks_like_json;
use crate::formats::options::RuleOptions;
use crate::formats::rows::Sheet;
use crate::formats::syntax::text;
use crate::formats::{ReadOptions, Workload, kubernetes, workbook};
use crate::packing::problem::{Packing, Problem, Verifier, verify_placement};

/// A format in which a packing can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PackingFormat {
    /// A table with the name, the bin and the position of each item, and its host if there is a table of bins.
    Csv,
    /// A document with the items of each bin.
    Json,
}

/// Reads a packing of a workload from a file, and verifies it. The format is detected from the content.
///
/// `options` should be those with which the workload was read. Its conditions, columns and encoding then apply
/// to the packing too, so the workload's own table will do if it says on which host each item is. With a table of
/// bins, a valid packing may leave items [`unplaced`](Packing::unplaced).
///
/// # Errors
/// It fails with [`ErrorKind::BadInput`](crate::ErrorKind::BadInput) if the file cannot be read or understood,
/// and with [`ErrorKind::FailedCheck`](crate::ErrorKind::FailedCheck) if the packing is not valid.
pub fn read_packing(path: impl AsRef<Path>, workload: &Workload, options: &ReadOptions) -> Result<Packing> {
    let path: &Path = path.as_ref();
    parse_packing(&text::read_bytes(path)?, workload, options)
        .map_err(|error| error.in_file(text::display(path)))
}

/// Does the same as [`read_packing`] for the bytes of a file.
///
/// ```
/// use vecpack::formats::{ReadOptions, parse, parse_packing};
///
/// let options = ReadOptions::default().capacities("cpu=4".parse()?);
/// let workload = parse(b"name,cpu\nweb,3\ndb,2\n", &options)?;
///
/// let packing = parse_packing(b"name,host\nweb,alpha\ndb,beta\n", &workload, &options)?;
/// assert_eq!(packing.bin_count(), 2);
/// let error = parse_packing(b"name,host\nweb,alpha\ndb,alpha\n", &workload, &options).unwrap_err();
/// assert_eq!(error.to_string(), "bin alpha is over capacity in `cpu`: 5 of 4");
/// # Ok::<(), vecpack::Error>(())
/// ```
///
/// # Errors
/// It fails in the same ways as [`read_packing`].
pub fn parse_packing(bytes: &[u8], workload: &Workload, options: &ReadOptions) -> Result<Packing> {
    let parse = if workbook::is_workbook(bytes) { parse_workbook } else { parse_text };
    parse(bytes, workload, options)?.verify(workload)
}

/// Writes a packing of a workload, in a form that [`read_packing`] and the `verify` command read.
///
/// ```
/// use vecpack::formats::{PackingFormat, ReadOptions, parse, write_packing};
/// use vecpack::{SolveOptions, solve};
///
/// let workload = parse(b"name,cpu\nweb,3\ndb,2\n", &ReadOptions::default().capacities("cpu=4".parse()?))?;
/// let solution = solve(&workload, SolveOptions::default())?;
///
/// let mut file: Vec<u8> = Vec::new();
/// write_packing(&workload, solution.packing(), PackingFormat::Csv, &mut file)?;
/// assert_eq!(file, b"name,bin,item\nweb,0,0\ndb,1,1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// It fails if `out` does. It also fails, before it writes anything, if the packing is not valid for this workload.
pub fn write_packing(
    workload: &Workload,
    packing: &Packing,
    format: PackingFormat,
    mut out: impl Write,
) -> io::Result<()> {
    let (instance, bin_of) = (workload.instance(), packing.assignment());
    let is_valid = || match workload.required_fleet() {
        Some(_) => {
            verify_placement(&Problem::from(workload), &packing.bins(), &packing.bin_types()).as_ref()
                == Ok(packing)
        }
        None => Verifier::default().count(instance, bin_of).is_ok(),
    };
    if bin_of.len() != instance.len() || !is_valid() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "the packing is not one of this workload"));
    }

    match format {
        PackingFormat::Csv => csv::write(workload, packing, &mut out),
        PackingFormat::Json => {
            let mut writer = PackingWriter::start(workload, packing, &mut out)?;
            writer.sizes()?;
            writer.finish()
        }
    }
}

fn parse_workbook(bytes: &[u8], workload: &Workload, options: &ReadOptions) -> Result<Placement> {
    // The sheet that the options name is that of the instance. It is tried only if no sheet is the obvious one.
    let open = |options: &ReadOptions| workbook::open(bytes, options, &csv::score, &csv::is_complete, "");
    let mut any_sheet = options.clone();
    any_sheet.file.sheet = None;
    let sheet = open(&any_sheet).or_else(|error| open(options).map_err(|_| error))?;
    csv::parse(&sheet.table, workload, options).map_err(|error| workbook::in_sheet(error, &sheet.name))
}

fn parse_text(bytes: &[u8], workload: &Workload, options: &ReadOptions) -> Result<Placement> {
    // Our own output is UTF-8, whatever the encoding of the instance's file is.
    let encoding = options.file.encoding.as_deref().filter(|_| str::from_utf8(bytes).is_err());
    let text: &str = &text::decode(bytes, encoding)?.content;
    let has_only_numbers = || text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace());
    let names_bins = || {
        let text = text.to_lowercase();
        csv::BIN_HEADINGS.iter().any(|heading| text.contains(heading))
    };

    if kubernetes::looks_like_kubernetes(text) {
        let pods = kubernetes::Cluster::read(
            &kubernetes::Part::alone(text),
            &ReadOptions { bins: None, rules: RuleOptions::default(), ..options.clone() },
        )?
        .sheet(std::iter::empty());
        csv::parse(&pods, workload, &ReadOptions::default())
    } else if looks_like_json(text) {
        json::parse(text)
    } else if has_only_numbers() || !names_bins() {
        vectorpack::parse(text, workload.instance().len())
    } else {
        csv::parse(&Sheet::find_any(text, &csv::score)?, workload, options)
    }
}
