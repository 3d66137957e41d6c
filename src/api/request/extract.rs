//! The two axum extractors that give a handler its typed request: [`Query`] and [`Unparsed`].

use std::borrow::Cow;
use std::marker::PhantomData;
use std::sync::Arc;

use axum::extract::{FromRequest, Request};
use axum::http::{HeaderMap, Method};
use http_body::Body as _;
use http_body_util::BodyExt;
use utoipa::IntoParams;

use super::body::Body;
use super::deserializer::{self, FromPairs};
use super::pairs::{self, Pairs, Raw};
use super::params::example_body;
use crate::api::call::{Cached, Call, Service, Task};
use crate::api::response::{CSV_SUFFIX, Problem};
use crate::compute::Reservation;
use crate::engine::context::Context;
use crate::engine::cost::{Cost, Load};
use crate::error::Error;
use crate::text::{excerpt, quoted};

/// A request above this size is parsed as heavy work: numbers such as 1e-999*10^999 take up to 0.5 µs a byte.
const MAX_LIGHT_BYTES: usize = 16 << 10;

/// A request up to this size is parsed on the async thread, which takes less time than waking a worker.
const MAX_TINY_BYTES: usize = 256;

/// Extracts the parameters in the URL, and parses them at once.
pub struct Query<R>(pub R);

impl<R: FromPairs> FromRequest<Arc<Service>> for Query<R> {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        let (head, sent) = request.into_parts();
        forbid_body(&head.headers, sent, service).await?;
        let mut pairs = pairs::query(head.uri.query().unwrap_or_default());
        if head.uri.path().ends_with(CSV_SUFFIX) {
            ask_for_csv(&mut pairs)?;
        }
        from_url(pairs).map(Self)
    }
}

fn from_url<R: FromPairs>(pairs: Pairs<'_>) -> Result<R, Problem> {
    // Every required parameter of a URL is a size, where 8 is a good example, or else `napkinless`.
    let example = |missing: &str| format!("{missing}={}", if missing == "napkinless" { 2 } else { 8 });
    deserializer::read(pairs, example, &Context::default())
}

/// Adds `format=csv` for a path that ends in `.csv`, and refuses any other `format`.
fn ask_for_csv(pairs: &mut Pairs<'_>) -> Result<(), Problem> {
    let mut formats = pairs.extract_if(.., |(name, _)| name.trim().eq_ignore_ascii_case("format"));
    if let Some((_, other)) = formats.find(|(_, it)| !it.is_blank() && !it.text().eq_ignore_ascii_case("csv")) {
        let detail = format!("`format` is {}, but this path gives CSV. Leave `format` out.", quoted(other.text()));
        return Err(Error::invalid("format", detail).into());
    }
    drop(formats);
    pairs.push(("format".into(), Raw::Text("csv".into())));
    Ok(())
}

/// Extracts the body of a POST, or else the query of the URL, but does not parse it yet. It is for requests that may
/// hold a whole table, which must be parsed on a worker.
pub struct Unparsed<R> {
    service: Arc<Service>,
    source: Source,
    request: PhantomData<R>,
}

enum Source {
    Url(String),
    Body { body: Body, _reservation: Reservation },
}

impl<R> FromRequest<Arc<Service>> for Unparsed<R> {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        let (head, sent) = request.into_parts();
        let query = head.uri.query().unwrap_or_default();
        let source = if head.method != Method::POST {
            forbid_body(&head.headers, sent, service).await?;
            Source::Url(query.into())
        } else if let Some((name, _)) = pairs::query(query).first() {
            let detail = format!("{} is in the URL of a POST. Send it in the JSON body.", quoted(name));
            return Err(Error::invalid(&excerpt(name), detail).into());
        } else {
            let (bytes, _reservation) = receive(sent, service).await?;
            Source::Body { body: Body::new(&head.headers, bytes), _reservation }
        };
        Ok(Self { service: service.clone(), source, request: PhantomData })
    }
}

async fn forbid_body(headers: &HeaderMap, sent: axum::body::Body, service: &Service) -> Result<(), Problem> {
    if sent.is_end_stream() { Ok(()) } else { Body::new(headers, receive(sent, service).await?.0).forbid() }
}

async fn receive(mut body: axum::body::Body, service: &Service) -> Result<(Vec<u8>, Reservation), Problem> {
    let receive = async {
        let mut bytes = Vec::new();
        let mut reservation = Reservation::default();
        // The size hint is the rest of the Content-Length, so a body that is too large is refused early.
        while body.size_hint().lower().saturating_add(bytes.len() as u64) <= service.max_body_bytes as u64 {
            let Some(frame) = body.frame().await else {
                return Ok((bytes, reservation));
            };
            let frame = frame.map_err(|_| Problem::malformed("The body was cut off. Send all of it."))?;
            bytes.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
            service.compute.transit.grow(&mut reservation, bytes.len())?;
        }
        Err(Problem::body_too_large(service.max_body_bytes))
    };
    tokio::time::timeout(service.body_timeout, receive).await.map_err(|_| Problem::body_too_slow())?
}

impl<R: FromPairs + IntoParams + 'static> Unparsed<R> {
    pub async fn answer<T: Send + 'static>(
        self,
        call: Call,
        admit: fn(R) -> Result<Task<T>, Error>,
    ) -> Result<Cached<T>, Problem> {
        call.answer_when_ready(self.read(MAX_LIGHT_BYTES, admit)).await
    }

    /// Parses the request and lets `admit` check it. Both run on a worker unless the request is plainly small, because
    /// even a few bytes can stand for a million seats, which are too many for an async thread.
    pub async fn read<T: Send + 'static>(
        self,
        max_light_bytes: usize,
        admit: impl FnOnce(R) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Problem> {
        let Self { service, source, .. } = self;
        let max_bytes = service.max_body_bytes;
        if source.length() <= MAX_TINY_BYTES {
            let text = source.text(max_bytes)?;
            let pairs = source.pairs::<R>(&text)?;
            if !may_stand_for_many_seats(&pairs) {
                return Ok(admit(source.request(pairs, &Context::default())?)?);
            }
        }
        // A long request is charged in the queue for its memory, which matters more than the time to parse it.
        let heavy = Load::Heavy(Cost::NONE).holding(source.length());
        let load = if source.length() > max_light_bytes { heavy } else { Load::Light };
        let read = move |context: &Context| {
            let request = source.request(source.pairs::<R>(&source.text(max_bytes)?)?, context)?;
            drop(source);
            Ok(admit(request)?)
        };
        service.compute.pool.run(load, move |context| Ok(read(context))).await?
    }
}

/// Whether `state` has a number of three digits or more, which stands for that many empty seats, or the request has
/// `moves`, which are checked at a table of `n` seats.
fn may_stand_for_many_seats(pairs: &Pairs<'_>) -> bool {
    let has_hundreds = |text: &str| text.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
    pairs.iter().any(|(name, raw)| {
        let is = |field: &str| name.trim().eq_ignore_ascii_case(field);
        is("moves") || (is(pairs::STATE) && has_hundreds(raw.text()))
    })
}

fn example<R: IntoParams>() -> String {
    example_body(&R::into_params(|| None)).to_string()
}

impl Source {
    fn length(&self) -> usize {
        match self {
            Self::Url(query) => query.len(),
            Self::Body { body, .. } => body.length(),
        }
    }

    fn text(&self, max_bytes: usize) -> Result<Cow<'_, str>, Problem> {
        match self {
            Self::Url(query) => Ok(query.into()),
            Self::Body { body, .. } => body.text(max_bytes),
        }
    }

    fn pairs<'a, R: IntoParams>(&self, text: &'a str) -> Result<Pairs<'a>, Problem> {
        match self {
            Self::Url(_) => Ok(pairs::query(text)),
            Self::Body { body, .. } => body.pairs(text, example::<R>),
        }
    }

    fn request<R: FromPairs + IntoParams>(&self, pairs: Pairs<'_>, context: &Context) -> Result<R, Problem> {
        match self {
            Self::Url(_) => from_url(pairs),
            Self::Body { .. } => deserializer::read(pairs, |_| example::<R>(), context),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::time::Duration;

    use axum::extract::FromRequestParts;
    use futures_util::poll;
    use tokio::time::{Instant, advance};

    use super::*;
    use crate::compute::{Capacity, Compute};
    use crate::engine::question::Admitted;

    #[derive(serde::Deserialize, IntoParams)]
    struct Nothing {}

    static READ: Barrier = Barrier::new(2);

    fn slow_to_read_and_endless(_: Nothing) -> Result<Task<()>, Error> {
        READ.wait();
        let endless = |context: &Context| {
            loop {
                context.check()?;
            }
        };
        Ok(Task::new((), Admitted::new(Cost::FULL, endless)))
    }

    fn service() -> Arc<Service> {
        let deadline = Duration::from_secs(20);
        let compute = Compute::new(&Capacity { workers: 1, queue: 0, deadline, cache_bytes: 0, transit_bytes: 0 });
        Arc::new(Service { compute, max_body_bytes: 999, body_timeout: deadline })
    }

    #[tokio::test]
    async fn only_a_short_request_for_few_seats_is_read_on_the_async_thread() {
        #[derive(serde::Deserialize, IntoParams)]
        struct Seats {
            #[serde(alias = "moves")]
            state: Option<String>,
        }

        let padded = |length: usize| format!("{:length$}", "state=R99L");
        for (body, is_inline) in [
            (padded(MAX_TINY_BYTES), true),
            (padded(MAX_TINY_BYTES + 1), false),
            ("state=R100L".into(), false),
            ("moves=1R".into(), false),
            ("STATE=R%31%30%30L".into(), false),
            (r#"{"state": "R\u003100L"}"#.into(), false),
            (r#"{"state": ["R", 100]}"#.into(), false),
        ] {
            let request = Request::post("/").body(body.clone().into()).unwrap();
            let unparsed = Unparsed::from_request(request, &service()).await.unwrap();
            let reader =
                unparsed.read(MAX_LIGHT_BYTES, |seats: Seats| Ok(seats.state.map(|_| std::thread::current().id())));
            assert_eq!(reader.await.unwrap().unwrap() == std::thread::current().id(), is_inline, "{body}");
        }
    }

    #[test]
    fn reading_a_list_ends_with_its_context() {
        #[derive(serde::Deserialize)]
        struct Diners {
            list: crate::api::request::DinerNumbers,
        }

        let context = Context::default();
        let read = |query| deserializer::read::<Diners>(pairs::query(query), str::to_owned, &context);
        assert_eq!(*read("list=1e-999*10^999,,2").unwrap().list.0, [1, 2]);
        assert_eq!(read("list=1,x").err().unwrap().status, 400);
        context.cancel();
        assert_eq!(read("list=1,x").err().unwrap().status, 503);
    }

    #[tokio::test(start_paused = true)]
    async fn reading_and_answering_share_one_deadline() {
        let service = service();
        let (mut head, body) =
            Request::post("/").body((" ".repeat(MAX_TINY_BYTES) + "{}").into()).unwrap().into_parts();
        let call = Call::from_request_parts(&mut head, &service).await.unwrap();
        let request = Unparsed::from_request(Request::from_parts(head, body), &service).await.unwrap();

        let start = Instant::now();
        let mut answer = Box::pin(request.answer(call, slow_to_read_and_endless));
        assert!(poll!(&mut answer).is_pending());
        advance(Duration::from_secs(15)).await;
        READ.wait();
        while poll!(&mut answer).is_pending() {
            let is_answering = service.compute.misses.get() == 1;
            advance(Duration::from_secs(is_answering.into())).await;
        }
        assert_eq!(start.elapsed().as_secs_f64().round(), 20.0);
    }
}
