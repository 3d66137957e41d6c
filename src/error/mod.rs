//! Why a question gets no answer, in words. The library returns this, and the service sends it as a problem.

mod caller;
mod refusal;
mod state;
pub mod value;

use std::fmt;

pub use caller::Caller;

/// Why a question gets no answer.
///
/// Its text says what is wrong and what to ask instead. The wording may change, so a program should act on
/// [`kind`](Self::kind) and [`field`](Self::field).
///
/// ```
/// use maitre::{Dinner, ErrorKind, Table};
///
/// let error = Dinner::new(Table::Circle, 1000)?.with_diners(500)?.expectation().unwrap_err();
/// assert_eq!((error.kind(), error.field()), (ErrorKind::TooLarge, Some("diners")));
/// # Ok::<(), maitre::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    field: Option<String>,
    message: String,
}

/// The kind of an [`Error`], for programs to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is malformed, out of range or impossible.
    Invalid,
    /// The question exceeds a maximum size.
    TooLarge,
    /// The question is not offered for this dinner.
    Unsupported,
    /// A bug in this crate.
    Internal,
}

impl Error {
    /// The kind of error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the argument or the setting at fault, such as `n`, `diners`, `exact` or `strategy`. A value that
    /// cannot be read is named by its type, such as `chance`. Only an [`ErrorKind::Internal`] has none.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    pub(crate) fn invalid(field: &str, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Invalid, field: Some(field.into()), message: message.into() }
    }

    pub(crate) fn missing(field: &str, example: &str) -> Self {
        Self::invalid(field, format!("`{field}` is required. Send it, as in {example}"))
    }

    fn too_large(field: &str, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::TooLarge, ..Self::invalid(field, message) }
    }

    pub(crate) fn unsupported(field: &str, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Unsupported, ..Self::invalid(field, message) }
    }

    pub(crate) fn internal(fault: &str) -> Self {
        let message = format!("This is a bug in maitre: {fault}. Please report it, with what you asked.");
        Self { kind: ErrorKind::Internal, field: None, message }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
