//! `vecpack._native`, the Rust half of the Python package. `python/vecpack/_native.pyi` describes it.
//!
//! The Python half writes lists and data frames out as JSON records, so they go through the same readers as files do.
//! Nothing here or there has a rule of its own about packing.

mod errors;
mod generators;
mod interruptible;
mod packing;
mod problem;
mod read_options;
mod solving;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::errors::{InputError, VecpackError, VerificationError};
    #[pymodule_export]
    use super::generators::{Distribution, Generator, ItemClass, sample};
    #[pymodule_export]
    use super::packing::Packing;
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::solving::{bounds, seconds, solve};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
