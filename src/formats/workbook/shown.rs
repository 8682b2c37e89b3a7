//! A cell's value as the text that stands for it.

use calamine::{Data, ExcelDateTime};

use crate::formats::rows::CellKind;

const SECONDS_A_DAY: f64 = 86_400.0;

/// None for a cell that shows nothing.
pub(super) fn shown(value: &Data) -> Option<(String, CellKind)> {
    let text = match value {
        Data::Empty => return None,
        Data::String(text) if text.trim().is_empty() => return None,
        Data::Int(number) => return Some((number.to_string(), CellKind::NUMBER)),
        Data::Float(number) => return Some((with_15_digits(*number), CellKind::NUMBER)),
        Data::DateTime(moment) => date_and_time(moment),
        Data::DateTimeIso(text) => text.trim_end_matches("T00:00:00").replacen('T', " ", 1),
        Data::DurationIso(text) => seconds_in(text).map_or_else(|| text.clone(), clock),
        other => other.to_string(),
    };
    Some((text, CellKind::TEXT))
}

/// A spreadsheet shows 15 digits, so 0.1 + 0.2 is 0.3 there, whatever it stores.
fn with_15_digits(number: f64) -> String {
    if number.fract() == 0.0 {
        return number.to_string();
    }
    format!("{number:.14e}").parse().unwrap_or(number).to_string()
}

/// Excel counts days, so a time without a date is a number below 1.
fn date_and_time(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        return clock(moment.as_f64() * SECONDS_A_DAY);
    }
    let (year, month, day, hours, minutes, seconds, milliseconds) = moment.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    match f64::from(hours) * 3600.0
        + f64::from(minutes) * 60.0
        + f64::from(seconds)
        + f64::from(milliseconds) / 1e3
    {
        0.0 => date,
        time => format!("{date} {}", clock(time)),
    }
}

/// `14:30:00`, with milliseconds if there are any. The hours of a duration go on beyond 23.
fn clock(seconds: f64) -> String {
    let (sign, total) = (if seconds < 0.0 { "-" } else { "" }, (seconds.abs() * 1e3).round() as u64);
    let whole = format!("{sign}{:02}:{:02}:{:02}", total / 3_600_000, total / 60_000 % 60, total / 1000 % 60);
    match total % 1000 {
        0 => whole,
        milliseconds => format!("{whole}.{milliseconds:03}"),
    }
}

/// The length of `PT14H30M00S`, which is how OpenDocument stores a time.
fn seconds_in(duration: &str) -> Option<f64> {
    let (hours, rest) = duration.strip_prefix("PT")?.strip_suffix('S')?.split_once('H')?;
    let (minutes, seconds) = rest.split_once('M')?;
    let [hours, minutes, seconds] = [hours, minutes, seconds].map(|part| part.parse::<f64>().ok());
    Some(hours? * 3600.0 + minutes? * 60.0 + seconds?)
}
