//! Takes a request that has passed its checks through the cache and the workers, and builds its response.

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
use crate::engine::cost::{Cost, Load};
use crate::engine::question::Admitted;
use crate::engine::refusal::Refusal;
use crate::error::Error;

const CACHE_STATUS: HeaderName = HeaderName::from_static("cache-status");

/// Clients keep an answer for a day, and not for ever, so that a corrected result reaches everyone.
const CACHE_FOR_A_DAY: HeaderValue = HeaderValue::from_static("public, max-age=86400");

/// The state that all handlers share.
pub struct Service {
    pub compute: Arc<Compute>,
    pub max_body_bytes: usize,
    pub body_timeout: Duration,
}

/// A question that has passed its checks and can be computed, with an answer of type `T`. Its cache key is the route
/// together with the request, whose defaults have been filled in.
pub struct Task<T> {
    request: RequestKey,
    load: Load,
    work: Work,
    answer_type: PhantomData<T>,
}

impl<T: Serialize + 'static> Task<T> {
    /// Makes a task whose response is one JSON object: the parameters of the `request`, and then the answer.
    pub fn new<R: Serialize + Hash + Eq + Send + Sync + 'static>(request: R, question: Admitted<T>) -> Self {
        Self::sized(request, question, 0)
    }

    /// Makes a task as [`Task::new`] does, for an answer whose lists are expected to take about `list_bytes`.
    pub fn sized<R: Serialize + Hash + Eq + Send + Sync + 'static>(
        request: R,
        question: Admitted<T>,
        list_bytes: usize,
    ) -> Self {
        Self::with_writer(request, question, move |request, answer| json(request, answer, list_bytes))
    }

    /// Makes a task as [`Task::new`] does, for an answer that holds a list and so may be wanted as CSV.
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

/// A finished response with its caching headers. `T` only records the type of the answer in the handler's signature.
pub struct Cached<T>(Response, PhantomData<T>);

impl<T> Cached<T> {
    /// Makes clients revalidate their copy before each use. This suits an answer that changes with the release.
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

/// An extension that marks a request as part of a batch. The response then carries its [`Load`] as an extension.
#[derive(Clone, Default)]
pub struct InBatch {
    /// The least load that is no longer computed, and the error that such requests get. It is set once an answer did
    /// not fit into the batch.
    cutoff: Option<(Load, Problem)>,
}

impl InBatch {
    /// Records that an answer of this `load` did not fit into the batch. The size of an answer is known only after the
    /// work, so later work for the same lane or a heavier one is skipped: it would probably be wasted, and would push
    /// useful answers out of the cache.
    pub fn cut_off(&mut self, load: Load, refusal: Problem) {
        let load = if load <= Load::Light { Load::Light } else { Load::Heavy(Cost::NONE) };
        if self.cutoff.as_ref().is_none_or(|(earlier, _)| load < *earlier) {
            self.cutoff = Some((load, refusal));
        }
    }
}

/// An extractor that holds what a handler needs to turn a [`Task`] into a response.
pub struct Call {
    compute: Arc<Compute>,
    uri: Uri,
    /// The request's `If-None-Match`. It is None for a POST, because clients do not cache those answers.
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
        // A path that ends in `.csv` asks the same as `format=csv`, so the two share a cache entry.
        let job = Job { key: Key::new(self.uri.path().trim_end_matches(CSV_SUFFIX), request), load, work };
        let response = match &self.batch {
            Some(batch) => self.respond_in_batch(job, batch).await,
            None => self.respond(job).await,
        };
        Ok(Cached(response?, answer_type))
    }

    /// Answers a `task` that has yet to be prepared on a worker. The preparation and the answer share one deadline.
    pub async fn answer_when_ready<T>(
        self,
        task: impl Future<Output = Result<Task<T>, Problem>>,
    ) -> Result<Cached<T>, Problem> {
        let compute = self.compute.clone();
        compute.pool.with_deadline(async { self.answer(task.await?).await }).await?
    }

    /// Runs `admit` on a worker, and then answers. Use it where checking a request takes milliseconds, which is too
    /// long for an async thread.
    pub async fn admit_on_a_worker<T: Send + 'static>(
        self,
        admit: impl FnOnce() -> Result<Task<T>, Error> + Send + 'static,
    ) -> Result<Cached<T>, Problem> {
        let compute = self.compute.clone();
        self.answer_when_ready(async { Ok(compute.pool.run(Load::Light, |_| Ok(admit())).await??) }).await
    }

    async fn respond_in_batch(&self, job: Job, batch: &InBatch) -> Result<Response, Problem> {
        // A batch holds one worker at most.
        let load = if let Load::Parallel(cost, _) = job.load { Load::Heavy(cost) } else { job.load };
        if let Some((cutoff, refusal)) = &batch.cutoff
            && load >= *cutoff
            && self.compute.cache.get(&job.key).is_none()
        {
            return Err(refusal.clone());
        }
        let (answer, _) = self.compute.answer(Job { load, ..job }).await?;
        // No memory is reserved here: the batch copies the bytes at once, and reserves memory for its copy.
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
