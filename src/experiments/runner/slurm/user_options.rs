//! A user's own options for `sbatch`. Two of them cannot simply go to both jobs.

use crate::error::{Result, bail};

#[derive(Default)]
pub(crate) struct UserOptions {
    pub(super) for_both: Vec<String>,
    /// This applies to the job that runs first. The merge must wait for the shards, whatever else is asked.
    pub(super) dependency: Option<String>,
    /// The most shards that may run at once.
    pub(super) throttle: Option<u64>,
}

impl UserOptions {
    pub(crate) fn new(options: impl IntoIterator<Item = String>, throttle: Option<u64>) -> Result<Self> {
        let mut sorted = Self { throttle, ..Self::default() };
        let mut options = options.into_iter();
        while let Some(option) = options.next() {
            if let Some(value) = value_of(&option, ("-d", "--dep", "--dependency"), &mut options) {
                sorted.dependency = Some(format!("--dependency={value}"));
            } else if let Some(value) = value_of(&option, ("-a", "--ar", "--array"), &mut options) {
                // The indices are the missing shards, so only the `%N` can be taken over.
                let Some(most) = value.split_once('%').and_then(|(_, most)| most.parse().ok()) else {
                    bail!(
                        "vecpack sets sbatch's --array itself; use --shards for its size, and --max-running to throttle it"
                    );
                };
                sorted.throttle.get_or_insert(most);
            } else {
                sorted.for_both.push(option);
            }
        }
        Ok(sorted)
    }
}

/// The value, if this is a certain option in any way that sbatch reads it: `-dX`, `-d X`, `--dependency=X`
/// or `--dependency X`, with the long name cut down as far as `shortest`.
fn value_of(
    option: &str,
    (letter, shortest, whole): (&str, &str, &str),
    later: &mut impl Iterator<Item = String>,
) -> Option<String> {
    let (name, value) = option.split_once('=').unwrap_or((option, ""));
    let attached = if name.starts_with(shortest) && whole.starts_with(name) {
        value
    } else {
        option.strip_prefix(letter)?
    };
    if attached.is_empty() { later.next() } else { Some(attached.to_owned()) }
}
