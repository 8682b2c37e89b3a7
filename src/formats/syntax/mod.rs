//! What comes before the meaning of a file: its encoding, the syntax of YAML, and errors in plain words.

pub(super) mod dates;
pub(crate) mod file_lines;
pub(crate) mod formula;
pub(super) mod list;
pub(crate) mod plain_words;
pub(crate) mod text;
pub(crate) mod yaml;
