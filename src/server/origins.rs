//! The origins whose pages may call the API.

use axum::http::HeaderValue;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origins {
    Any,
    /// Each origin is in the form in which browsers send it.
    Named(Vec<HeaderValue>),
}

impl Origins {
    /// Parses a list that is separated by commas or spaces, with or without the quotes and brackets of JSON.
    pub fn read(text: &str) -> Result<Self, &'static str> {
        let is_gap = |letter: char| letter.is_whitespace() || ",;\"'“”‘’".contains(letter);
        let text = text.trim_matches(is_gap);
        let text = text.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(text);
        let origins: Vec<&str> = text.split(is_gap).filter(|origin| !origin.is_empty()).collect();
        if origins.contains(&"*") {
            return Ok(Self::Any);
        }
        let origins = origins.into_iter().map(as_browsers_send).collect::<Option<_>>();
        origins.map(Self::Named).ok_or("Set it to \"*\", or to origins such as https://example.org.")
    }
}

/// Normalises an origin. Returns None for text that no browser would send, since it would silently match nothing.
fn as_browsers_send(text: &str) -> Option<HeaderValue> {
    let text = text.trim_end_matches('/').to_lowercase();
    let (scheme, authority) = text.split_once("://")?;
    let (host, port) = match authority.rsplit_once(':') {
        Some((host, port)) if !port.ends_with(']') => (host, Some(port.parse::<u16>().ok()?)),
        _ => (authority, None),
    };
    let is_word = |word: &str, signs: &str| {
        !word.is_empty() && word.chars().all(|letter| letter.is_ascii_alphanumeric() || signs.contains(letter))
    };
    let ipv6 = host.strip_prefix('[').and_then(|host| host.strip_suffix(']'));
    if !is_word(scheme, "+-.") || !ipv6.map_or(is_word(host, "-._"), |address| is_word(address, ":")) {
        return None;
    }
    let origin = match (scheme, port) {
        (_, None) | ("http", Some(80)) | ("https", Some(443)) => format!("{scheme}://{host}"),
        (_, Some(port)) => format!("{scheme}://{host}:{port}"),
    };
    origin.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_as_people_write_them() {
        let wanted = Origins::Named(["https://a.example", "http://[::1]"].map(HeaderValue::from_static).into());
        for text in [
            "https://A.example/, http://[::1]",
            "\"https://a.example,http://[::1]\"",
            "'https://a.example' 'http://[::1]'",
            r#"["https://a.example", "http://[::1]"]"#,
            r#"'["https://a.example","http://[::1]"]'"#,
            "[https://a.example,http://[::1]]",
            "https://a.example:443/;\nhttp://[::1]:80",
        ] {
            assert_eq!(Origins::read(text).as_ref(), Ok(&wanted), "{text}");
        }
        let other_port = HeaderValue::from_static("http://a.example:443");
        assert_eq!(Origins::read("http://a.example:443"), Ok(Origins::Named(vec![other_port])));
        assert_eq!(Origins::read("[\"*\"]"), Ok(Origins::Any));
    }

    #[test]
    fn what_could_match_nothing_is_refused() {
        for host in ["", "*.example", "a.example/page", "a.example?", "me@a.example", "a.example:x", "ä.example"] {
            assert!(Origins::read(&format!("https://{host}")).is_err(), "{host}");
        }
        assert!(Origins::read("[https://a.example").is_err());
    }
}
