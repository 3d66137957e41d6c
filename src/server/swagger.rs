//! The files of Swagger UI, from its release archive.

use std::io::Read;

use bytes::Bytes;
use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord};
use utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED;

const UNPACKED: [&str; 7] = [
    "index.html",
    "index.css",
    "swagger-ui.css",
    "swagger-ui-bundle.js",
    "swagger-ui-standalone-preset.js",
    "favicon-16x16.png",
    "favicon-32x32.png",
];

/// The address is relative, so that the service also works under a prefix.
const INITIALIZER: &str =
    r##"SwaggerUIBundle({ dom_id: "#swagger-ui", url: "../openapi.json", deepLinking: true, validatorUrl: null });"##;

/// Each file's name and content. The archive is fixed, and a test asks for every file that the page names.
pub fn files() -> Vec<(&'static str, Bytes)> {
    let mut files = vec![("swagger-initializer.js", INITIALIZER.into())];
    let Ok(archive) = ZipArchive::from_slice(SWAGGER_UI_VENDORED) else { return files };
    let unpack = |record: ZipFileHeaderRecord<'_>| {
        let (_, path) = str::from_utf8(record.file_path().as_bytes()).ok()?.split_once("/dist/")?;
        let name = UNPACKED.into_iter().find(|name| *name == path)?;
        let packed = archive.get_entry(record.wayfinder()).ok()?.data();
        if record.compression_method() == CompressionMethod::STORE {
            return Some((name, Bytes::copy_from_slice(packed)));
        }
        let mut content = Vec::with_capacity(record.uncompressed_size_hint() as usize);
        DeflateDecoder::new(packed).read_to_end(&mut content).ok()?;
        Some((name, content.into()))
    };
    files.extend(archive.entries().flatten().filter_map(unpack));
    files
}
