//! Tables, the diners at them, and the one rule by which a diner takes a napkin.

mod dinner;
mod gap;
mod mark;
mod moves;
pub mod notation;
mod odds;
mod open_habits;
mod rows;
mod series;
mod state;

pub use dinner::{Dinner, Habits};
pub use gap::{Gap, MAX_STORED_SEATS, Split, Table};
pub use mark::{Diner, Mark, Napkins, Side};
pub use moves::{Move, MoveError, seat_moves};
pub use odds::Odds;
pub use open_habits::{OpenHabits, Variable};
pub use rows::Rows;
pub use series::Series;
pub use state::{ImpossibleState, PlacedGap, State, gap_counts};
