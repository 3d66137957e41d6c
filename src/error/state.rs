//! Says why a state cannot arise, and which mark to change.

use super::Error;
use crate::engine::table::ImpossibleState;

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
