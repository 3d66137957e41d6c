//! The words that differ between an error of the HTTP API and the same error of the library.

use crate::text::camel_case;

/// Who reads an error, and so in which terms it gives its advice.
#[derive(Clone, Copy)]
pub enum Caller {
    /// A client of the service, who chooses routes and sends parameters.
    Http,
    /// A program that calls the methods of [`Dinner`](crate::Dinner).
    Rust,
}

impl Caller {
    pub(super) fn pick<T>(self, http: T, rust: T) -> T {
        match self {
            Self::Http => http,
            Self::Rust => rust,
        }
    }

    /// The route or the method that answers the question of this `name`.
    pub(super) fn question(self, name: &str) -> String {
        self.pick(format!("/v1/{name}"), format!("`Dinner::{name}`"))
    }

    /// The strategy of this `name`, as the subject of a sentence.
    pub fn strategy(self, name: &str) -> String {
        self.pick(format!("`{name}`"), variant("Strategy", name))
    }

    pub(super) fn with_table(self, name: &str) -> String {
        self.pick(format!("table={name}"), variant("Table", name))
    }

    pub(super) fn without_french(self) -> &'static str {
        self.pick("french=0", "no French diners")
    }

    pub(super) fn with_exact(self) -> &'static str {
        self.pick("exact=true", "`with_exact(true)`")
    }

    /// The name of the option to leave out in order to get floats.
    pub(super) fn exact(self) -> &'static str {
        self.pick("`exact`", "`with_exact`")
    }

    /// The verb for supplying a value, at the start of a sentence.
    pub(super) fn send(self) -> &'static str {
        self.pick("Send", "Use")
    }
}

/// The variant of an exported enum that stands for a `name` on the wire: `wide-traps` is `Strategy::WideTraps`.
fn variant(enumeration: &str, name: &str) -> String {
    format!("`{enumeration}::{}`", camel_case(name))
}
