//! From an admitted request to its response, by way of the cache and the workers.

use std::convert::Infallible;
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::http::request::Parts;
use axum::http::{HeaderName, HeaderValue, Method, Uri};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use super::response::{CSV_SUFFIX, Format, Listing, Problem, body, json, list};
use crate::compute::{Answer, Compute, Job, Key, RequestKey, Source, Work};
use crate::engine::context::Context;
use crate::engine::cost::Load;
use crate::engine::question::Admitted;
use crate::engine::refusal::Refusal;

const CACHE_STATUS: HeaderName = HeaderName::from_static("cache-status");

/// A day, and not for ever, so that a corrected result reaches everyone.
const KEEP: HeaderValue = HeaderValue::from_static("public, max-age=86400");

/// What the handlers share.
pub struct Service {
    pub compute: Arc<Compute>,
    pub most_body_bytes: usize,
    pub body_timeout: Duration,
}

/// An admitted question, with an answer of type `T`. The route and the request, with its defaults filled in, are its
/// key in the cache.
pub struct Task<T> {
    request: RequestKey,
    load: Load,
    work: Work,
    answer_type: PhantomData<T>,
}

impl<T: Serialize + 'static> Task<T> {
    /// The answer is written as JSON, after the members of the `request`.
    pub fn new<R: Serialize + Hash + Eq + Send + Sync + 'static>(request: R, question: Admitted<T>) -> Self {
        Self::written(request, question, |request, answer, _| json(request, &answer))
    }

    /// The same for a list, which may be wanted as CSV.
    pub fn list<R: Serialize + Hash + Eq + Send + Sync + 'static>(
        format: Format,
        request: R,
        question: Admitted<T>,
    ) -> Self
    where
        T: Listing,
    {
        Self::written(request, question, move |request, answer, context| list(format, request, answer, context))
    }

    fn written<R: Hash + Eq + Send + Sync + 'static>(
        request: R,
        question: Admitted<T>,
        write: impl FnOnce(&R, T, &Context) -> serde_json::Result<Answer> + Send + 'static,
    ) -> Self {
        let request = Arc::new(request);
        let key = RequestKey::new(request.clone());
        let load = question.load;
        let work = move |context: &Context| {
            let answer = write(&request, question.answer(context)?, context);
            answer.map_err(|_| Refusal::Internal("an answer cannot be written"))
        };
        Self { request: key, load, work: Box::new(work), answer_type: PhantomData }
    }
}

/// An answer of type `T` as the cache holds it, with its caching headers.
pub struct Cached<T>(Response, PhantomData<T>);

impl<T> IntoResponse for Cached<T> {
    fn into_response(self) -> Response {
        self.0
    }
}

/// Marks a request that is one of a batch.
#[derive(Clone)]
pub struct InBatch;

/// Extracts what is needed to answer a request.
pub struct Call {
    compute: Arc<Compute>,
    uri: Uri,
    /// None for a POST and in a batch, whose answers clients do not keep.
    known: Option<body::KnownTags>,
    is_in_batch: bool,
}

impl FromRequestParts<Arc<Service>> for Call {
    type Rejection = Infallible;

    async fn from_request_parts(head: &mut Parts, service: &Arc<Service>) -> Result<Self, Infallible> {
        let is_in_batch = head.extensions.get::<InBatch>().is_some();
        let known = (head.method != Method::POST && !is_in_batch).then(|| body::KnownTags::of(&head.headers));
        Ok(Self { compute: service.compute.clone(), uri: head.uri.clone(), known, is_in_batch })
    }
}

impl Call {
    pub async fn answer<T>(self, Task { request, load, work, answer_type }: Task<T>) -> Result<Cached<T>, Problem> {
        // A download is its list with `format=csv`, and shares that entry.
        let job = Job { key: Key::new(self.uri.path().trim_end_matches(CSV_SUFFIX), request), load, work };
        Ok(Cached(self.respond(job).await?, answer_type))
    }

    async fn respond(self, mut job: Job) -> Result<Response, Problem> {
        // A batch holds one worker at most.
        if self.is_in_batch && matches!(job.load, Load::Helped(_)) {
            job.load = Load::Heavy;
        }
        let (answer, source) = self.compute.answer(job).await?;
        // A batch copies the bytes at once, and counts its copy.
        let content = || Ok(if self.is_in_batch { answer.bytes() } else { answer.send(&self.compute.transit)? });
        let (mut response, cache_control) = match self.known {
            Some(known) => (known.reply(answer.fingerprint, content)?, KEEP),
            None => (body::bytes(content()?), const { HeaderValue::from_static("no-store") }),
        };
        let status = match source {
            Source::Cache => const { HeaderValue::from_static("maitre; hit") },
            Source::Computed => const { HeaderValue::from_static("maitre; fwd=miss") },
            Source::Shared => const { HeaderValue::from_static("maitre; fwd=miss; collapsed") },
        };
        let headers = response.headers_mut();
        headers.insert(CONTENT_TYPE, HeaderValue::from_static(answer.media_type));
        headers.insert(CACHE_CONTROL, cache_control);
        headers.insert(CACHE_STATUS, status);
        Ok(response)
    }
}
