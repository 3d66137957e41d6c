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
use crate::error::Error;

const CACHE_STATUS: HeaderName = HeaderName::from_static("cache-status");

/// A day, and not for ever, so that a corrected result reaches everyone.
const CACHE_FOR_A_DAY: HeaderValue = HeaderValue::from_static("public, max-age=86400");

/// What the handlers share.
pub struct Service {
    pub compute: Arc<Compute>,
    pub max_body_bytes: usize,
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
        Self::with_writer(request, question, json)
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
        Self::with_writer(request, question, move |request, answer| list(format, request, answer))
    }

    fn with_writer<R: Hash + Eq + Send + Sync + 'static>(
        request: R,
        question: Admitted<T>,
        write: impl FnOnce(&R, &T) -> serde_json::Result<Answer> + Send + 'static,
    ) -> Self {
        let request = Arc::new(request);
        let key = RequestKey::new(request.clone());
        let load = question.load;
        let work = move |context: &Context| {
            let answer = write(&request, &question.answer(context)?);
            answer.map_err(|_| Refusal::Internal("an answer cannot be written"))
        };
        Self { request: key, load, work: Box::new(work), answer_type: PhantomData }
    }
}

/// An answer of type `T` as the cache holds it, with its caching headers.
pub struct Cached<T>(Response, PhantomData<T>);

impl<T> Cached<T> {
    /// Has clients check their copy before each use. It is for an answer that describes the release.
    pub fn always_revalidated(mut self) -> Self {
        self.0.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-cache"));
        self
    }
}

impl<T> IntoResponse for Cached<T> {
    fn into_response(self) -> Response {
        self.0
    }
}

/// Marks a request that is one of a batch. Its response brings back its [`Load`] as an extension.
#[derive(Clone, Default)]
pub struct InBatch {
    /// Once an answer has found no room: the least load that is no longer computed, and the refusal that it gets.
    cutoff: Option<(Load, Problem)>,
}

impl InBatch {
    /// Sizes are known only after the work. So when an answer of this `load` had no room, work that costs as much is
    /// not begun any more: it would probably be wasted, and would push useful answers out of the cache.
    pub fn cut_off(&mut self, load: Load, refusal: Problem) {
        let load = load.max(Load::Light);
        if self.cutoff.as_ref().is_none_or(|(earlier, _)| load < *earlier) {
            self.cutoff = Some((load, refusal));
        }
    }
}

/// Extracts what is needed to answer a request.
pub struct Call {
    compute: Arc<Compute>,
    uri: Uri,
    /// None for a POST, whose answer clients do not keep.
    etags: Option<body::ClientEtags>,
    batch: Option<InBatch>,
}

impl FromRequestParts<Arc<Service>> for Call {
    type Rejection = Infallible;

    async fn from_request_parts(head: &mut Parts, service: &Arc<Service>) -> Result<Self, Infallible> {
        let batch = head.extensions.remove();
        let etags = (head.method != Method::POST).then(|| body::ClientEtags::of(&head.headers));
        Ok(Self { compute: service.compute.clone(), uri: head.uri.clone(), etags, batch })
    }
}

impl Call {
    pub async fn answer<T>(self, Task { request, load, work, answer_type }: Task<T>) -> Result<Cached<T>, Problem> {
        // A download is its list with `format=csv`, and shares that entry.
        let job = Job { key: Key::new(self.uri.path().trim_end_matches(CSV_SUFFIX), request), load, work };
        let response = match &self.batch {
            Some(batch) => self.respond_in_batch(job, batch).await,
            None => self.respond(job).await,
        };
        Ok(Cached(response?, answer_type))
    }

    /// For a `task` that a worker must prepare first. That and the answer share one deadline.
    pub async fn answer_when_ready<T>(
        self,
        task: impl Future<Output = Result<Task<T>, Problem>>,
    ) -> Result<Cached<T>, Problem> {
        let compute = self.compute.clone();
        compute.pool.with_deadline(async { self.answer(task.await?).await }).await?
    }

    /// For a request that takes milliseconds to `admit` or refuse, which is too long for an async thread.
    pub async fn admit_on_a_worker<T: Send + 'static>(
        self,
        admit: impl FnOnce() -> Result<Task<T>, Error> + Send + 'static,
    ) -> Result<Cached<T>, Problem> {
        let compute = self.compute.clone();
        self.answer_when_ready(async { Ok(compute.pool.run(Load::Light, |_| Ok(admit())).await??) }).await
    }

    async fn respond_in_batch(&self, job: Job, batch: &InBatch) -> Result<Response, Problem> {
        // A batch holds one worker at most.
        let load = job.load.min(Load::Heavy);
        if let Some((cutoff, refusal)) = &batch.cutoff
            && load >= *cutoff
            && self.compute.cache.get(&job.key).is_none()
        {
            return Err(refusal.clone());
        }
        let (answer, _) = self.compute.answer(Job { load, ..job }).await?;
        // The batch copies the bytes at once, and counts its copy against the memory in transit.
        let mut response = body::bytes(answer.bytes());
        response.extensions_mut().insert(load);
        Ok(response)
    }

    async fn respond(&self, job: Job) -> Result<Response, Problem> {
        let (answer, source) = self.compute.answer(job).await?;
        let content = || Ok(answer.send(&self.compute.transit)?);
        let (mut response, cache_control) = match &self.etags {
            Some(etags) => (etags.reply(answer.fingerprint, content)?, CACHE_FOR_A_DAY),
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
