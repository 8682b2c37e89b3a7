//! Other people's data: getting it at its pinned commit, and making sure that a folder still holds that.

mod fetch;
mod git;
mod receipt;

use std::path::{Path, PathBuf};

use crate::error::{Result, bail};
use crate::experiments::manifest::Source;
use crate::formats::syntax::yaml::Place;
use receipt::Receipt;

/// What to do about a source whose folder is missing, or holds something else.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    Fetch,
    Require,
    /// It may be missing, but not wrong.
    IfAtHand,
}

/// What is known of a source whose folder does not contradict its pin.
pub(super) enum Standing {
    /// It has the pinned files, and perhaps these too.
    Pinned { added: Vec<PathBuf> },
    /// Nothing tells where it came from.
    Unchecked,
}

/// Makes sure of a source, which is the folder `name` in the first of `roots` that has one. The last root is the data
/// folder.
pub(super) fn ensure(
    name: &str,
    (source, place): &(Source, Place),
    roots: &[PathBuf],
    need: Need,
) -> Result<Standing> {
    let (data, advice) = (&roots[roots.len() - 1], source.how_to_supply(name));
    let target = data.join(name);
    let fault: String = match roots.iter().map(|root| root.join(name)).find(|folder| fetch::has_files(folder))
    {
        None if need == Need::IfAtHand => return Ok(Standing::Unchecked),
        None => format!("{} is missing", target.display()),
        Some(folder) => match check(&folder, source) {
            Ok(standing) => return Ok(standing),
            // A folder beside the manifest is the user's own, and would hide a fetched one.
            Err(cause) if folder.canonicalize().ok() != target.canonicalize().ok() => {
                return Err(place.error(format!("{} {cause}\nMove it away, or {advice}.", folder.display())));
            }
            Err(cause) => format!("{} {cause}", folder.display()),
        },
    };
    if need != Need::Fetch {
        let option = if need == Need::IfAtHand { "run the manifest with --fetch" } else { "add --fetch" };
        return Err(place.error(format!("{fault}\nEither {option}, or {advice}.")));
    }
    fetch::fetch(source, &target, data).map_err(|cause| {
        place.error(format!("`{name}` could not be fetched: {cause}\nTo work offline, {advice}."))
    })?;
    Ok(Standing::Pinned { added: Vec::new() })
}

/// Fails with what is wrong with the folder.
fn check(folder: &Path, source: &Source) -> Result<Standing> {
    if let Some(receipt) = Receipt::read(folder) {
        return receipt.check(folder, source).map(|added| Standing::Pinned { added });
    }
    // A clone that the user or an earlier release made tells its commit itself.
    match git::commit_of_clone(folder) {
        Some(commit) if !commit.eq_ignore_ascii_case(&source.commit) => {
            bail!("is at commit {commit}, and not at the pinned one")
        }
        Some(_) if git::has_edits(folder) => bail!("lacks files of its commit, or they have been edited"),
        Some(_) => Ok(Standing::Pinned { added: git::added_files(folder) }),
        None => Ok(Standing::Unchecked),
    }
}
