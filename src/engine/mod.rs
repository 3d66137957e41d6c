//! The mathematics: pure, synchronous, and unaware of HTTP.
//!
//! Throughout, p is the chance that a diner prefers the left napkin, q = 1 − p, r = min(p, q), and f is the chance
//! that a diner is French. "The paper" is Madhavarapu and Petersen, *The Most Malicious Maitre d'*.

// What the questions are built from.
pub mod budget;
pub mod dinner;
pub mod number;
pub mod offer;
mod optimum;
mod pmf;
mod recurrence;
pub mod refusal;
pub mod strategy;
pub mod table;
pub mod ties;

// One module a question.
pub mod advice;
pub mod distribution;
pub mod expectation;
pub mod formula;
pub mod limit;
pub mod play;
pub mod simulation;

#[cfg(test)]
pub mod tests;
