//! Vectorpack's solutions: the number of bins, then for each bin its number of items and the items.

use super::unverified::Placement;
use crate::error::{Result, bail, error};
use crate::packing::problem::limits::MAX_ITEMS;
use crate::wording::{counted, quoted};

pub(super) fn parse(text: &str, items: usize) -> Result<Placement> {
    let mut placement = Placement::default();
    for (line, content) in (1..).zip(text.lines()).filter(|(_, content)| !content.trim().is_empty()) {
        if placement.bins.len() > MAX_ITEMS as usize
            || content.split_whitespace().nth(MAX_ITEMS as usize + 1).is_some()
        {
            bail!(at line, "this lists more than the limit of {}", counted(MAX_ITEMS, "item"));
        }
        let numbers = content.split_whitespace().map(|field| {
            field.parse::<usize>().map_err(|_| {
                error!(at line, "{} is not a whole number; expected vecpack's JSON or CSV, or a solution of Vectorpack", quoted(field))
            })
        });

        // The first line has the number of bins. Each other line has a count, and then as many items.
        match (placement.claimed_bins, &numbers.collect::<Result<Vec<usize>>>()?[..]) {
            (None, &[bins]) => placement.claimed_bins = Some(bins),
            (Some(_), [count, members @ ..]) if *count == members.len() => {
                placement.bins.push(members.to_vec());
                placement.lines.push(line);
            }
            (Some(_), [count, members @ ..]) => {
                bail!(at line, "the bin declares {}, but lists {}", counted(count, "item"), members.len())
            }
            _ => bail!(at line, "expected the number of bins alone on the first line"),
        }
    }
    if placement.claimed_bins.is_none() {
        bail!("the file is empty");
    }

    // With its option --offset-item-ids, Vectorpack counts from 1.
    let listed = || placement.bins.iter().flatten();
    if listed().min() == Some(&1) && listed().max() == Some(&items) {
        placement.bins.iter_mut().flatten().for_each(|item| *item -= 1);
    }
    Ok(placement)
}
