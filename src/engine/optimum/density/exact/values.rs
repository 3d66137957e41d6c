//! V(row), the best expected count in a row less a price for each diner, computed in integers.

use dashu_int::IBig;

use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number, Ring, Tally};
use crate::engine::optimum::density::priced::Payoff;
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Odds, Rows, Split, Table};

pub struct Values {
    /// V of each row, as a multiple of `unit`.
    rows: Rows<IBig>,
    unit: Fraction,
    longest: u64,
    /// The first best place in each row that is worth a diner, indexed by [`Gap::index`].
    places: Vec<Option<u64>>,
}

impl Values {
    /// A diner at an inside place has both napkins. So that place is worth one term for the seats before it plus one
    /// for those after it, and each term depends only on the number of its seats and on the napkin at their far end.
    pub fn new(odds: &Odds<Fraction>, price: &Fraction, longest: u64, context: &Context) -> Result<Self> {
        // V of a row of k seats is an integer multiple of `odds_unit`ᵏ × `price_unit`.
        let (odds, denominator, odds_unit) = odds.numerators();
        let (whole, price_unit) = Fraction::over_common(&[price.clone(), Fraction::one()]);
        let [price, one] = [0, 1].map(|index| &whole[index] * denominator.power(longest));
        let weighted = |rows: &Rows<IBig>, gap: Gap, place: u64| {
            let after = |(chance, split): (_, Split)| {
                let pieces = rows.row(split.left) + rows.row(split.right);
                (chance, if split.napkinless { pieces + &one } else { pieces })
            };
            IBig::mix(odds.splits(gap, place).map(after))
        };
        // The two terms of an inside place, indexed by the napkin at the far end and then by the seats less 1.
        let (mut before, mut after): ([Vec<IBig>; 2], [Vec<IBig>; 2]) = Default::default();
        let mut places = Vec::new();
        let rows = Rows::up_to(longest, context, |rows, gap| {
            let Gap { length, table } = gap;
            for far in [false, true].into_iter().filter(|_| table == Table::ROWS[0] && length > 2) {
                before[usize::from(far)].push(weighted(rows, Gap::new(Table::row(far, true), length - 1), length - 1));
                after[usize::from(far)].push(weighted(rows, Gap::new(Table::row(true, far), length - 1), 1));
            }
            let terms =
                before[usize::from(table.ends().left)].iter().zip(after[usize::from(table.ends().right)].iter().rev());
            let inside = (2..).zip(terms.map(|(before, after)| before + after));
            let [first, last] = [1, length].map(|place| (place, weighted(rows, gap, place)));
            let (place, best) =
                inside.chain([last]).fold(first, |best, next| if next.1 > best.1 { next } else { best });
            let value = best / &denominator - &price;
            places.push((value > IBig::ZERO).then_some(place));
            value.max(IBig::ZERO)
        })?;
        Ok(Self { rows, unit: odds_unit.power(longest).times(&price_unit), longest, places })
    }

    pub fn of(&self, row: Gap) -> Fraction {
        Fraction::from_numerator(self.rows.row(row).clone()).times(&self.unit)
    }

    /// The expected napkinless and diners of the best play in each row.
    pub fn payoffs(&self, odds: &Odds<Fraction>, context: &Context) -> Result<Rows<Payoff<Fraction>>> {
        Rows::<Payoff<Fraction>>::up_to(self.longest, context, |rows, gap| match self.places[gap.index()] {
            Some(place) => rows.seating_at(odds, gap, place).and_a_diner(),
            None => Payoff::certain(0),
        })
    }
}
