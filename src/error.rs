//! The one error type: a cause, and where it was found.

use std::fmt::{self, Display};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, with the file and the line if there are any.
///
/// ```
/// use vecpack::ErrorKind;
/// use vecpack::formats::{ReadOptions, parse};
///
/// let error = parse(b"2\n10\n5\nfive\n", &ReadOptions::default()).unwrap_err();
/// assert_eq!((error.kind(), error.line()), (ErrorKind::BadInput, Some(4)));
/// assert!(error.to_string().starts_with("line 4: "));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    /// The position of the item that it is about, and its name if that is known.
    item: Option<Box<(usize, Option<String>)>>,
    cause: String,
}

/// The broad reason for an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, argument or value cannot be used.
    BadInput,
    /// The input was understood, but a check on it failed, such as the verifier's.
    FailedCheck,
}

impl Error {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self { kind: ErrorKind::BadInput, file: None, line: None, item: None, cause: cause.to_string() }
    }

    pub(crate) fn failed_check(cause: impl Display) -> Self {
        Self { kind: ErrorKind::FailedCheck, ..Self::new(cause) }
    }

    /// Names the line, unless a more precise caller already has.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        if self.file.is_none() {
            self.line.get_or_insert(line);
        }
        self
    }

    /// For an error whose line is not one of the user's file.
    pub(crate) fn without_line(self) -> Self {
        Self { line: None, ..self }
    }

    /// Makes the line count from the top of the file, for an error in a part that starts on `first_line`.
    pub(crate) fn in_part_from(mut self, first_line: usize) -> Self {
        self.line = Some(first_line + self.line.map_or(0, |line| line - 1));
        self
    }

    pub(crate) fn of_item(self, item: usize) -> Self {
        Self { item: Some(Box::new((item, None))), ..self }
    }

    /// Adds the quoted name of its item, which the solver does not know.
    #[cfg(any(feature = "cli", feature = "python"))]
    pub(crate) fn with_item_name(mut self, name_of: impl Fn(usize) -> Option<String>) -> Self {
        if let Some((item, name)) = self.item.as_deref_mut() {
            *name = name_of(*item);
        }
        self
    }

    /// Says what the cause is about, such as a sheet or an object.
    pub(crate) fn about(mut self, subject: impl Display) -> Self {
        self.cause = format!("{subject}: {}", self.cause);
        self
    }

    /// Adds another error, which names its own place, on the next line.
    pub(crate) fn followed_by(mut self, next: &Self) -> Self {
        self.cause = format!("{}\n{next}", self.cause);
        self
    }

    /// Whether it is known which file the error is in.
    pub(crate) fn has_file(&self) -> bool {
        self.file.is_some()
    }

    /// Names the file, unless a more precise caller already has.
    pub(crate) fn in_file(mut self, file: impl Display) -> Self {
        self.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// The broad reason.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line of the input at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        match self.item.as_deref() {
            Some((item, Some(name))) => write!(f, "item {item} ({name}): ")?,
            Some((item, None)) => write!(f, "item {item}, counted from 0: ")?,
            None => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// A bad-input [`Error`] from a format string, optionally `at` a line.
macro_rules! error {
    (at $line:expr, $($cause:tt)+) => { $crate::Error::new(format!($($cause)+)).at_line($line) };
    ($($cause:tt)+) => { $crate::Error::new(format!($($cause)+)) };
}

/// Returns early with [`error!`].
macro_rules! bail {
    ($($arguments:tt)+) => { return Err($crate::error::error!($($arguments)+)) };
}

pub(crate) use {bail, error};
