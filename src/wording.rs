//! Small helpers for the text that people read.

use std::fmt::Display;

/// `1234567` as `1,234,567`.
pub(crate) fn thousands(number: impl Display) -> String {
    let digits = number.to_string();
    let mut grouped = String::new();
    for (position, digit) in digits.chars().enumerate() {
        if position > 0 && (digits.len() - position).is_multiple_of(3) && grouped != "-" {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// `123450` with two decimals as `1,234.50`.
#[cfg(feature = "cli")]
pub(crate) fn with_decimals(number: u128, decimals: u32) -> String {
    let (one, width) = (10_u128.pow(decimals), decimals as usize);
    if decimals == 0 {
        thousands(number)
    } else {
        format!("{}.{:0width$}", thousands(number / one), number % one)
    }
}

/// `1 bin`, `1,200 bins`.
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = thousands(count);
    let plural = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// `a, b, c`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(", ")
}

/// The first few of a user's names, and how many more there are.
pub(crate) fn some_names<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    const SHOWN: usize = 5;
    let shown = listed(names.by_ref().take(SHOWN).map(quoted));
    match names.count() {
        0 => shown,
        more => format!("{shown} and {} more", thousands(more)),
    }
}

/// The known word that another is probably a slip for.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |known: &str| strsim::damerau_levenshtein(&word.to_lowercase(), known);
    let candidates = known.into_iter().filter(|known| word.len() < 2 * known.len() + 2);
    candidates.filter(|known| distance(known) <= (known.len() / 3).max(1)).min_by_key(|known| distance(known))
}

/// Text from a user, made safe for one line of a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Text from a user, quoted for a message and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

/// Splits a spec at a mark, unless that stands in double quotes. Brackets count too, because a shell takes the quotes away.
pub(crate) fn split_outside_formulas(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut depth): (bool, usize) = (false, 0);
    text.split(move |mark: char| {
        match mark {
            '"' => is_quoted = !is_quoted,
            '(' if !is_quoted => depth += 1,
            ')' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        mark == separator && !is_quoted && depth == 0
    })
}

/// A word as a POSIX shell needs it to take it for text.
pub(crate) fn quoted_for_shell(word: &str) -> String {
    let is_plain = |mark: char| mark.is_ascii_alphanumeric() || "_-./=,".contains(mark);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

/// Reads `1.5s`, `200ms`, `2min` or a number of seconds.
#[cfg(any(feature = "cli", feature = "python"))]
pub(crate) fn parse_duration(text: &str) -> crate::Result<std::time::Duration> {
    let in_seconds =
        text.parse().ok().and_then(|seconds| std::time::Duration::try_from_secs_f64(seconds).ok());
    let duration =
        in_seconds.or_else(|| humantime::parse_duration(text).ok()).filter(|duration| !duration.is_zero());
    duration.ok_or_else(|| {
        crate::error::error!(
            "{} is not a length of time; expected one such as 500ms, 10s or 2min",
            quoted(text)
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_digits_in_threes() {
        assert_eq!(
            [0, 999, 1000, -123, -123_456, 1_234_567].map(thousands),
            ["0", "999", "1,000", "-123", "-123,456", "1,234,567"]
        );
    }

    #[test]
    fn quotes_cannot_drive_the_terminal_or_flood_it() {
        assert_eq!(quoted("a\u{1b}[2J\n"), "`a\\u{1b}[2J\\n`");
        assert_eq!(quoted(&"é".repeat(500)).chars().count(), 63);
    }
}
