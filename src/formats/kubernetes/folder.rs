//! Kubernetes objects in several files, or in a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::documents::{Part, looks_like_kubernetes};
use crate::error::{Result, bail, error};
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
    /// The files in a folder that have no objects.
    others: Vec<String>,
}

impl ObjectFiles {
    /// Each path is a file of objects, or a folder. A file that is named twice is read once.
    pub(in crate::formats) fn open(paths: &[&Path], options: &ReadOptions) -> Result<Self> {
        let (mut found, mut seen, mut size): (Self, HashSet<PathBuf>, usize) = Default::default();
        for &path in paths {
            let files = if path.is_dir() { files_in(path)? } else { vec![path.to_owned()] };
            for file in
                files.iter().filter(|it| seen.insert(it.canonicalize().unwrap_or_else(|_| it.to_path_buf())))
            {
                let is_named = file == path;
                match (is_named || has_extension(file))
                    .then(|| objects_in(file, options))
                    .transpose()?
                    .flatten()
                {
                    Some(text) => {
                        size += text.len();
                        let first_line = found.lines.add(file, &text);
                        found.texts.push((text, first_line));
                    }
                    None if is_named => {
                        let cause =
                            "this has no Kubernetes objects, and only those can come in several files";
                        return Err(error!("{cause}").in_file(text::display(file)));
                    }
                    None => found.others.push(text::display(file.strip_prefix(path).unwrap_or(file))),
                }
                if size as u64 > text::MAX_FILE_BYTES {
                    bail!(
                        "the files are together larger than the limit of {} bytes",
                        thousands(text::MAX_FILE_BYTES)
                    );
                }
            }
        }
        if found.texts.is_empty() {
            bail!("a folder is read for its Kubernetes objects, and no YAML or JSON file in it has any");
        }
        Ok(found)
    }

    pub(in crate::formats) fn parts(&self) -> Vec<Part<'_>> {
        self.texts.iter().map(|(text, first_line)| Part { text, first_line: *first_line }).collect()
    }

    pub(in crate::formats) fn note(&self) -> String {
        let others = some_names(self.others.iter().map(String::as_str));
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

/// The text of a file, if it has objects. Helm writes files without any content, which are taken for such files too.
fn objects_in(file: &Path, options: &ReadOptions) -> Result<Option<String>> {
    let bytes = text::read_bytes(file)?;
    let text = text::decode(&bytes, options.file.encoding.as_deref())
        .map_err(|it| it.in_file(text::display(file)))?
        .content;
    let is_blank =
        text.lines().map(str::trim).all(|line| ["", "---"].contains(&line) || line.starts_with('#'));
    Ok((is_blank || looks_like_kubernetes(&text)).then(|| text.into_owned()))
}
