//! Optimal play with French diners. Nothing is proved here, so every place of every gap is tried.

mod judge;
mod maxima;
mod shortlists;

pub use judge::Judge;
pub use maxima::values;
