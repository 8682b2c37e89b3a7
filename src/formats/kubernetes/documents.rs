//! The objects in a Kubernetes file, each with its line: YAML documents, JSON values, and the lists in them.

use std::collections::HashMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::helm;
use super::values::{self, is_set};
use crate::error::{Error, Result, bail, error};
use crate::formats::json::{self, Members, RawItems};
use crate::formats::syntax::text::LineFinder;
use crate::formats::syntax::yaml;
use crate::wording::thousands;

/// A parsed object takes many times the memory of its text. Kubernetes itself stores none above 1.5 MiB.
const MAX_OBJECT_BYTES: usize = 16 << 20;
/// Scripts and patterns in an object's texts may leave brackets open.
const MAX_BRACKET_DEPTH: usize = 512;

/// Takes an object, its line, and the kind that its list gives it.
pub(super) type Visit<'v> = &'v mut dyn FnMut(&Value, usize, Option<&str>) -> Result<()>;

/// The text of a file. Its lines are numbered on from those of the files before it.
pub(in crate::formats) struct Part<'a> {
    pub(super) text: &'a str,
    pub(super) first_line: usize,
}

impl<'a> Part<'a> {
    pub(in crate::formats) fn alone(text: &'a str) -> [Self; 1] {
        [Self { text, first_line: 1 }]
    }
}

pub(in crate::formats) fn looks_like_kubernetes(text: &str) -> bool {
    if is_json(text) {
        return (text.contains("\"metadata\"") || text.contains("\"apiVersion\""))
            && starts_with_object(text);
    }
    let first =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or("");
    let has_key = first.trim_start_matches("- ").split_once(':').is_some_and(|(key, _)| {
        key.trim_matches(['"', '\'']).bytes().all(|byte| byte.is_ascii_alphanumeric())
    });
    (has_key || helm::is_preamble(first) || first.starts_with("---") || first.starts_with(['{', '%']))
        && (text.contains("kind:") || text.contains("kind\":"))
        && (text.contains("apiVersion") || text.contains("metadata:"))
}

/// YAML may start with a brace too, but then its first key has no quotes.
fn is_json(text: &str) -> bool {
    json::looks_like_json(text)
        && text
            .trim_start_matches(|it: char| it.is_whitespace() || "[{".contains(it))
            .starts_with(['"', ']', '}'])
}

/// Whether the first object of a JSON text is one of Kubernetes. A broken text is taken for one.
fn starts_with_object(text: &str) -> bool {
    let start = text.trim_start_matches(|mark: char| mark.is_whitespace() || mark == '[');
    let first = serde_json::Deserializer::from_str(start).into_iter::<Members<'_>>().next();
    let Some(Ok(Members(members))) = first else { return text.contains("\"apiVersion\"") };
    let has = |wanted: &str, start: char| {
        members.iter().any(|(key, value)| key == wanted && value.get().starts_with(start))
    };
    has("kind", '"') && (has("metadata", '{') || has("items", '[') || has("spec", '{'))
}

pub(super) fn for_each_object(files: &[Part<'_>], visit: Visit<'_>) -> Result<()> {
    let mut pages = Pages::default();
    for &Part { text, first_line } in files {
        let mut lists: Vec<List> = Vec::new();
        let visit: Visit<'_> = &mut |value, line, kind| {
            visit(value, first_line - 1 + line, kind).map_err(|it| it.without_line().at_line(line))
        };
        let read = if is_json(text) {
            in_json(text, &mut lists, visit)
        } else {
            in_yaml(helm::without_notes(text), &mut lists, visit)
        };
        read.map_err(|error| error.in_part_from(first_line))?;
        lists
            .into_iter()
            .for_each(|(line, kind, metadata)| pages.add(first_line - 1 + line, kind, &metadata));
    }
    pages.check()
}

/// The line, the kind of the items, and the metadata.
type List = (usize, String, Value);

/// For each list, the line of a page that says that another follows, unless its last page has been seen. The pages of one
/// list have one kind and one `resourceVersion`.
#[derive(Default)]
struct Pages(HashMap<(String, String), Option<usize>>);

impl Pages {
    fn add(&mut self, line: usize, kind: String, metadata: &Value) {
        let open = self.0.entry((kind, values::text(&metadata["resourceVersion"]))).or_insert(Some(line));
        *open = open.filter(|_| is_set(&metadata["continue"]));
    }

    fn check(self) -> Result<()> {
        self.0.into_values().flatten().min().map_or(Ok(()), |line| {
            bail!(at line, "this is one page of a longer list, as its `metadata.continue` shows; add the other pages, or save the list with `kubectl get`, which joins them")
        })
    }
}

fn in_json(text: &str, lists: &mut Vec<List>, visit: Visit<'_>) -> Result<()> {
    let mut lines = LineFinder::new(text);
    for top in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let top = top.map_err(|error| json::explain(&error, text))?;
        let line = lines.line_of(top.get());
        let JsonList { kind, items, metadata } = json_list(top).map_err(|error| error.in_part_from(line))?;
        lists.extend(kind.clone().map(|kind| (line, kind, metadata)));
        for item in items {
            let line = lines.line_of(item.get());
            let object = check_size(item.get()).and_then(|()| json::from_json(item.get()));
            unfold(&object.map_err(|error| error.in_part_from(line))?, line, kind.as_deref(), visit)?;
        }
    }
    Ok(())
}

#[derive(Default)]
struct JsonList<'a> {
    /// The kind that the list gives its items.
    kind: Option<String>,
    items: Vec<&'a RawValue>,
    metadata: Value,
}

/// A value that is no list stands for one with itself in it.
fn json_list(value: &RawValue) -> Result<JsonList<'_>> {
    let items = |list| json::from_json::<RawItems<'_>>(list).map(|items| items.0);
    if value.get().starts_with('[') {
        return Ok(JsonList { items: items(value.get())?, ..JsonList::default() });
    }
    let Members(members) = json::from_json(value.get())?;
    let member = |wanted: &str| members.iter().find(|(key, _)| key == wanted).map(|(_, value)| value.get());
    let kind = member("kind").and_then(|kind| kind.strip_prefix('"')?.strip_suffix("List\""));
    match (kind, member("items").filter(|list| list.starts_with('['))) {
        (Some(kind), Some(list)) => {
            let metadata = member("metadata")
                .filter(|it| it.len() <= MAX_OBJECT_BYTES)
                .and_then(|it| json::from_json(it).ok());
            Ok(JsonList {
                kind: Some(kind.to_owned()),
                items: items(list)?,
                metadata: metadata.unwrap_or_default(),
            })
        }
        _ => Ok(JsonList { items: vec![value], ..JsonList::default() }),
    }
}

fn in_yaml(text: &str, lists: &mut Vec<List>, visit: Visit<'_>) -> Result<()> {
    let starts_document = |line: &str| {
        line.strip_prefix("---").is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
    };

    for (line, document) in
        parts(text, 1, starts_document).into_iter().filter(|part| !helm::is_preamble(part.1))
    {
        // A list from `kubectl` may be huge, so it is read item by item unless its items refer to each other.
        let sections =
            parts(document, line, |line| line.starts_with(|first: char| first.is_ascii_alphabetic()));
        let section =
            |key: &str| sections.iter().find_map(|&(line, text)| Some((line, text.strip_prefix(key)?)));
        let kind = section("kind:").and_then(|(_, kind)| kind.trim().strip_suffix("List"));
        if let Some(kind) = kind {
            let metadata = sections.iter().find(|(_, text)| text.starts_with("metadata:"));
            let metadata = metadata.and_then(|(_, text)| yaml_value(text).ok()).unwrap_or_default();
            lists.push((line, kind.to_owned(), metadata["metadata"].clone()));
        }
        let items = section("items:").and_then(|(line, rest)| {
            Some((line + 1, rest.trim_start_matches([' ', '\r']).strip_prefix('\n')?))
        });
        let has_alias =
            || [": *", "- *", "[*"].iter().any(|alias| document.contains(alias)) && document.contains(" &");
        let pieces = match (kind, items) {
            (Some(_), Some((line, items))) if items.trim_start().starts_with('-') && !has_alias() => {
                let dash = &items[..=items.len() - items.trim_start().len()];
                parts(items, line, |line| line.starts_with(dash))
            }
            _ => vec![(line, document)],
        };

        for (line, piece) in pieces {
            let value = yaml_value(piece).map_err(|error| error.in_part_from(line))?;
            unfold(&value, line + usize::from(starts_document(piece)), kind, visit)?;
        }
    }
    Ok(())
}

/// Cuts a text before each line that `starts_part`. Gives each part with its first line.
fn parts(text: &str, first_line: usize, starts_part: impl Fn(&str) -> bool) -> Vec<(usize, &str)> {
    let (mut parts, mut start, mut offset): (Vec<(usize, &str)>, (usize, usize), usize) =
        (Vec::new(), (first_line, 0), 0);
    for (number, line) in (first_line..).zip(text.split_inclusive('\n')) {
        if starts_part(line) && offset > 0 {
            parts.push((start.0, &text[start.1..offset]));
            start = (number, offset);
        }
        offset += line.len();
    }
    parts.push((start.0, &text[start.1..]));
    parts
}

fn yaml_value(text: &str) -> Result<Value> {
    let is_empty = |line: &str| {
        let line = line.trim_start_matches("---").trim();
        line.is_empty() || line == "..." || line.starts_with(['#', '%'])
    };
    if text.lines().all(is_empty) {
        return Ok(Value::Null);
    }
    check_size(text)?;
    let text: &str = &helm::without_repeated_labels(text);
    yaml::check(text, MAX_BRACKET_DEPTH).map_err(|error| {
        match text.contains("{{") && !text.contains("\"{{") {
            true => error.about("if this is a Helm chart, render it with `helm template` first"),
            false => error,
        }
    })?;
    serde_json::to_value(yaml::expanded(text)?).map_err(|_| {
        Error::new("a key is not a word; if this is a Helm chart, render it with `helm template` first")
    })
}

fn check_size(object: &str) -> Result<()> {
    if object.len() > MAX_OBJECT_BYTES {
        bail!("this object is larger than the limit of {} bytes", thousands(MAX_OBJECT_BYTES));
    }
    Ok(())
}

/// Visits an object, or each one in a list.
fn unfold(value: &Value, line: usize, kind_of_list: Option<&str>, visit: Visit<'_>) -> Result<()> {
    let listed_kind = value["kind"].as_str().and_then(|kind| kind.strip_suffix("List"));
    match (value, listed_kind) {
        (Value::Null, _) => Ok(()),
        (Value::Array(items), _) => items.iter().try_for_each(|item| unfold(item, line, kind_of_list, visit)),
        (_, Some(kind)) if value.get("items").is_some() => unfold(&value["items"], line, Some(kind), visit),
        (Value::Object(_), _) => visit(value, line, kind_of_list.filter(|kind| !kind.is_empty())),
        _ => Err(error!(at line, "expected a Kubernetes object, with a `kind`")),
    }
}
