//! The sentence on a cell that is beyond chance.

use serde::Serialize;

use super::definition::{PrintedCell, Remark};
use super::likeness::Likeness;
use super::line::{Entry, Origin};

/// A printed cell from which one of ours differs by more than chance.
#[derive(Serialize)]
pub(super) struct Difference {
    place: String,
    text: String,
}

impl Difference {
    pub(super) fn of(
        remarks: &[Remark],
        place: [&String; 2],
        printed: &PrintedCell,
        entries: Vec<(Origin, &Entry)>,
    ) -> Option<Self> {
        let findings = entries.iter().filter_map(|&(origin, entry)| {
            let Some(Likeness::Different(missed)) = &entry.likeness else { return None };
            let whose = match origin {
                Origin::Logs => return None,
                Origin::Theirs => "Their",
                Origin::Fresh => "Fresh",
            };
            let chance = if missed.is_empty() {
                String::new()
            } else {
                format!(", and chance allows {}", missed.join(" and "))
            };
            Some(format!(" {whose} instances give {}{chance}.", entry.text))
        });
        let findings: String = Some(findings.collect()).filter(|findings: &String| !findings.is_empty())?;

        let logs = entries.iter().find(|(origin, _)| *origin == Origin::Logs);
        let logs = logs.map_or_else(String::new, |(_, entry)| format!(" Their logs give {}.", entry.text));
        let remarks =
            remarks.iter().filter(|remark| remark.cells.iter().any(|cell| cell.each_ref() == place));
        let remarks: String = remarks.map(|remark| format!(" {}", remark.text)).collect();
        Some(Self {
            place: format!("{}; {}", place[0], place[1]),
            text: format!("The paper prints {}.{findings}{logs}{remarks}", printed.shown()),
        })
    }
}
