//! The napkin problems, and the most malicious maitre d'.
//!
//! Diners sit at a table with one napkin between each two seats. Each reaches left with chance p or else right, takes
//! the other napkin if that one is gone, and goes without if both are. The maitre d' watches them, and chooses every
//! seat so as to leave as many as possible without a napkin. Madhavarapu and Petersen found how (*The Most Malicious
//! Maitre d'*).
//!
//! Describe a [`Dinner`], and ask it questions:
//!
//! ```
//! use maitre::{Dinner, Strategy, Table};
//!
//! let dinner = Dinner::new(Table::Circle, 8)?.with_exact(true);
//! assert_eq!(dinner.expectation()?.fraction(), Some("93/64"));
//! assert_eq!(dinner.distribution()?.mass(2).map(|mass| mass.probability.float()), Some(0.46875));
//!
//! // The first diner took the napkin on the right, and seven seats are empty.
//! assert_eq!(dinner.advice(&"R7".parse()?)?.seat, Some(8));
//!
//! // A large table that is seated at random leaves about 12% of the diners without a napkin.
//! let random = Dinner::new(Table::Circle, 8)?.with_strategy(Strategy::Random);
//! assert_eq!(format!("{:.4}", random.limit()?.proportion.unwrap()), "0.1234");
//! # Ok::<(), maitre::Error>(())
//! ```
//!
//! A question runs on the calling thread, with no server and no runtime. It has the answers and the maximum sizes of
//! the HTTP service, so it takes several seconds at most.
//!
//! # The `server` feature
//!
//! The `server` feature is on by default. It adds the `maitre` program, and the functions `router` and `run`, which
//! serve every question over HTTP, replays and formulas among them. With `default-features = false` the library needs
//! no async runtime and no C compiler.
#![deny(missing_docs)]
#![forbid(unsafe_code)]
// Only the service asks some of the engine's questions. The default build still finds code that nothing uses.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

#[cfg(feature = "server")]
mod api;
#[cfg(feature = "server")]
mod compute;
mod engine;
mod error;
mod library;
#[cfg(feature = "server")]
mod server;
mod text;

pub use engine::table::Table;
pub use error::{Error, ErrorKind};
pub use library::{
    Advice, BestSeat, Bounds, Chance, Dinner, Distribution, Goal, Limit, Mass, Outcome, Places, Simulation, State,
    Strategy, Value,
};
#[cfg(feature = "server")]
pub use server::{router, run};
