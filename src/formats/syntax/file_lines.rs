//! The lines of several files that are read as one. They are numbered on from file to file, so that a reader need not
//! know of files, and are turned back into a file and its own line for a message.

use std::path::{Path, PathBuf};

use super::text;
use crate::error::Error;

/// Each file, with the number of the lines before it. For a single file this is empty, and changes no line.
#[derive(Debug, Clone, Default)]
pub(crate) struct FileLines {
    files: Vec<(PathBuf, usize)>,
    lines: usize,
}

impl FileLines {
    /// Returns the number that the first line of the file gets.
    pub(in crate::formats) fn add(&mut self, path: &Path, content: &str) -> usize {
        let before = self.lines;
        self.files.push((path.to_owned(), before));
        self.lines += text::line_at(content, content.len());
        before + 1
    }

    #[cfg(feature = "cli")]
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().map(|(path, _)| path)
    }

    /// A line as a message names it.
    pub(in crate::formats) fn place(&self, line: usize) -> String {
        self.find(line).map_or_else(|| format!("line {line}"), |(file, line)| format!("{file}, line {line}"))
    }

    /// Gives an error that has only a line its file.
    pub(in crate::formats) fn locate(&self, error: Error) -> Error {
        match error.line().filter(|_| !error.has_file()).and_then(|line| self.find(line)) {
            Some((file, line)) => error.without_line().at_line(line).in_file(file),
            None => error,
        }
    }

    fn find(&self, line: usize) -> Option<(String, usize)> {
        let (path, before) = self.files[..self.files.partition_point(|&(_, before)| before < line)].last()?;
        Some((text::display(path), line - before))
    }
}
