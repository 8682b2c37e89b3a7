//! Kubernetes objects in several files, or in a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::documents::{Part, looks_like_kubernetes};
use crate::error::{Error, Result, bail, error};
use crate::formats::ReadOptions;
use crate::formats::syntax::file_lines::FileLines;
use crate::formats::syntax::text;
use crate::wording::{counted, some_names, thousands};

/// The files of a folder that `kubectl apply` reads.
const EXTENSIONS: [&str; 3] = ["yaml", "yml", "json"];

#[derive(Default)]
pub(in crate::formats) struct ObjectFiles {
    /// The text of each file, and the number of its first line among `lines`.
    texts: Vec<(String, usize)>,
    pub(in crate::formats) lines: FileLines,
    /// The files in a folder that have no objects, and whether each seems to be meant to have pods.
    others: Vec<(String, bool)>,
    bytes: u64,
}

impl ObjectFiles {
    /// Each path is a file of objects, or a folder. A file that is named twice is read once.
    pub(in crate::formats) fn open(paths: &[&Path], options: &ReadOptions) -> Result<Self> {
        let (mut found, mut seen): (Self, HashSet<PathBuf>) = Default::default();
        let mut is_new = |file: &PathBuf| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone()));
        for &path in paths {
            let files = if path.is_dir() { files_in(path)? } else { vec![path.to_owned()] };
            for file in files.into_iter().filter(&mut is_new) {
                let text = if file == path || has_extension(&file) {
                    text_of(&file, options)?
                } else {
                    String::new()
                };
                if has_objects(&text) {
                    found.add(&file, text)?;
                } else if file == path {
                    let cause = "this has no Kubernetes objects, and only those can come in several files";
                    return Err(error!("{cause}").in_file(text::display(path)));
                } else {
                    let may_have_pods = text.contains("containers") && text.contains("apiVersion");
                    found
                        .others
                        .push((text::display(file.strip_prefix(path).unwrap_or(&file)), may_have_pods));
                }
            }
        }
        if found.texts.is_empty() {
            bail!("a folder is read for its Kubernetes objects, and no YAML or JSON file in it has any");
        }
        Ok(found)
    }

    fn add(&mut self, file: &Path, text: String) -> Result<()> {
        self.bytes += text.len() as u64;
        if self.bytes > text::MAX_FILE_BYTES {
            bail!(
                "the files are together larger than the limit of {} bytes",
                thousands(text::MAX_FILE_BYTES)
            );
        }
        let first_line = self.lines.add(file, &text);
        self.texts.push((text, first_line));
        Ok(())
    }

    /// Gives an error its file, and a hint if a patch may have been taken for an object.
    pub(in crate::formats) fn blame(&self, error: Error) -> Error {
        let error = self.lines.locate(error);
        match self.texts.iter().any(|(text, _)| text.contains("kind: Kustomization")) {
            true => error.followed_by(&error!(
                "there is a Kustomization among the files; pack what `kubectl kustomize` prints"
            )),
            false => error,
        }
    }

    pub(in crate::formats) fn unchecked(&self) -> Option<String> {
        let names = some_names(self.others.iter().filter(|it| it.1).map(|(name, _)| name.as_str()));
        (!names.is_empty())
            .then(|| format!("the containers in {names}, which could not be read as Kubernetes objects"))
    }

    pub(in crate::formats) fn parts(&self) -> Vec<Part<'_>> {
        self.texts.iter().map(|(text, first_line)| Part { text, first_line: *first_line }).collect()
    }

    pub(in crate::formats) fn note(&self) -> String {
        let others = some_names(self.others.iter().map(|(name, _)| name.as_str()));
        let others = (!others.is_empty()).then(|| format!(", and left out the other files: {others}"));
        format!("read the objects of {}{}", counted(self.texts.len(), "file"), others.unwrap_or_default())
    }
}

/// The files in a folder and below it, in the order of their names, without the hidden ones.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_shown =
        |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let entries =
        WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_shown);
    let entries: Vec<DirEntry> = entries
        .collect::<Result<_, _>>()
        .map_err(|cause| error!("cannot be read: {cause}").in_file(text::display(folder)))?;
    Ok(entries.into_iter().filter(|it| it.file_type().is_file()).map(DirEntry::into_path).collect())
}

fn has_extension(file: &Path) -> bool {
    file.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

fn text_of(file: &Path, options: &ReadOptions) -> Result<String> {
    let bytes = text::read_bytes(file)?;
    let decoded = text::decode(&bytes, options.file.encoding.as_deref());
    Ok(decoded.map_err(|error| error.in_file(text::display(file)))?.content.into_owned())
}

/// Helm writes a file with only a comment for a template that gives no object. A file with nothing at all is a failed export.
fn has_objects(text: &str) -> bool {
    let is_comment = |line: &str| ["", "---"].contains(&line) || line.starts_with('#');
    looks_like_kubernetes(text) || (!text.trim().is_empty() && text.lines().map(str::trim).all(is_comment))
}
