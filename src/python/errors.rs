//! Our errors as Python exceptions.

use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, create_exception};

use crate::{Error, ErrorKind};

create_exception!(vecpack, VecpackError, PyValueError, "The base of vecpack's own exceptions.");
create_exception!(vecpack, InputError, VecpackError, "An item, a file or an argument cannot be used.");
create_exception!(vecpack, VerificationError, VecpackError, "A packing or a certificate is not valid.");

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::BadInput => InputError::new_err(error.to_string()),
            ErrorKind::FailedCheck => VerificationError::new_err(error.to_string()),
        }
    }
}
