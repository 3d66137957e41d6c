//! Why a seat was chosen, in words that several hosts share.

use crate::engine::table::{Gap, Napkins, PlacedGap, State, Table};

pub const FIRST_DINER: &str = "At an empty round table, every seat is as good as any other.";
pub const SHUT_TRAP: &str = "Both napkins beside this seat are gone: the trap has shut.";
pub const ONE_SEAT_TRAP: &str = "The last diner took the napkin ahead, so skip a seat. If this diner reaches back, that \
                                 seat has no napkin left.";
pub const SET_TRAP: &str = "set a trap";

pub fn empty_seats(count: u64) -> String {
    match count {
        0 => "no empty seat".into(),
        1 => "one empty seat".into(),
        _ => format!("{count} empty seats"),
    }
}

/// What a diner at `place` does for the maitre d'. `aim` says why a gap is split where nothing can be shunned.
pub fn of_place(gap: Gap, place: u64, aim: &str) -> String {
    let ends = gap.table.ends();
    let sides = || {
        let [left, right] = [place - 1, gap.length - place].map(empty_seats);
        format!("It leaves {left} on the left and {right} on the right.")
    };
    let is_at_end = place == 1 || place == gap.length;
    match (gap.table, gap.length) {
        (Table::Circle, _) => FIRST_DINER.into(),
        (Table::Inner, 1) => SHUT_TRAP.into(),
        (_, 1) => "This is the last seat of its gap, and it still has a napkin.".into(),
        (Table::Inner, _) if is_at_end => {
            "This gap has fewer napkins than seats, so someone in it will go without. Fill it from one end.".into()
        }
        (Table::Inner, _) => format!("No napkin can be shunned in this gap, so {aim}. {}", sides()),
        _ if (place == 1 && ends.left) || (place == gap.length && ends.right) => {
            "This seat is beside a leftover napkin. If the diner reaches the other way, it is shunned: nobody can \
             ever use it."
                .into()
        }
        _ if is_at_end => "This seat is at the end of a gap, where one of its napkins is gone already.".into(),
        _ => format!("This seat sets a trap. {}", sides()),
    }
}

/// Explains what a diner in the empty `seat` of `table` does for the maitre d'.
pub fn of_seat(table: &State, seat: u64) -> String {
    let words = |placed: PlacedGap| Some(of_place(placed.gap, placed.place(seat, table.n())?, SET_TRAP));
    table.gaps().into_iter().find_map(words).unwrap_or_default()
}

/// Explains why the search chose `seat` at this `table`. The number of `diners` includes those already seated.
pub fn of_search(table: &State, seat: u64, diners: u64) -> String {
    if table.seated() + 1 == diners && table.napkins_at(seat) != Napkins::NONE {
        return "This is the last diner, who is no likelier to go without in any other seat.".into();
    }
    format!("{} A search found no better seat for the diners who are left.", of_seat(table, seat))
}
