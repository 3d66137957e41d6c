//! What cannot be reached through the API: each method beside the next, thread counts, and the parsers alone.

mod density;
mod methods;
mod orders;
mod parsers;
mod places;
