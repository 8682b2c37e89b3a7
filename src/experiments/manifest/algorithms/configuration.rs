//! What an experiment runs on each instance, and how often or for how long.

use std::sync::Arc;
use std::time::Duration;

use super::program::Program;
use crate::Algorithm;

/// One of our algorithms with its parameters, or an external program.
#[derive(Debug, Clone)]
pub(crate) enum Method {
    Own(Algorithm),
    External(Arc<Program>),
}

#[derive(Debug, Clone)]
pub(crate) struct Configuration {
    pub(crate) method: Method,
    pub(super) spec: String,
    pub(crate) runs: u64,
    /// If there is one, a run is the best packing that the algorithm finds in this time.
    pub(crate) time_limit: Option<Duration>,
}

impl Method {
    pub(crate) fn spec(&self) -> &str {
        match self {
            Self::Own(algorithm) => algorithm.spec(),
            Self::External(program) => &program.spec,
        }
    }

    pub(crate) fn program(&self) -> Option<&Program> {
        if let Self::External(program) = self { Some(program) } else { None }
    }

    pub(super) fn is_randomised(&self) -> bool {
        match self {
            Self::Own(algorithm) => algorithm.is_randomised(),
            Self::External(program) => program.is_randomised,
        }
    }
}

impl Configuration {
    /// Its name in outcome files. That is the method's spec, to which a budget may add `@50runs` or `@2s`.
    pub(crate) fn spec(&self) -> &str {
        &self.spec
    }

    pub(crate) fn is_randomised(&self) -> bool {
        self.method.is_randomised()
    }

    pub(crate) fn is_anytime(&self) -> bool {
        matches!(&self.method, Method::Own(algorithm) if algorithm.is_anytime())
    }

    /// Whether a single run is worth a thread and a line in the journal.
    pub(crate) fn is_slow(&self) -> bool {
        self.is_anytime() || self.time_limit.is_some() || self.method.program().is_some()
    }
}
