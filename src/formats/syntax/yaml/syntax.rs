//! The YAML parser's errors in a user's words, each with its line and a remedy.

use crate::Error;
use crate::wording::{printable, quoted};

/// Words of the parser's message, and what to say instead. The first that fits is taken.
const SYNTAX: [(&str, &str); 14] = [
    ("scanning an alias", "a value that starts with * needs quotes, as in \"*_2d_*\""),
    ("unknown anchor", "no &name above defines this *name; if it is a pattern, put it in quotes"),
    ("scanning an anchor", "a value that starts with & needs quotes"),
    (
        "cannot start any token",
        "a tab or a sign such as @ cannot stand here; indent with spaces, and put such a value in quotes",
    ),
    ("tab character", "a tab cannot stand here; indent with spaces"),
    ("escape character", "a backslash in double quotes starts a special sign; use single quotes"),
    ("quoted scalar", "a quote is opened and not closed"),
    (
        "',' or ']'",
        "this [ is not closed, or a comma is missing in its list; values with : { or [ need quotes",
    ),
    (
        "',' or '}'",
        "this { is not closed, or a comma is missing between its keys; values with , { or [ need quotes",
    ),
    (
        "mapping values are not allowed",
        "a colon cannot stand here; check the indentation, or put the value in quotes",
    ),
    ("expected ':'", "expected `key: value`; add the colon, or check the indentation"),
    ("more than one document", "the file holds several documents; remove the line `---` between them"),
    ("limit exceeded", "the values are nested or repeated too often; simplify them"),
    ("control characters", "the file holds an invisible control character; remove it"),
];

/// Explains an error of the first pass, which knows no types.
pub(super) fn of_syntax(error: &serde_yaml::Error, text: &str) -> Error {
    let message = printable(&error.to_string());
    let line = error.location().map_or(1, |at| at.line());
    let known = SYNTAX.iter().find(|(words, _)| message.contains(words));
    let is_the_parsers = ["while parsing", "while scanning", "did not find", "not allowed"]
        .iter()
        .any(|it| message.contains(it));
    if known.is_none() && !is_the_parsers {
        return Error::new(without_position(error)).at_line(line);
    }

    // The parser takes `seed:1` for one word, and stumbles only over the next line.
    let nearby = (1..)
        .zip(text.lines())
        .take(line)
        .filter(|(_, it)| !it.trim().is_empty() && !it.trim().starts_with('#'));
    let nearby: Vec<(usize, &str)> = nearby.collect();
    let unspaced =
        nearby.iter().rev().take(2).find_map(|&(line, content)| Some((line, missing_space(content.trim())?)));
    if let Some((line, cause)) =
        unspaced.filter(|_| message.contains("mapping values") || message.contains("':'"))
    {
        return Error::new(cause).at_line(line);
    }

    // What is not closed is best found where it opens, which the message names last.
    let opening = message.rsplit_once(" at line ").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
    let is_unclosed = ["',' or", "quoted scalar", "expected ':'"].iter().any(|words| message.contains(words));
    let cause = known
        .map_or("this does not fit the lines around it; check the indentation, brackets and quotes", |it| {
            it.1
        });
    Error::new(cause).at_line(opening.filter(|_| is_unclosed).unwrap_or(line))
}

/// The remedy for text such as `box:4`, which YAML takes for one word.
pub(crate) fn missing_space(text: &str) -> Option<String> {
    let (key, value) = text.split_once(':')?;
    let is_key = !key.is_empty() && key.chars().all(|mark| mark.is_alphanumeric() || "_-".contains(mark));
    let is_unspaced = value.starts_with(|mark: char| !mark.is_whitespace());
    (is_key && is_unspaced).then(|| {
        format!("{} needs a space after the colon: {}", quoted(text), quoted(&format!("{key}: {value}")))
    })
}

/// The message alone. The parser puts the value's path before it, and its position after it.
pub(crate) fn without_position(error: &serde_yaml::Error) -> String {
    let message = printable(&error.to_string());
    let position = error.location().map(|at| format!(" at line {} column {}", at.line(), at.column()));
    let message = position.and_then(|it| message.strip_suffix(&it)).unwrap_or(&message);

    // A path may hold any text, so the message is found by the words that it can start with.
    let starts = ["invalid ", "unknown ", "missing ", "duplicate ", "expected ", "the ", "aliases "];
    if starts.iter().any(|start| message.starts_with(start)) {
        return message.to_owned();
    }
    let offset = starts.iter().filter_map(|start| message.find(&format!(": {start}"))).min();
    offset.map_or(message, |offset| &message[offset + 2..]).to_owned()
}
