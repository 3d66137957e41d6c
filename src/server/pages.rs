//! The explorer and Swagger UI. Both are in the binary, and neither may load anything from another host.

use std::borrow::Cow;
use std::sync::Arc;

use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::http::{HeaderMap, HeaderValue};
use axum::response::{Redirect, Response};
use axum::routing::{MethodRouter, get};
use bytes::Bytes;
use utoipa_swagger_ui::Config;
use xxhash_rust::xxh3::xxh3_64;

use crate::api::response::body::ClientEtags;
use crate::api::response::{JSON, Problem};

const STRICT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
/// Swagger UI sets styles inline, and has its icons in its style sheet.
const SWAGGER_POLICY: &str =
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

macro_rules! embed {
    ($($name:literal),*) => { &[$(($name, include_bytes!(concat!("../../web/", $name)))),*] };
}

const EXPLORER: &[(&str, &[u8])] = embed![
    "address.js",
    "api.js",
    "aside.js",
    "axes.js",
    "challenges.js",
    "chart.js",
    "controls.js",
    "corners.js",
    "day.js",
    "dinner.js",
    "dom.js",
    "drawings.css",
    "exact.js",
    "figures.js",
    "folds.js",
    "game.js",
    "goal.js",
    "grade.js",
    "history.js",
    "icon.svg",
    "index.html",
    "links.js",
    "main.js",
    "own.js",
    "page.css",
    "panel.js",
    "par.js",
    "play.js",
    "pointer.js",
    "readout.js",
    "reference.js",
    "refusals.js",
    "review.js",
    "rival.js",
    "rule.js",
    "saved.js",
    "sections.js",
    "shapes.js",
    "stage.css",
    "table.js",
    "url.js",
    "view.js",
    "watch.js",
    "words.js"
];

const SWAGGER_UI: [&str; 5] =
    ["index.css", "swagger-ui.css", "swagger-ui-bundle.js", "favicon-16x16.png", "favicon-32x32.png"];

/// Returns the name and the content of each file of Swagger UI. A test asks for every file that the page names.
fn swagger_ui() -> impl Iterator<Item = (&'static str, Bytes)> {
    let config = Arc::new(Config::default());
    let files = SWAGGER_UI.into_iter().filter_map(move |name| {
        match utoipa_swagger_ui::serve(name, config.clone()).ok()??.bytes {
            Cow::Borrowed(content) => Some((name, content.into())),
            Cow::Owned(content) => Some((name, content.into())),
        }
    });
    // We use our own page: the crate's is not made for a phone, and its `Config` takes no plugin (web/reference.js).
    files.chain([("index.html", Bytes::from_static(include_bytes!("reference.html")))])
}

#[derive(Clone)]
struct Page {
    media_type: &'static str,
    policy: &'static str,
    content: Bytes,
    fingerprint: u64,
}

impl Page {
    fn new(media_type: &'static str, content: Bytes) -> Self {
        Self { media_type, policy: STRICT_POLICY, fingerprint: xxh3_64(&content), content }
    }

    fn reply(self, request: &HeaderMap) -> Result<Response, Problem> {
        let mut response = ClientEtags::of(request).reply(self.fingerprint, || Ok(self.content))?;
        // `no-cache` makes a browser ask each time, so that it never mixes the files of two releases.
        let headers =
            [(CONTENT_TYPE, self.media_type), (CONTENT_SECURITY_POLICY, self.policy), (CACHE_CONTROL, "no-cache")];
        response.headers_mut().extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
        Ok(response)
    }
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "image/png",
    }
}

/// Returns the path and the handler of every static file, the OpenAPI `document` included.
pub fn routes<S: Clone + Send + Sync + 'static>(document: String) -> Vec<(String, MethodRouter<S>)> {
    let swagger = swagger_ui().map(|(name, content)| {
        ("/docs/", name, Page { policy: SWAGGER_POLICY, ..Page::new(media_type(name), content) })
    });
    let explorer =
        EXPLORER.iter().map(|(name, content)| ("/", *name, Page::new(media_type(name), Bytes::from_static(content))));
    let document = ("/", "openapi.json", Page::new(JSON, document.into()));
    let files = explorer.chain(swagger).chain([document]).map(|(folder, name, page)| {
        let path = [folder, name.trim_end_matches("index.html")].concat();
        (path, get(move |headers| async move { page.reply(&headers) }))
    });
    files.chain([("/docs".into(), get(async || Redirect::permanent("docs/")))]).collect()
}
