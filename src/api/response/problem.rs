//! Errors as they are sent, and the one place where they become a response.

use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, RETRY_AFTER};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::compute::Failure;
use crate::engine::refusal::Refusal;
use crate::error::{Error, ErrorKind};
use crate::text::grouped;

pub const PROBLEM_JSON: &str = "application/problem+json";

/// The kind of error, for programs to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Code {
    Invalid,
    NotFound,
    MethodNotAllowed,
    TooLarge,
    Unsupported,
    Busy,
    Timeout,
    Internal,
}

/// An error, as RFC 9457 problem details.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`: `code` tells the kinds apart.
    r#type: &'static str,
    /// The name of the HTTP status.
    title: &'static str,
    /// The HTTP status.
    #[schema(value_type = u64)]
    pub status: u16,
    /// What is wrong, and what to send instead. Input that could not be read is quoted as it arrived.
    detail: String,
    code: Code,
    /// The parameter at fault, where there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    field: Option<String>,
}

impl Problem {
    pub fn new(status: StatusCode, code: Code, detail: impl Into<String>) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        Self { r#type: "about:blank", title, status: status.as_u16(), detail: detail.into(), code, field: None }
    }

    /// A 400 without a `field`, for a fault that lies in no single parameter.
    pub fn malformed(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, Code::Invalid, detail)
    }

    pub fn body_too_large(limit: usize) -> Self {
        let detail = format!("The maximum is {} bytes in a body. Send less.", grouped(limit as u64));
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, Code::TooLarge, detail)
    }

    pub fn text_too_large(limit: usize) -> Self {
        let detail = format!("The maximum is {} bytes in a body, counted as UTF-8. Send less.", grouped(limit as u64));
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, Code::TooLarge, detail)
    }

    pub fn batch_too_large(limit: usize) -> Self {
        let limit = grouped(limit as u64);
        let detail = format!("The maximum is {limit} bytes in the answer to a batch. Send this request on its own.");
        Self { field: Some("requests".into()), ..Self::new(StatusCode::UNPROCESSABLE_ENTITY, Code::TooLarge, detail) }
    }

    pub fn status_code(&self) -> StatusCode {
        StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    pub fn body_too_slow() -> Self {
        Self::new(StatusCode::REQUEST_TIMEOUT, Code::Timeout, "The body did not arrive in time. Send it all at once.")
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let (status, code) = match error.kind() {
            ErrorKind::Invalid => (StatusCode::BAD_REQUEST, Code::Invalid),
            ErrorKind::TooLarge => (StatusCode::UNPROCESSABLE_ENTITY, Code::TooLarge),
            ErrorKind::Unsupported => (StatusCode::UNPROCESSABLE_ENTITY, Code::Unsupported),
            ErrorKind::Internal => {
                tracing::error!(%error, "fault");
                (StatusCode::INTERNAL_SERVER_ERROR, Code::Internal)
            }
        };
        Self { field: error.field().map(str::to_owned), ..Self::new(status, code, error.to_string()) }
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        let busy =
            |why| Self::new(StatusCode::SERVICE_UNAVAILABLE, Code::Busy, format!("{why}. Try again in a few seconds."));
        match failure {
            Failure::Refused(Refusal::Cancelled) => {
                let detail = "The answer was not ready by the deadline. Try again later, or ask for less.";
                Self::new(StatusCode::SERVICE_UNAVAILABLE, Code::Timeout, detail)
            }
            Failure::Refused(refusal) => Error::from(refusal).into(),
            Failure::QueueFull => busy("Every worker is computing and the queue is full"),
            Failure::MemoryPoolFull => busy("The memory for large requests and answers is in use"),
            Failure::Crashed => {
                let detail = "This is a bug in the service. Please report it, with the request that you sent.";
                Self::new(StatusCode::INTERNAL_SERVER_ERROR, Code::Internal, detail)
            }
        }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = self.status_code();
        let headers = [(CONTENT_TYPE, PROBLEM_JSON), (CACHE_CONTROL, "no-store")];
        let mut response = (status, headers, serde_json::to_vec(&self).unwrap_or_default()).into_response();
        if status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(RETRY_AFTER, HeaderValue::from_static("2"));
        }
        // The log and the metrics read the code from this extension.
        response.extensions_mut().insert(self.code);
        response
    }
}
