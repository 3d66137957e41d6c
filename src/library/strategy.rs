//! The strategies, as a Rust program names them.

use super::Places;
use crate::engine::rule::Width;
use crate::engine::strategy::{self as engine, Constructor};
use crate::error::{Caller, Error};

/// How the maitre d' chooses seats.
///
/// A strategy need not suit every dinner. A question that it cannot answer fails with
/// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported), and says what to change. The file `docs/strategies.md`
/// gives the steps of each one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The play that expects the most napkinless diners. At a full table without French diners, that is Madhavarapu
    /// and Petersen's Algorithm B.
    #[default]
    Optimal,
    /// Seat a diner beside any napkin that could still be left over, and otherwise set a trap. For a full table.
    WideTraps {
        /// The number of empty seats in a trap, from 1 to 100. Width 2 is Algorithm B.
        width: u64,
    },
    /// The strategy of Acton, Petersen, Shirman and Toal, which splits a gap in the middle instead of setting a trap.
    /// For a full table.
    NapkinShunning,
    /// Winkler's strategy, which sets traps of one seat. For a full round table without French diners.
    TrapSetting,
    /// Every diner takes a uniformly random empty seat, as in Conway's problem. With fewer diners than seats, it needs
    /// a round table without French diners.
    Random,
    /// The best order of seats that is fixed in advance. For a full round table without French diners.
    NonAdaptive,
    /// The best play for a maitre d' who knows which napkin the next diner prefers. For a full round table without
    /// French diners.
    Clairvoyant,
    /// Set traps of one seat until one catches a diner, and start again far away. For a round table that has far more
    /// seats than diners, and no French diners.
    TrapAndReset,
    /// The play that is best for a very large round table with this dinner's number of diners per seat. It has a limit
    /// and a simulation, and no computed expectation or distribution.
    Thrifty,
    /// A rule of your own. For a full table.
    Custom(Places),
}

impl Strategy {
    /// Returns the strategy's name in [`engine::ALL`].
    fn name(&self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::WideTraps { .. } => "wide-traps",
            Self::NapkinShunning => "napkin-shunning",
            Self::TrapSetting => "trap-setting",
            Self::Random => "random",
            Self::NonAdaptive => "non-adaptive",
            Self::Clairvoyant => "clairvoyant",
            Self::TrapAndReset => "trap-and-reset",
            Self::Thrifty => "thrifty",
            Self::Custom(_) => "custom",
        }
    }

    pub(super) fn to_engine(&self) -> Result<Box<dyn engine::Strategy>, Error> {
        let about = engine::ALL.iter().find(|about| about.name == self.name());
        match (about.map(|about| about.new), self) {
            (Some(Constructor::Plain(new)), _) => Ok(new()),
            (Some(Constructor::WithWidth(new)), Self::WideTraps { width }) => {
                let out_of_range = || Caller::Rust.out_of_range("width", Width::RANGE);
                Width::new(*width).map(new).ok_or_else(out_of_range)
            }
            (Some(Constructor::WithPlaces(new)), Self::Custom(places)) => Ok(new(&places.0)),
            _ => Err(Error::internal("a strategy of the library is not in the engine's list")),
        }
    }
}
