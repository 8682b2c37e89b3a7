//! An algorithm with its parameters, and the specs that name it: `name` or `name:key=value,key=value`.

use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use super::registry::REGISTRY;
use super::search::{EFFORT, SEARCH};
use crate::error::{Error, Result, bail, error};
use crate::packing::heuristics::classic::vectorpack_names;
use crate::packing::heuristics::engine::Workspace;
use crate::packing::heuristics::{AlgorithmDefinition, Control, Parameter, Run, Settings};
use crate::packing::random::Stream;
use crate::packing::work::Stopped;
use crate::wording::{listed, quoted};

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
    /// The algorithm called `name`. The parameters that are not among `given` keep their defaults.
    pub(crate) fn new<'a>(name: &str, given: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        // A Vectorpack name stands for a family with some of its parameters set.
        let spec = vectorpack_names::spec_of(name);
        let (name, implied) = spec.as_deref().map_or(Ok((name, Vec::new())), Self::parts_of)?;
        let given: Vec<(&str, &str)> = given.into_iter().collect();

        let definition = find(name)?;
        let name = definition.name;
        let name_of = |parameter: &dyn Parameter| parameter.declaration().name;

        let mut settings = Settings::defaults(definition.all_parameters());
        let mut seen: Vec<&str> = Vec::new();
        for (key, text) in [implied, given].concat() {
            let Some(parameter) =
                definition.all_parameters().find(|&it| name_of(it).eq_ignore_ascii_case(key))
            else {
                let known = listed(definition.all_parameters().map(name_of));
                bail!("`{name}` has no parameter {}; expected one of {known}", quoted(key));
            };
            settings.set_code(parameter, parameter.parse(text)?);
            if seen.contains(&name_of(parameter)) {
                bail!("`{}` of `{name}` is given twice", name_of(parameter));
            }
            seen.push(name_of(parameter));
        }
        Ok(Self::with_settings(definition, settings))
    }

    /// The name in a spec, and each key with its value. None of them is checked yet.
    pub(crate) fn parts_of(spec: &str) -> Result<(&str, Vec<(&str, &str)>)> {
        let Some((name, settings)) = spec.split_once(':') else { return Ok((spec.trim(), Vec::new())) };
        let settings = settings.split(',').map(|setting| match setting.split_once('=') {
            Some((key, value)) => Ok((key.trim(), value.trim())),
            None => Err(error!("expected key=value in {}, found {}", quoted(spec), quoted(setting))),
        });
        Ok((name.trim(), settings.collect::<Result<_>>()?))
    }

    fn with_settings(definition: &'static AlgorithmDefinition, settings: Settings) -> Self {
        let has_random_choice = definition.all_parameters().any(|it| it.is_random(settings.code(it)));
        Self {
            definition,
            canonical_spec: written_spec(definition.name, definition.all_parameters(), &settings),
            is_randomised: definition.is_randomised || has_random_choice,
            settings,
        }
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
            settings.set_code(&EFFORT, effort);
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
        let others =
            self.definition.all_parameters().filter(|it| it.declaration().name != EFFORT.declaration().name);
        written_spec(self.definition.name, others, &self.settings)
    }

    /// Packs all items of the workspace anew. The result is not verified yet.
    pub(super) fn run(
        &self,
        workspace: &mut Workspace<'_>,
        stream: &mut Stream,
        control: Control<'_>,
    ) -> Result<(), Stopped> {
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

fn written_spec(
    name: &str,
    parameters: impl Iterator<Item = &'static dyn Parameter>,
    settings: &Settings,
) -> String {
    let is_written = |parameter: &&dyn Parameter| {
        let declaration = parameter.declaration();
        declaration.is_always_written || settings.code(*parameter) != declaration.default_code
    };
    let written: Vec<String> =
        parameters.filter(is_written).map(|it| it.written(settings.code(it))).collect();
    if written.is_empty() { name.to_owned() } else { format!("{name}:{}", written.join(",")) }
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
        Self::new(name, settings)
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
