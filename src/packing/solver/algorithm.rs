//! An algorithm with its parameters, and the specs that name it: `name` or `name:key=value,key=value`.

use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use super::registry::REGISTRY;
use super::search::{EFFORT, SEARCH};
use crate::error::{Error, Result, bail, error};
use crate::packing::heuristics::classic::vectorpack_names;
use crate::packing::heuristics::engine::Workspace;
use crate::packing::heuristics::{AlgorithmDefinition, BadSetting, Control, Run, Settings};
use crate::packing::random::Stream;
use crate::packing::work::Unfinished;
use crate::wording::{listed, quoted, split_outside_formulas};

/// An algorithm with its parameters chosen. It is parsed from a spec, such as `dotp:k=2,ties=product`.
/// A classic heuristic also goes by its name in Vectorpack, such as `BCS-DP1-Avg-Dyn`.
///
/// It is displayed as its canonical spec, which is the same for all ways of writing it. The default is `search`.
///
/// ```
/// use vecpack::Algorithm;
///
/// let algorithm: Algorithm = "ffd-bg: box=6".parse()?;
/// assert_eq!(algorithm.to_string(), "ffd-bg:groups=4,box=6");
/// assert!(algorithm.is_randomised());
/// assert!("ffd-bg:box=0".parse::<Algorithm>().is_err());
///
/// // A formula may stand in place of a weight or a score. Any other key is one of its constants.
/// let own: Algorithm = r#"ffd:weight="sum(s ^ p)", p=1.50"#.parse()?;
/// assert_eq!(own.to_string(), r#"ffd:weight="sum(s^p)",centric=item,p=1.5"#);
/// # Ok::<(), vecpack::Error>(())
/// ```
#[derive(Clone)]
pub struct Algorithm {
    definition: &'static AlgorithmDefinition,
    settings: Settings,
    canonical_spec: String,
    is_randomised: bool,
}

impl Algorithm {
    /// The algorithm called `name`. The parameters that are not among `given` keep their defaults. A key that it does
    /// not [take](Self::check_takes) is passed over, because in a grid it may be the constant of another formula.
    ///
    /// `locate` may add to an error where the setting at a position was written.
    pub(crate) fn new(
        name: &str,
        given: &[(&str, &str)],
        locate: impl Fn(Option<usize>, Error) -> Error,
    ) -> Result<Self> {
        // A Vectorpack name stands for a family with some of its parameters set.
        let spec = vectorpack_names::spec_of(name);
        let (name, implied) = spec.as_deref().map_or(Ok((name, Vec::new())), Self::parts_of)?;
        let definition = find(name).map_err(|error| locate(None, error))?;

        let settings = Settings::defaults(definition.all_parameters())
            .with(definition.name, &[&implied, given].concat())
            .map_err(|BadSetting { position, error }| locate(position.checked_sub(implied.len()), error))?;
        Ok(Self::with_settings(definition, settings))
    }

    /// Refuses a key that is neither one of its parameters nor a constant of its formulas.
    pub(crate) fn check_takes(&self, key: &str) -> Result<()> {
        if self.settings.takes(key) {
            return Ok(());
        }
        let known = listed(self.definition.all_parameters().map(|parameter| parameter.declaration().name));
        let or_constant =
            if self.settings.formulas().count() > 0 { ", or a name in its formula" } else { "" };
        bail!(
            "`{}` has no parameter {}; expected one of {known}{or_constant}",
            self.definition.name,
            quoted(key)
        )
    }

    /// The name in a spec, and each key with its value, which has lost its quotes. None of them is checked yet.
    pub(crate) fn parts_of(spec: &str) -> Result<(&str, Vec<(&str, &str)>)> {
        let Some((name, settings)) = spec.split_once(':') else { return Ok((spec.trim(), Vec::new())) };
        let settings = split_outside_formulas(settings, ',').map(|setting| {
            let Some((key, value)) = setting.split_once('=') else {
                bail!("expected key=value in {}, found {}", quoted(spec), quoted(setting))
            };
            let unquoted = |quote: char| value.trim().strip_prefix(quote)?.strip_suffix(quote);
            match unquoted('"').or(unquoted('\'')) {
                None if value.contains('"') => {
                    bail!("the quotes must enclose the whole value in {}", quoted(setting))
                }
                inner => Ok((key.trim(), inner.unwrap_or(value).trim())),
            }
        });
        Ok((name.trim(), settings.collect::<Result<_>>()?))
    }

    fn with_settings(definition: &'static AlgorithmDefinition, settings: Settings) -> Self {
        Self {
            definition,
            canonical_spec: written_spec(definition.name, &settings.written()),
            is_randomised: definition.is_randomised || settings.are_random(),
            settings,
        }
    }

    /// Its name without the parameters.
    #[cfg(feature = "cli")]
    pub(crate) fn name(&self) -> &'static str {
        self.definition.name
    }

    /// Whether the result depends on the seed and on the number of the run.
    pub fn is_randomised(&self) -> bool {
        self.is_randomised
    }

    /// Whether it goes on improving its packing for as long as its effort or its time lasts.
    pub(crate) fn is_anytime(&self) -> bool {
        self.definition.name == SEARCH.name
    }

    /// The same algorithm with another effort, if it has one.
    pub(crate) fn with_effort(&self, effort: u32) -> Self {
        let mut settings = self.settings.clone();
        if self.is_anytime() {
            settings.set_count(&EFFORT, effort);
        }
        Self::with_settings(self.definition, settings)
    }

    /// The effort of an anytime algorithm.
    pub(super) fn effort(&self) -> u64 {
        self.settings.count(&EFFORT) as u64
    }

    pub(crate) fn spec(&self) -> &str {
        &self.canonical_spec
    }

    /// The spec to show for a run that goes by the clock, on which the effort has no bearing.
    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn spec_without_effort(&self) -> String {
        use crate::packing::heuristics::Parameter;

        let mut others = self.settings.written();
        others.retain(|setting| !self.is_anytime() || !setting.starts_with(EFFORT.declaration().name));
        written_spec(self.definition.name, &others)
    }

    /// Packs all items of the workspace anew. The result is not verified yet.
    pub(super) fn run(
        &self,
        workspace: &mut Workspace<'_>,
        stream: &mut Stream,
        control: Control<'_>,
    ) -> Result<(), Unfinished> {
        workspace.start_run(self.settings.ties(), stream);
        (self.definition.pack)(Run { settings: &self.settings, workspace, stream, control })
    }
}

fn find(name: &str) -> Result<&'static AlgorithmDefinition> {
    REGISTRY.iter().copied().find(|definition| definition.name.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let known = listed(REGISTRY.iter().map(|definition| definition.name));
        error!(
            "unknown algorithm {}; expected one of {known}, or a Vectorpack name such as BCS-DP1-Avg-Dyn",
            quoted(name)
        )
    })
}

fn written_spec(name: &str, settings: &[String]) -> String {
    if settings.is_empty() { name.to_owned() } else { format!("{name}:{}", settings.join(",")) }
}

impl Default for Algorithm {
    fn default() -> Self {
        Self::with_settings(&SEARCH, Settings::defaults(SEARCH.all_parameters()))
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(spec: &str) -> Result<Self> {
        let (name, settings) = Self::parts_of(spec)?;
        let algorithm = Self::new(name, &settings, |_, error| error)?;
        settings.iter().try_for_each(|(key, _)| algorithm.check_takes(key)).map(|()| algorithm)
    }
}

impl Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.canonical_spec)
    }
}

impl Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Algorithm").field(&self.canonical_spec).finish()
    }
}

impl PartialEq for Algorithm {
    fn eq(&self, other: &Self) -> bool {
        self.canonical_spec == other.canonical_spec
    }
}

impl Eq for Algorithm {}
