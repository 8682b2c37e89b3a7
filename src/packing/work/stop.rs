//! Asking a computation on another thread to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::Error;

/// A flag that long loops look at every few milliseconds. All clones share it.
#[derive(Debug, Clone)]
pub(crate) struct StopSignal(Option<Arc<AtomicBool>>);

/// The error of a step that gave up, because the signal was raised or its budget was spent.
#[derive(Debug)]
pub(crate) struct Stopped;

/// Why a run has no packing.
#[derive(Debug)]
pub(crate) enum Unfinished {
    Stopped,
    /// Its formula gave something that is not a number.
    Failed(Error),
}

impl From<Stopped> for Unfinished {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<Error> for Unfinished {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl StopSignal {
    /// A signal that cannot be raised.
    pub(crate) const NEVER: Self = Self(None);

    pub(crate) fn new() -> Self {
        Self(Some(Arc::default()))
    }

    pub(crate) fn raise(&self) {
        self.0.iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    #[inline]
    pub(crate) fn is_raised(&self) -> bool {
        self.0.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Lets a step leave with `?` once the signal is raised.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Stopped> {
        if self.is_raised() { Err(Stopped) } else { Ok(()) }
    }
}
