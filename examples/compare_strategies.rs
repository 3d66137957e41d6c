//! Compares optimal play with napkin shunning, which is just as good at a small table.
//!
//! Run it with `cargo run --example compare_strategies --no-default-features`.

use maitre::{Dinner, Error, Strategy, Table};

fn main() -> Result<(), Error> {
    println!("Expected napkinless diners at a round table");
    println!("{:>5} {:>10} {:>16}", "seats", "optimal", "napkin shunning");
    for n in 3..=12 {
        let dinner = Dinner::new(Table::Circle, n)?.with_exact(true);
        let optimal = dinner.expectation()?;
        let shunning = dinner.with_strategy(Strategy::NapkinShunning).expectation()?;
        let verdict = if shunning == optimal { "" } else { "  is worse" };
        println!("{n:>5} {optimal:>10} {shunning:>16}{verdict}");
    }
    Ok(())
}
