//! One count of a distribution with its two tails: a given count, or the least that reaches a level.

use std::ops::RangeInclusive;

use super::Admitted;
use super::admission::{admit_distribution, solver};
use super::distribution::{MIN_FLOAT, MIN_FLOOR, is_long};
use super::remedy::with_remedies;
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{ACCURACY, Chances, Figure, Fraction, Number, Pmf, Point, Probability, Tally, Ties};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::strategy::{AnySolver, Solver, Strategy};
use crate::engine::table::Dinner;

/// The significant digits of a printed float: a spreadsheet keeps 15, and 17 identify any float.
const PRINTED_DIGITS: RangeInclusive<u64> = 15..=17;

pub enum Wanted {
    Count(u64),
    Level(Probability),
}

pub struct PointQuestion {
    pub strategy: Box<dyn Strategy>,
    pub dinner: Dinner,
    pub wanted: Wanted,
    pub exact: bool,
}

pub struct Answer {
    pub napkinless: u64,
    pub point: Point<Figure>,
    pub ties: Ties,
}

/// Whether `level` is so near to 0 or 1, without being 1, that floats cannot hold its smaller tail.
fn is_too_fine(level: &Probability) -> bool {
    *level != Probability::ONE && level.rarer().to::<f64>() < MIN_FLOAT
}

/// Whether `level` is taken for a printed float, which stands for any number near it.
fn is_printed(level: &Probability) -> bool {
    level.significant_decimals().is_some_and(|digits| PRINTED_DIGITS.contains(&digits))
}

/// The least count whose cumulative probability reaches `level`, judged by the smaller tail. That tail may be off by
/// the relative error `slack`; a positive one favours a lower count. A correct `guess` saves the bisection.
fn quantile<N: Number>(chances: &dyn Chances<N>, level: &Probability, slack: f64, guess: Option<u64>) -> u64 {
    let slack = N::from_float(slack);
    let tail: N = level.rarer().to();
    let reaches = |count: u64| match level.is_above_half() {
        true => chances.at(count + 1).at_least <= tail.times(&N::one().plus(&slack)),
        false => chances.at(count).cumulative >= tail.times(&N::one().minus(&slack)),
    };
    let mut high = chances.most();
    let mut low = if *level == Probability::ONE { high } else { 0 };
    if let Some(guess) = guess.filter(|guess| *guess > low && reaches(*guess) && !reaches(guess - 1)) {
        return guess;
    }
    while low < high {
        let middle = low.midpoint(high);
        if reaches(middle) { high = middle } else { low = middle + 1 }
    }
    high
}

impl Answer {
    fn new<N: Number>(chances: &dyn Chances<N>, napkinless: u64, exact: bool) -> Self {
        let figure = |chance: N| match chance.float() {
            _ if exact => chance.figure(),
            float => if float < MIN_FLOAT { 0.0 } else { float }.figure(),
        };
        let Point { probability, cumulative, at_least } = chances.at(napkinless);
        let point =
            Point { probability: figure(probability), cumulative: figure(cumulative), at_least: figure(at_least) };
        Self { napkinless, point, ties: chances.ties() }
    }

    /// Answers with the least `count` that reaches `level` within float accuracy. Ties are exact only if it is
    /// `surely`, the least count that reaches `level` beyond doubt.
    fn leniently<N: Number>(chances: &dyn Chances<N>, level: &Probability, mut count: u64, surely: u64) -> Self {
        // Near 1, printing loses more than that accuracy of the tail, so prefer a count that prints as the level.
        let prints_as_level = |count| chances.at(count).cumulative.float() == level.to::<f64>();
        if is_printed(level) && count > 0 && !prints_as_level(count) && prints_as_level(count - 1) {
            count -= 1;
        }
        let answer = Self::new(chances, count, false);
        if count == surely { answer } else { Self { ties: Ties::Approximate, ..answer } }
    }
}

impl PointQuestion {
    pub fn admit(self) -> Result<Admitted<Answer>> {
        if matches!(&self.wanted, Wanted::Level(level) if level.is_zero()) {
            return Err(Refusal::LevelZero);
        }
        let cost = with_remedies(&*self.strategy, &self.dinner, |strategy, dinner| self.cost(strategy, dinner))?;
        Ok(Admitted::new(cost, move |context| self.answer(context)))
    }

    /// A level may have to be compared in fractions, so its cost includes the exact distribution if that is accepted.
    fn cost(&self, strategy: &dyn Strategy, dinner: &Dinner) -> Result<Cost> {
        let cost = admit_distribution(strategy, dinner, self.exact)?;
        let is_long = !self.exact && is_long(strategy, dinner, MIN_FLOOR);
        let cost = if is_long || self.is_past_the_diners() { Cost::NONE } else { cost };
        match (&self.wanted, admit_distribution(strategy, dinner, true)) {
            (Wanted::Level(_), Ok(exact)) if !self.exact => Ok(cost.and(exact)),
            (Wanted::Level(level), Err(_)) if is_too_fine(level) => Err(Refusal::LevelTooFine),
            _ => Ok(cost),
        }
    }

    fn is_past_the_diners(&self) -> bool {
        matches!(self.wanted, Wanted::Count(count) if count > self.dinner.diners())
    }

    fn answer(&self, context: &Context) -> Result<Answer> {
        if self.exact || matches!(&self.wanted, Wanted::Level(level) if is_too_fine(level)) {
            return self.answer_in_fractions(context);
        }
        let chances = &*self.chances::<f64>(context)?;
        let level = match &self.wanted {
            Wanted::Count(count) => return Ok(Answer::new(chances, *count, false)),
            Wanted::Level(level) => level,
        };
        let count = quantile(chances, level, ACCURACY, None);
        let surely = quantile(chances, level, -ACCURACY, Some(count));
        // A printed level has a slack of `ACCURACY`. Floats blur the edge of that slack too, so try twice as much.
        let is_unsure = || {
            count != surely || (is_printed(level) && quantile(chances, level, 2.0 * ACCURACY, Some(count)) != surely)
        };
        if admit_distribution(&*self.strategy, &self.dinner, true).is_ok() && is_unsure() {
            return self.answer_in_fractions(context);
        }
        Ok(Answer::leniently(chances, level, count, surely))
    }

    fn chances<N: Number>(&self, context: &Context) -> Result<Box<dyn Chances<N>>>
    where
        for<'a> dyn AnySolver + 'a: Solver<N>,
    {
        if self.is_past_the_diners() {
            // A count above the diners has the same chances in every distribution, so use the simplest.
            return Ok(Box::new(Pmf::<N>::certain(0)));
        }
        let solver = solver(&*self.strategy)?;
        Ok(match solver.long_gap(&self.dinner, MIN_FLOOR, context)? {
            Some(long) => Box::new(long),
            None => Box::new(solver.distribution(&self.dinner, MIN_FLOOR, context)?),
        })
    }

    fn answer_in_fractions(&self, context: &Context) -> Result<Answer> {
        let chances = &*self.chances::<Fraction>(context)?;
        Ok(match &self.wanted {
            Wanted::Count(count) => Answer::new(chances, *count, self.exact),
            Wanted::Level(level) => match quantile(chances, level, 0.0, None) {
                surely if is_printed(level) && !self.exact => {
                    Answer::leniently(chances, level, quantile(chances, level, ACCURACY, Some(surely)), surely)
                }
                count => Answer::new(chances, count, self.exact),
            },
        })
    }
}
