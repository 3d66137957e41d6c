//! Tests of what the API cannot reach: one method against another, thread counts, and the parsers alone.

mod bounds;
mod density;
mod guards;
mod methods;
mod orders;
mod parsers;
mod places;
mod polynomials;
mod rules;
mod shortest_first;

use super::number::Probability;
use super::strategy::{self, Strategy};
use super::table::{Dinner, Habits, Table};

fn habits(p: &str, french: &str) -> Habits {
    let read = |text| Probability::read(text, 40).unwrap();
    Habits { p: read(p), french: read(french) }
}

fn circle(n: u64, diners: u64, habits: Habits) -> Dinner {
    Dinner::new(Table::Circle, n, diners, habits).unwrap()
}

fn named(name: &str) -> Box<dyn Strategy> {
    strategy::ALL.iter().find(|about| about.name == name).unwrap().new.usual()
}
