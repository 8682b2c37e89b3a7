//! What Helm prints around and inside its objects, which `kubectl` accepts or never sees.

use std::borrow::Cow;
use std::collections::HashMap;

/// The starts of the lines above the first object, after a pull from a registry or for a dry run.
const PREAMBLES: [&str; 4] = ["Pulled: ", "NAME: ", "Release \"", "WARNING: "];
const MAPS_OF_LABELS: [&str; 3] = ["labels:", "annotations:", "matchLabels:"];

/// Whether a part of a file is Helm's own text, and no object.
pub(super) fn is_preamble(part: &str) -> bool {
    PREAMBLES.iter().any(|start| part.trim_start().starts_with(start)) && !part.contains("\nkind:")
}

/// A dry run ends with the notes of its chart, which are prose.
pub(super) fn without_notes(text: &str) -> &str {
    let notes = ["\nNOTES:\n", "\nNOTES:\r\n"].into_iter().find_map(|heading| text.find(heading));
    notes.filter(|_| text.contains("\nMANIFEST:")).map_or(text, |start| &text[..start])
}

/// Charts often give a label twice, and the later one counts. The earlier becomes an empty line, so that the other lines
/// keep their numbers.
pub(super) fn without_repeated_labels(text: &str) -> Cow<'_, str> {
    let mut lines: Vec<&str> = text.lines().collect();
    let (mut map_indent, mut keys): (Option<usize>, HashMap<&str, usize>) = Default::default();
    let (mut entry_indent, mut is_changed): (Option<usize>, bool) = (None, false);
    for position in 0..lines.len() {
        let content = lines[position].trim();
        let indent = lines[position].len() - lines[position].trim_start().len();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        if map_indent.is_none_or(|outer| indent <= outer) {
            (map_indent, entry_indent) = (MAPS_OF_LABELS.contains(&content).then_some(indent), None);
            keys.clear();
        } else if *entry_indent.get_or_insert(indent) == indent
            && let Some((key, value)) = content.split_once(": ")
            && !value.starts_with(['|', '>'])
            && let Some(earlier) = keys.insert(key.trim_matches(['"', '\'']), position)
        {
            (lines[earlier], is_changed) = ("", true);
        }
    }
    if is_changed { lines.join("\n").into() } else { text.into() }
}
