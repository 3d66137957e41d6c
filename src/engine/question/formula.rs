//! The expectation at one full table, or the chance of one count, as a polynomial in p or in f.

use super::Admitted;
use super::pieces::{Piece, pieces};
use super::remedy::{Checked, with_causes};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{ByCount, Polynomial, Probability, RationalFunction, Ring, Tally, Weighted};
use crate::engine::refusal::{Feature, Measure, Quantity, Refusal, Result};
use crate::engine::strategy::Strategy;
use crate::engine::table::{Gap, Habits, Odds, OpenHabits, Rows, Variable};

/// The most seats under `optimal`, for the expectation and for one count.
pub const MAX_SEATS: u64 = 1200;
pub const MAX_SEATS_FOR_A_COUNT: u64 = 200;

/// The most seats for one kind of formula.
#[derive(Clone, Copy)]
pub struct FormulaSize {
    /// True for the chance of one count, and false for the expectation.
    pub count: bool,
    /// Whether the formula allows for French diners.
    pub french: bool,
    /// The most digits of the chance that is not the variable.
    pub digits: u64,
    pub seats: u64,
    /// The cost of a formula at the maximum `seats`.
    cost: f64,
}

const ANY: u64 = Probability::MAX_DIGITS;

const MAX_OPTIMAL_SIZES: [FormulaSize; 2] = [
    FormulaSize { count: false, french: false, digits: ANY, seats: MAX_SEATS, cost: 1.0 },
    FormulaSize { count: true, french: false, digits: ANY, seats: MAX_SEATS_FOR_A_COUNT, cost: 1.0 },
];

/// The maximum sizes under strategies other than `optimal`; the first entry that fits applies. These may split a gap
/// into two long pieces, which takes more memory for an expectation and more time for a count.
pub const MAX_SIZES: [FormulaSize; 6] = [
    FormulaSize { count: false, french: false, digits: ANY, seats: 400, cost: 0.1 },
    FormulaSize { count: false, french: true, digits: 4, seats: 200, cost: 0.1 },
    FormulaSize { count: false, french: true, digits: ANY, seats: 100, cost: 0.15 },
    FormulaSize { count: true, french: false, digits: ANY, seats: 100, cost: 0.3 },
    FormulaSize { count: true, french: true, digits: 2, seats: 100, cost: 1.2 },
    FormulaSize { count: true, french: true, digits: ANY, seats: 50, cost: 0.6 },
];

pub struct FormulaQuestion {
    pub strategy: Box<dyn Strategy>,
    pub gap: Gap,
    pub habits: OpenHabits,
    /// Asks for the chance of this count, in place of the expectation.
    pub count: Option<u64>,
}

impl FormulaQuestion {
    /// Admits the question. Each formula is a polynomial, held as a quotient with a constant denominator.
    pub fn admit(self) -> Result<Admitted<Vec<Piece<RationalFunction>>>> {
        Quantity::Seats.within(self.gap.length, 1..=u64::MAX)?;
        let cost = with_causes(&*self.strategy, |strategy| self.check(strategy))?;
        Ok(Admitted::new(cost, move |context| {
            pieces(&*self.strategy, &self.habits, |habits| self.derive(habits, context))
        }))
    }

    /// The cost under a `strategy`, or every cause for a refusal.
    fn check(&self, strategy: &dyn Strategy) -> Checked<Cost> {
        let about = strategy.about();
        let lack = if !about.has(Feature::Formula) {
            Some(Refusal::Lacks(about.name, Feature::Formula))
        } else if about.is_optimal() && self.habits.has_french() {
            Some(Refusal::NoOptimalFormula { over_french: self.habits.over == Variable::French })
        } else {
            None
        };
        // Either refusal suggests a strategy other than `optimal`, so the maximum sizes of those apply.
        let sizes = if about.is_optimal() && lack.is_none() { &MAX_OPTIMAL_SIZES[..] } else { &MAX_SIZES };
        match self.cost(sizes) {
            Ok(cost) if lack.is_none() => Ok(cost),
            cost => Err(lack.into_iter().chain(cost.err()).collect()),
        }
    }

    /// The cost is quadratic in the seats (rows times coefficients), and cubic for one count (times the counts).
    fn cost(&self, sizes: &[FormulaSize]) -> Result<Cost> {
        let kind = (self.count.is_some(), self.habits.has_french());
        let most = sizes.iter().find(|it| (it.count, it.french) == kind && self.habits.fixed.digits() <= it.digits);
        let most = most.ok_or(Refusal::Internal("a formula has no maximum size"))?;
        Quantity::Seats.at_most(self.gap.length, most.seats, Measure::Plain)?;
        let share = Cost::share(self.gap.length, most.seats).0.powi(if most.count { 3 } else { 2 });
        Ok(if self.is_impossible() { Cost::NONE } else { Cost(share * most.cost) })
    }

    /// Whether the count exceeds the largest possible. Without French diners that is ⌈(n − e)/3⌉, for n seats and e
    /// ends with a napkin: an `inner` row has at most one napkinless diner per three seats or remainder, and each such
    /// end takes one more diner to bare. A circle has e = 2: its first diner, and the one end that this leaves.
    fn is_impossible(&self) -> bool {
        let (seats, ends) = (self.gap.length, self.gap.table.ends());
        let in_threes = seats.saturating_sub(u64::from(ends.left) + u64::from(ends.right)).div_ceil(3);
        self.count > Some(if self.habits.has_french() { seats } else { in_threes })
    }

    /// The formula for the seats that are chosen under these `habits`.
    fn derive(&self, habits: &Habits, context: &Context) -> Result<RationalFunction> {
        let (weights, total) = self.habits.weights();
        let weight = match self.count {
            _ if self.is_impossible() => Polynomial::zero(),
            Some(count) if self.habits.has_french() => self.interpolate(count, &weights, habits, context)?,
            Some(count) => self.tally::<ByCount<_>>(&weights, habits, context)?.of(count),
            None => self.tally::<Weighted<_>>(&weights, habits, context)?.count,
        };
        // One diner's weights sum to `total`, so the weights at n seats sum to `total`ⁿ. Dividing gives chances.
        Ok(RationalFunction::new(&weight, &total.power(self.gap.length)))
    }

    /// Interpolates the weight of one `count` from n + 1 integer points, for n seats: each diner adds at most 1 to the
    /// degree. French diners make the coefficients long, and this avoids multiplying such polynomials.
    fn interpolate(
        &self,
        count: u64,
        weights: &Odds<Polynomial>,
        habits: &Habits,
        context: &Context,
    ) -> Result<Polynomial> {
        let seats = self.gap.length as i64;
        let first = -seats / 2;
        let value = |x| Ok(self.tally::<ByCount<_>>(&weights.map(|weight| weight.at(x)), habits, context)?.of(count));
        Ok(Polynomial::through(first, (first..=first + seats).map(value).collect::<Result<_>>()?))
    }

    fn tally<T: Tally>(&self, odds: &Odds<T::Chance>, habits: &Habits, context: &Context) -> Result<T> {
        let side = habits.commoner_side();
        let rows = match (self.strategy.by_rule(), self.strategy.by_gap()) {
            (Some(rules), _) => rules.rule(habits, context)?.rows(odds, &[self.gap], context)?,
            (_, Some(place)) => Rows::under_rule(odds, self.gap.length, context, |gap| place(side, gap))?,
            _ => return Err(Refusal::Internal("a strategy has lost its rule")),
        };
        Ok(rows.of(odds, self.gap))
    }
}
