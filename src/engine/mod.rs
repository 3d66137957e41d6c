//! The mathematics: pure, synchronous, and unaware of HTTP.
//!
//! Imports point downward: `question`, `strategy`, `optimum`, `rule`, `table`, `number`, and last `context`, `cost`
//! and `refusal`.
//!
//! Throughout, p is the chance that a diner prefers the left napkin, q = 1 − p, r = min(p, q), and f is the chance
//! that a diner is French. "The paper" is Madhavarapu and Petersen, *The Most Malicious Maitre d'*.

pub mod context;
pub mod cost;
pub mod number;
pub mod optimum;
pub mod question;
pub mod refusal;
pub mod rule;
pub mod strategy;
pub mod table;

#[cfg(test)]
pub mod tests;
