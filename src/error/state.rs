//! Says why a state or a move cannot arise, and what to change.

use super::Error;
use crate::engine::table::{ImpossibleState, Mark, Move, MoveError};
use crate::text::{counted, grouped};

impl Error {
    /// Refuses a state whose number of `seats` is not the `n` that was given for the table.
    pub(crate) fn check_seats(seats: u64, n: u64) -> Result<(), Self> {
        let fault = || format!("`state` has {}, but `n` is {}", counted(seats, "seat"), grouped(n));
        if seats == n { Ok(()) } else { Err(Self::invalid("state", format!("{}. Give one mark a seat.", fault()))) }
    }

    pub(crate) fn impossible_move(number: u32, made: Move, fault: MoveError) -> Self {
        let fault = match fault {
            MoveError::NoSuchSeat { n } => format!("there is no such seat. Use seats from 1 to {}", grouped(n)),
            MoveError::SeatTaken { by } => format!("move {by} took that seat. Use each seat once"),
            MoveError::WrongMark { mark, french } => {
                let fate = match mark {
                    Mark::Napkinless(_) if french => "is French, and gets no napkin",
                    Mark::Napkinless(_) => "gets no napkin",
                    _ => "gets the preferred napkin",
                };
                format!("that diner {fate}. Write {}, or correct the moves before it", Move { written: mark, ..made })
            }
        };
        Self::invalid("moves", format!("Move {number} is {made}, but {fault}."))
    }
}

impl From<ImpossibleState> for Error {
    fn from(fault: ImpossibleState) -> Self {
        let detail = match fault {
            ImpossibleState::NoSeats => "The state has no seats. Write one mark a seat, such as R------- or R7.".into(),
            ImpossibleState::AllForced { n } => format!(
                "Every diner in seats 1 to {n} was forced, but the first had a choice. Take the prime off that \
                 diner's mark."
            ),
            ImpossibleState::AbsentNapkin { seat, neighbour: Some(other), .. } => {
                format!("Seats {seat} and {other} both took the napkin between them. Change one mark.")
            }
            ImpossibleState::AbsentNapkin { table, seat, side, neighbour: None } => {
                let fault =
                    format!("Seat {seat} took a {} napkin, but table `{}` has none there", side.name(), table.name());
                format!("{fault}. Change the mark or `table`.")
            }
            ImpossibleState::PassedOver { seat, mark, side, neighbour, french } => {
                let shared = neighbour.map(|other| format!(", shared with seat {other},")).unwrap_or_default();
                let remedy = if mark.is_napkinless() && !french { ", or set `french` above 0" } else { "" };
                let fault = format!("Seat {seat} is marked {}, but its {} napkin{shared}", mark.name(), side.name());
                format!("{fault} is still there. Change the mark{remedy}.")
            }
        };
        Self::invalid("state", detail)
    }
}
