//! Results to standard output; progress and remarks to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use unicode_width::UnicodeWidthStr;

use crate::Result;
use crate::experiments::files::output;

/// Writes to a file, or else to standard output, whose reader may leave early as `head` does.
pub(super) fn emit(file: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    match file.filter(|&file| file != Path::new("-")) {
        Some(file) => output::save_with(file, write),
        None => match output::buffered(io::stdout().lock(), write) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(output::cannot_write(Path::new("standard output"), &cause))
            }
            _ => Ok(()),
        },
    }
}

pub(super) fn print(line: impl Display) -> Result<()> {
    emit(None, |out| writeln!(out, "{line}"))
}

/// A line for the user. If standard error is closed, there is nobody to tell.
pub(super) fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub(super) fn note(remark: impl Display) {
    tell(format!("note: {remark}"));
}

/// A bar that shows only on a terminal, and goes when it is dropped.
pub(super) fn progress_bar(length: u64, unit: &str) -> ProgressBar {
    let template = format!("{{msg}} {{wide_bar}} {{human_pos}}/{{human_len}} {unit}, ETA {{eta}}");
    let style = ProgressStyle::with_template(&template).expect("the template is valid");
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// A line of status that shows only on a terminal, and goes when it is dropped.
pub(super) fn spinner(message: &'static str) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed} {msg}").expect("the template is valid");
    let spinner = ProgressBar::no_length()
        .with_style(style)
        .with_message(message)
        .with_finish(ProgressFinish::AndClear);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(200));
    }
    spinner
}

/// Calls `respond` on Ctrl-C or on a request to terminate. It returns whether the command will end by itself.
/// If not, the process exits at once.
pub(super) fn on_interrupt(respond: impl Fn() -> bool + Send + 'static) {
    const INTERRUPTED: i32 = 130;
    let handle = move || {
        if !respond() {
            crate::experiments::runner::external::exit_with_all(INTERRUPTED);
        }
    };
    // Without a handler the signal simply ends the process, which loses nothing either. SIGHUP gets
    // none, because that would undo `nohup`.
    #[cfg(unix)]
    if let Ok(mut signals) =
        signal_hook::iterator::Signals::new([signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM])
    {
        std::thread::spawn(move || signals.forever().for_each(|_| handle()));
    }
    #[cfg(not(unix))]
    let _ = ctrlc::set_handler(handle);
}

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Right,
}

/// Writes rows as a table with one alignment for each column.
pub(super) fn write_columns(
    out: &mut dyn Write,
    alignments: &[Align],
    rows: &[Vec<String>],
) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..alignments.len()).map(width).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).zip(alignments).map(|((cell, width), alignment)| {
            let padding = " ".repeat(width - cell.width());
            match alignment {
                Align::Left => format!("{cell}{padding}"),
                Align::Right => padding + cell,
            }
        });
        writeln!(out, "{}", cells.collect::<Vec<String>>().join("  ").trim_end())?;
    }
    Ok(())
}
