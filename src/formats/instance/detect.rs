//! Telling formats apart by their first lines, and calling the right reader.

use crate::error::{Result, bail};
use crate::formats::amounts::quantity::Quantity;
use crate::formats::meaning::Planner;
use crate::formats::numeric::{self, Lines};
use crate::formats::options::{FileOptions, ReadOption};
use crate::formats::rows::{DELIMITERS, Sheet};
use crate::formats::syntax::text;
use crate::formats::workload::builder::WorkloadBuilder;
use crate::formats::{Format, ReadOptions, json, kubernetes, table, workbook};

/// Reads the bytes of a file in any format. `extension` is the format that its name suggests.
pub(in crate::formats) fn read_any(
    bytes: &[u8],
    extension: Option<Format>,
    options: &ReadOptions,
    planner: &Planner<'_>,
) -> Result<Vec<WorkloadBuilder>> {
    if workbook::is_workbook(bytes) {
        return Ok(vec![read_workbook(bytes, options, planner)?]);
    }
    let text::Text { content, guess } = text::decode(bytes, options.file.encoding.as_deref())?;
    let mut builders = read(&content, extension, options, planner)?;
    for builder in builders.iter_mut().filter(|it| !it.row_names.iter().all(|name| name.is_ascii())) {
        builder.notes.extend(note_on_encoding(guess, options));
    }
    Ok(builders)
}

pub(in crate::formats) fn note_on_encoding(
    guess: Option<text::Guess>,
    options: &ReadOptions,
) -> Option<String> {
    guess.map(|text::Guess { line, encoding }| {
        format!(
            "line {line} is not UTF-8, and was read as {encoding}, which is a guess; \
             if names look wrong, give its code page with {}",
            options.name(ReadOption::Key("encoding"))
        )
    })
}

fn read_workbook(bytes: &[u8], options: &ReadOptions, planner: &Planner<'_>) -> Result<WorkloadBuilder> {
    if let Some(format) = options.file.input_format.filter(|&format| format != Format::Workbook) {
        bail!(
            "this is a workbook or an archive, and not `{format}`; leave out {}",
            options.name(ReadOption::Key("input_format"))
        );
    }
    let score = &planner.header;
    let sheet = workbook::open(
        bytes,
        options,
        &|cells| score.of(cells),
        &|cells| score.is_complete(cells),
        planner.usual_sheet(),
    )?;
    let mut builder = table::read(&sheet.table, options, planner)
        .map_err(|error| workbook::in_sheet(error, &sheet.name))?;
    builder.notes.splice(..0, sheet.notes);
    Ok(builder)
}

/// Reads `text` in the format that the options name or its content shows. The file's `extension`
/// only settles real ambiguity, and has a second try at a file that is broken or that VPSolver would read in any layout.
fn read(
    text: &str,
    extension: Option<Format>,
    options: &ReadOptions,
    planner: &Planner<'_>,
) -> Result<Vec<WorkloadBuilder>> {
    // In JSON, the records under one key take the place of a sheet.
    if options.file.sheet.is_some()
        && (!json::looks_like_json(text) || kubernetes::looks_like_kubernetes(text))
    {
        bail!(
            "this is not a workbook, so it has no sheets; leave out {}",
            options.name(ReadOption::Key("sheet"))
        );
    }
    if let Some(format) = options.file.input_format {
        return read_as(format, text, options, planner);
    }
    let format = match candidates(text, options)[..] {
        [] => bail!("the file is empty"),
        [only] => only,
        [first, second, ..] => match extension {
            Some(named) if named == first || named == second => named,
            _ => bail!(
                "this could be `{first}` or `{second}`; say which with {}",
                options.name(ReadOption::Key("input_format"))
            ),
        },
    };
    read_as(format, text, options, planner).or_else(|error| {
        match extension.filter(|&named| named != format) {
            None | Some(Format::Tsv) => Err(error),
            Some(named @ (Format::Vbp | Format::Mvp)) => read_as(named, text, options, planner),
            Some(named) => Err(read_as(named, text, options, planner).err().unwrap_or(error)),
        }
    })
}

fn read_as(
    format: Format,
    text: &str,
    options: &ReadOptions,
    planner: &Planner<'_>,
) -> Result<Vec<WorkloadBuilder>> {
    let score = |cells: &[String]| planner.header.of(cells);
    let read_table = |sheet: Result<Sheet<'_>>| Ok(vec![table::read(&sheet?, options, planner)?]);

    // Tables and JSON are read at once. The formats of benchmarks share the check below.
    let reader: fn(Lines<'_>) -> Result<Vec<WorkloadBuilder>> = match format {
        Format::Json if !kubernetes::looks_like_kubernetes(text) => {
            return Ok(vec![json::read(text, options, planner)?]);
        }
        Format::Json | Format::Kubernetes => {
            return Ok(vec![kubernetes::read(&kubernetes::Part::alone(text), options, planner)?]);
        }
        Format::Csv if options.file.input_format.is_none() => {
            return read_table(Sheet::find_any(text, &score));
        }
        Format::Csv => return read_table(Sheet::find_delimited(text, DELIMITERS, &score)),
        Format::Tsv => return read_table(Sheet::find_delimited(text, b"\t", &score)),
        Format::Aligned => return read_table(Sheet::find_aligned(text, &score)),
        Format::Workbook => bail!("this is text, not a workbook"),
        Format::Vbp => numeric::vbp::read,
        Format::Mvp => numeric::mvp::read,
        Format::Authors => numeric::authors::read,
        Format::Bpp => numeric::bpplib::read_bpp,
        Format::Csp => numeric::bpplib::read_csp,
        Format::Orlib => numeric::orlib::read,
        Format::Hard28 => numeric::hard28::read,
    };

    // An option that cannot apply is refused rather than ignored.
    let FileOptions { name_column, count_column, conditions, missing, unit, .. } = &options.file;
    if is_for_table(options)
        || name_column.is_some()
        || count_column.is_some()
        || !conditions.is_empty()
        || missing.is_some()
        || !unit.is_empty()
        || options.has_annotations()
    {
        bail!(
            "a `{format}` file has its own capacities and no named columns; {} and the options for rows and columns are for tables and JSON, \
             except that the capacities of `d1`, `d2` and so on can be replaced",
            options.name(ReadOption::Key("capacity"))
        );
    }
    let mut builders = reader(Lines::new(text))?;
    if let Some(capacities) = &options.capacities {
        builders.iter_mut().try_for_each(|builder| builder.replace_capacities(capacities))?;
    }
    Ok(builders)
}

/// Whether the options give capacities that only a file with named columns can have.
fn is_for_table(options: &ReadOptions) -> bool {
    let is_unnamed_dimension =
        |name: &str| name.strip_prefix('d').is_some_and(|number| number.parse::<u16>().is_ok());
    options.bins.is_some()
        || options.capacities.as_ref().is_some_and(|given| !given.names().all(is_unnamed_dimension))
}

fn candidates(text: &str, options: &ReadOptions) -> Vec<Format> {
    if text.trim().is_empty() {
        return Vec::new();
    }
    if json::looks_like_json(text) {
        return vec![Format::Json];
    }
    if kubernetes::looks_like_kubernetes(text) {
        return vec![Format::Kubernetes];
    }
    let head: Vec<Vec<&str>> = Lines::new(text)
        .without_vpsolver_opening()
        .take(4)
        .map(|line| line.fields().take(2000).collect())
        .collect();
    let numeric = match head.first().map(Vec::as_slice) {
        Some([first, ..]) if first.starts_with('\'') && !is_for_table(options) => vec![Format::Hard28],
        Some([first]) if is_number(first) => {
            numeric_candidates(Quantity::parse_count(first).unwrap_or(0), &head[1..])
        }
        _ => return vec![Format::Csv],
    };
    // A table's title may be a number, such as a year.
    let has_headings = head.get(1).is_some_and(|line| !is_number(line[0]));
    let names_columns = |line: &Vec<&str>| {
        options.capacities.iter().flat_map(|given| given.names()).any(|name| line.join(" ").contains(name))
    };
    if has_headings && (is_for_table(options) || head.iter().any(names_columns)) {
        vec![Format::Csv]
    } else {
        numeric
    }
}

/// All these formats start with a count on a line of its own.
fn numeric_candidates(count: u64, rest: &[Vec<&str>]) -> Vec<Format> {
    let widths: Vec<usize> = rest.iter().map(Vec::len).collect();
    if let Some(second) = rest.first().filter(|second| !is_number(second[0])) {
        return vec![if numeric::authors::is_prose(second[0]) { Format::Authors } else { Format::Orlib }];
    }
    match (count, &widths[..]) {
        (_, [1, bin_type, ..]) if *bin_type > 2 && *bin_type as u64 - 2 == count => vec![Format::Mvp],
        // One item, or a header whose items are missing.
        (1, [1, 1]) => vec![Format::Vbp, Format::Bpp],
        (1, [1, 1, 1]) => vec![Format::Bpp],
        (1, [1, 1, _]) => vec![Format::Vbp],
        (1, [1, 2]) if rest[1][0] == "1" => vec![Format::Authors, Format::Csp],
        (1, [1, 2, _]) if rest[1][0] == "1" => vec![Format::Authors],
        (_, [1, 2, ..]) => vec![Format::Csp],
        (0 | 2.., [1] | [1, 1, 1] | [1, 1]) => vec![Format::Bpp],
        (_, [_, (2..), ..]) => vec![Format::Authors],
        _ => vec![Format::Vbp],
    }
}

fn is_number(field: &str) -> bool {
    let digits = field.trim_start_matches(['-', '+']);
    digits.starts_with(|first: char| first.is_ascii_digit() || first == '.')
        && digits.bytes().all(|byte| byte.is_ascii_digit() || b".eE+-".contains(&byte))
}
