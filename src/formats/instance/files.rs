//! Reading and writing instances in any format.

use std::io::{self, Write};
use std::path::Path;

use super::detect;
use crate::error::{Error, Result, bail, error};
use crate::formats::fleet::SkimmedBins;
use crate::formats::kubernetes::{self, ObjectFiles};
use crate::formats::meaning::Planner;
use crate::formats::options::ReadOption;
use crate::formats::syntax::text;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::formats::workload::finishing;
use crate::formats::{Format, ReadOptions, Workload, json, numeric, table};
use crate::wording::{listed, printable, quoted};

/// Reads the one instance of a file, or the one that the options pick. The path `-` stands for standard input,
/// and a folder for the Kubernetes objects in it.
///
/// ```
/// use vecpack::formats::{ReadOptions, read};
///
/// let options = ReadOptions::default().capacities("cpu=64,memory=256Gi".parse()?);
/// let workload = read("data/examples/vms.csv", &options)?;
/// assert!(workload.resource_names().eq(["cpu", "memory"]));
/// # Ok::<(), vecpack::Error>(())
/// ```
///
/// # Errors
/// It fails if the file cannot be read or understood. The error names the file, the line and the cause.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Workload> {
    let path: &Path = path.as_ref();
    the_only(read_all(path, options)?, options).map_err(|error| error.in_file(text::display(path)))
}

/// Reads every instance of a file, or only the one that the options pick.
///
/// # Errors
/// It fails in the same ways as [`read`].
pub fn read_all(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<Workload>> {
    let path: &Path = path.as_ref();
    if path.is_dir() {
        return Ok(vec![read_objects(&[path], options)?]);
    }
    let workloads = parse_all(&text::read_bytes(path)?, Format::of_input(path), options);
    workloads.map_err(|error| error.in_file(text::display(path)))
}

/// Reads the Kubernetes objects of several files or folders as one workload. In a folder and below it, the files whose names
/// end in `.yaml`, `.yml` or `.json` are read.
///
/// # Errors
/// It fails in the same ways as [`read`], and if a file that is named has no such objects.
pub fn read_objects(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Workload> {
    let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
    let in_all = |error: Error| {
        error.in_file(
            listed(paths.iter().take(3).map(|it| text::display(it)))
                + if paths.len() > 3 { ", …" } else { "" },
        )
    };
    let other_format =
        options.file.input_format.filter(|it| ![Format::Kubernetes, Format::Json].contains(it));
    if other_format.is_some() || options.file.sheet.is_some() {
        let option =
            options.name(ReadOption::Key(if other_format.is_some() { "input_format" } else { "sheet" }));
        return Err(in_all(error!("several files are read as Kubernetes objects; leave out {option}")));
    }

    let files = ObjectFiles::open(&paths, options).map_err(in_all)?;
    let workloads = build_all(options, |planner| {
        let mut builder = kubernetes::read(&files.parts(), options, planner)?;
        builder.notes.insert(0, files.note());
        builder.unchecked.extend(files.unchecked());
        builder.files = files.lines.clone();
        Ok(vec![builder])
    });
    workloads.and_then(|it| the_only(it, options)).map_err(|error| in_all(files.blame(error)))
}

/// Like [`read`], for a file's bytes.
///
/// # Errors
/// It fails if the bytes cannot be understood. The error names the line and the cause.
pub fn parse(bytes: &[u8], options: &ReadOptions) -> Result<Workload> {
    the_only(parse_all(bytes, None, options)?, options)
}

/// Writes a workload as `.vbp`, CSV, TSV or JSON.
///
/// ```
/// use vecpack::Instance;
/// use vecpack::formats::{Format, Workload, write};
///
/// let workload = Workload::from(Instance::new([8, 32], [[4, 8], [2, 24]])?);
/// let mut file: Vec<u8> = Vec::new();
/// write(&workload, Format::Vbp, &mut file)?;
/// assert_eq!(file, b"2\n8 32\n2\n4 8 1\n2 24 1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// It fails if `out` does, if the format is not one of these, or if the workload has bin types or columns of rules.
/// Of Kubernetes objects, only the requests are written.
pub fn write(workload: &Workload, format: Format, mut out: impl Write) -> io::Result<()> {
    if workload.required_fleet().is_some() {
        return Err(io::Error::other(
            "a workload with bin types or rules cannot be written, because they would be lost",
        ));
    }
    match format {
        Format::Vbp => numeric::vbp::write(workload, &mut out),
        Format::Csv => table::write(workload, b',', &mut out),
        Format::Tsv => table::write(workload, b'\t', &mut out),
        Format::Json => json::write(workload, &mut out),
        other => {
            Err(io::Error::other(format!("cannot write `{other}`; expected one of vbp, csv, tsv, json")))
        }
    }
}

fn parse_all(bytes: &[u8], extension: Option<Format>, options: &ReadOptions) -> Result<Vec<Workload>> {
    build_all(options, |planner| detect::read_any(bytes, extension, options, planner))
}

fn build_all(
    options: &ReadOptions,
    read: impl FnOnce(&Planner<'_>) -> Result<Vec<WorkloadBuilder>>,
) -> Result<Vec<Workload>> {
    let bins = options.bins.as_ref().map(|table| SkimmedBins::new(table, options)).transpose()?;
    let planner = bins.as_ref().map_or_else(|| Planner::for_capacities(options), SkimmedBins::planner);
    let mut builders = read(&planner)?;

    if let Some(wanted) = &options.file.instance {
        let names = instance_names(builders.iter().map(|builder| builder.name.as_deref()));
        builders
            .retain(|builder| builder.name.as_deref().is_some_and(|name| same_instance_name(name, wanted)));
        if builders.is_empty() {
            bail!("there is no instance {}; the file holds {names}", quoted(wanted));
        }
    }
    finishing::finish_all(builders, options)
}

/// Hard28 pads its names with spaces inside, which nobody should have to type.
fn same_instance_name(a: &str, b: &str) -> bool {
    let letters = |name: &str| name.replace([' ', '_'], "").to_lowercase();
    letters(a) == letters(b)
}

fn the_only(mut workloads: Vec<Workload>, options: &ReadOptions) -> Result<Workload> {
    if workloads.len() != 1 {
        let names = instance_names(workloads.iter().map(Workload::name));
        bail!(
            "the file holds {} instances; pick one with {}: {names}",
            workloads.len(),
            options.name(ReadOption::Key("instance"))
        );
    }
    Ok(workloads.remove(0))
}

fn instance_names<'a>(names: impl ExactSizeIterator<Item = Option<&'a str>>) -> String {
    const SHOWN: usize = 30;
    let more = if names.len() > SHOWN { ", …" } else { "" };
    listed(names.take(SHOWN).map(|name| printable(name.unwrap_or("one without a name")))) + more
}
