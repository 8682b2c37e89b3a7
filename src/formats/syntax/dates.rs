//! Dates and times in the order of ISO 8601, which is how a workbook's are given whatever their format.

/// Whether a text starts like `2026-03-01` or `14:30`.
pub(in crate::formats) fn is_date_or_time(text: &str) -> bool {
    starts_like(text, "0000-00-00") || starts_like(text, "00:00") || starts_like(text, "0:00")
}

/// Whether two texts are the same date or time. A `T` may stand for the space, and zero seconds or midnight may be left out.
pub(in crate::formats) fn same_moment(a: &str, b: &str) -> bool {
    is_date_or_time(a) && is_date_or_time(b) && shortest(a) == shortest(b)
}

fn shortest(text: &str) -> String {
    let text = text.replacen(['T', 't'], " ", 1);
    let to_the_minute = text.strip_suffix(":00").filter(|rest| rest.contains(':')).unwrap_or(&text);
    to_the_minute.strip_suffix(" 00:00").unwrap_or(to_the_minute).to_owned()
}

/// In `pattern`, a 0 stands for any digit.
fn starts_like(text: &str, pattern: &str) -> bool {
    let matches =
        |(byte, wanted): (u8, u8)| if wanted == b'0' { byte.is_ascii_digit() } else { byte == wanted };
    text.len() >= pattern.len() && text.bytes().zip(pattern.bytes()).all(matches)
}
