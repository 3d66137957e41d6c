//! Rules: strategies that seat the next diner a bounded distance from one end of a gap, periodically in its length.
//!
//! Algorithm B, traps of any width, the optimum with French diners and a caller's own `places` are all rules. A diner
//! at a long row then *cuts* a short piece off it, so the rows obey a linear recurrence with periodic coefficients.
//! The recurrence gives the `expectations` at any length, the `distribution`, the moments `per_seat` of a Markov
//! `chain`, and the `generating` function. Traps of one or two seats are called *narrow*, and have quicker methods.

mod chain;
mod distribution;
mod expectations;
mod generating;
pub mod large;
mod per_seat;
mod places;
mod series;
mod traps;

use smallvec::SmallVec;

use super::context::Context;
use super::number::Tally;
use super::refusal::Result;
use super::table::{Gap, Odds, Rows, Side, Table};
pub use distribution::{has_circles, recurrence_cost};
pub use expectations::Expectations;
pub use per_seat::Frustration;
pub use places::{Places, PlacesError};
pub use traps::{Pattern, Width};

/// The maximum of [`Rule::order`] times the digits of p, f and x. A closed form has numbers of about that many digits.
pub const MAX_DIGITS: u64 = 2800;

/// A seat, counted from 1 at one end of a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    FromLeft(u8),
    FromRight(u8),
}

impl Place {
    const FIRST: Self = Self::FromLeft(1);
    const LAST: Self = Self::FromRight(1);

    pub fn at_end(end: Side) -> Self {
        if end == Side::Left { Self::FIRST } else { Self::LAST }
    }

    fn distance(self) -> u64 {
        let (Self::FromLeft(distance) | Self::FromRight(distance)) = self;
        distance.into()
    }

    /// The number of this seat in a gap, from 1 at the left. A place beyond the gap means the nearest seat.
    #[inline]
    pub fn in_gap_of(self, length: u64) -> u64 {
        let distance = self.distance().min(length);
        if matches!(self, Self::FromLeft(_)) { distance } else { length + 1 - distance }
    }
}

/// A list of m places, of which a gap of k seats uses the one at index k mod m.
type Cycle = SmallVec<[Place; 8]>;

#[derive(Clone, Debug)]
pub struct Rule {
    /// The places in the `inner` rows of 1, 2, … seats. Longer rows use their cycle.
    early: SmallVec<[Place; 8]>,
    /// The cycle for each kind of row, in the order of [`Table::ROWS`].
    cycles: [Cycle; 4],
    /// The pattern of the traps, if the rule is known to shun napkins and to set its traps on the better side.
    pattern: Option<Pattern>,
}

/// One outcome of seating a diner in a long gap, which falls into a short piece and a long one.
struct Cut<'a, T: Tally> {
    chance: &'a T::Chance,
    /// The count among the diner and the seats of the short piece.
    count: T,
    /// The long piece.
    rest: Gap,
}

impl Rule {
    /// Where the next diner sits in a `gap` of one seat or more.
    #[inline]
    pub fn place(&self, gap: Gap) -> u64 {
        let early = self.early.get(gap.length as usize - 1).filter(|_| gap.table == Table::Inner);
        let place = match (early, self.cycles.get(gap.table as usize).map(Cycle::as_slice)) {
            (Some(place), _) | (_, Some([place])) => *place,
            (_, Some(cycle)) => cycle[gap.length as usize % cycle.len()],
            // All seats of a circle are alike.
            (_, None) => Place::FIRST,
        };
        place.in_gap_of(gap.length)
    }

    /// The most seats that one diner and the short piece take.
    pub fn reach(&self) -> u64 {
        self.cycles.iter().flatten().chain(&self.early).map(|place| place.distance()).fold(1, u64::max)
    }

    /// The least number of seats after which all places repeat.
    pub fn period(&self) -> u64 {
        let is_period = |seats: &usize| self.cycles.iter().all(|cycle| seats.is_multiple_of(cycle.len()));
        (1..).find(is_period).map_or(1, |seats| seats as u64)
    }

    /// The length from which a gap has *settled*: its places are periodic, and its piece at the nearer end is shorter.
    fn settled(&self) -> u64 {
        (self.early.len() as u64).max(2 * self.reach()) + 1
    }

    /// The cuts of a `gap` that has settled. `pieces` must hold the values of all rows shorter than [`Rule::reach`].
    fn cuts<'a, T: Tally>(
        &self,
        odds: &'a Odds<T::Chance>,
        pieces: &Rows<T>,
        gap: Gap,
    ) -> impl Iterator<Item = Cut<'a, T>> {
        odds.splits(gap, self.place(gap)).map(|(chance, split)| {
            let (piece, rest) = (split.left.min(split.right), split.left.max(split.right));
            Cut { chance, count: split.count(pieces.row(piece), &T::certain(0)), rest }
        })
    }

    /// Values every row of up to `longest` seats.
    fn rows_up_to<T: Tally>(&self, odds: &Odds<T::Chance>, longest: u64, context: &Context) -> Result<Rows<T>> {
        Rows::under_rule(odds, longest, context, |gap| self.place(gap))
    }

    /// Values the `wanted` gaps. A gap reads only the short pieces and the last few lengths, so other rows are freed.
    pub fn rows<T: Tally>(&self, odds: &Odds<T::Chance>, wanted: &[Gap], context: &Context) -> Result<Rows<T>> {
        let reach = self.reach();
        let mut rows = Rows::new();
        for length in 1..=wanted.iter().map(|gap| gap.length).max().unwrap_or(0) {
            context.check()?;
            rows.grow(|rows, gap| rows.seating_at(odds, gap, self.place(gap)));
            let old = length.saturating_sub(reach);
            // A circle is valued from the rows one seat shorter.
            if old >= reach && !wanted.iter().any(|gap| gap.length == old || gap.length == old + 1) {
                rows.forget(old);
            }
        }
        Ok(rows)
    }
}
