//! Tables, the diners at them, and the one rule by which a diner takes a napkin.

mod gap;
mod mark;
pub mod notation;
mod odds;
mod state;

pub use gap::{Gap, Split, Table};
pub use mark::{Diner, Mark, Napkins, Side};
pub use odds::Odds;
pub use state::{PlacedGap, State, census};

/// The most seats of a table that is held seat by seat.
pub const MOST_SEATS: u64 = 1_000_000;
