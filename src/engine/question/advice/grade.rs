//! A played dinner, move by move beside the advice.

use super::evaluation::Evaluation;
use super::{AdviceOptions, cost};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Figure, Number, Tally, Ties};
use crate::engine::optimum::Approach;
use crate::engine::question::admission::{MAX_LISTED_DIGITS, admit_list};
use crate::engine::question::bounds::{ExpectationBounds, admit_game};
use crate::engine::refusal::{Measure, Quality, Quantity, Refusal, Result};
use crate::engine::strategy::host::Step;
use crate::engine::table::{Diner, Dinner, Habits, PlacedGap, Side};

/// The most diners in a graded game. Each move looks at every gap, so the work is quadratic.
pub const MAX_DINERS: u64 = 10_000;

/// Grading this many moves, without the scans of the gaps, would have the full cost.
const MOVES_AT_FULL_COST: u64 = 100_000;

/// All the searches of a sparse dinner are estimated at this many times its first, whose positions the others reuse.
const LATER_SEARCHES: f64 = 1.5;

/// What the advice says just before a move, of the seat that was used.
pub struct GradedMove {
    pub best_seat: u64,
    pub expected: Figure,
    pub shortfall: Figure,
}

/// A graded game: `expected` = `par` − `shortfall` + `luck`. Here `par` is the expectation of the empty table,
/// `shortfall` is what the chosen seats lost against the advice, and `luck` is what the diners' choices added.
pub struct Grade {
    pub moves: Vec<GradedMove>,
    /// The final count that the advice expects after the last move. In a finished game that is the count itself.
    pub expected: Figure,
    pub par: Figure,
    pub shortfall: Figure,
    pub luck: Figure,
    pub ties: Ties,
    /// The bounds on the optimal expectation of the empty table, if they were asked for.
    pub bounds: Option<ExpectationBounds>,
}

/// Returns the cost of a grade. The advice at the empty table is the hardest, since no move makes a position larger.
pub fn admit(dinner: &Dinner, exact: bool, bounds: bool) -> Result<Cost> {
    if Approach::at_start(dinner, exact, bounds).is_bounded() {
        return admit_game(dinner);
    }
    let diners = dinner.diners();
    Quantity::Diners.at_most(diners, MAX_DINERS, Measure::Plain)?;
    let first = cost(None, dinner, AdviceOptions { exact, ..AdviceOptions::default() })?;
    let digits = if exact { dinner.habits.digits() } else { 0 };
    if let Some(square) = MAX_LISTED_DIGITS.checked_div(digits) {
        Quantity::Diners.at_most(diners, square.isqrt(), Measure::Diners(Some(digits)))?;
    }
    let list = admit_list(Quantity::Diners, diners, digits * diners * diners)?;
    let moves = Cost::share(diners, MOVES_AT_FULL_COST);
    Ok(first.times(if dinner.is_sparse() { LATER_SEARCHES } else { 1.0 }).and(list).and(moves))
}

/// Refuses the first of the `diners` who cannot come under these `habits`. The grade would report that diner as luck.
pub fn check_possible(diners: &[Diner], Habits { p, french }: &Habits) -> Result<()> {
    let chances = [
        (Quality::PrefersLeft, p.clone()),
        (Quality::PrefersRight, p.complement()),
        (Quality::French, french.clone()),
        (Quality::NotFrench, french.complement()),
    ];
    for (quality, _) in chances.into_iter().filter(|(_, chance)| chance.is_zero()) {
        let has_quality = |diner: &Diner| match quality {
            Quality::PrefersLeft => diner.prefers == Side::Left,
            Quality::PrefersRight => diner.prefers == Side::Right,
            Quality::French => diner.french,
            Quality::NotFrench => !diner.french,
        };
        if let Some(index) = diners.iter().position(has_quality) {
            return Err(Refusal::ImpossibleDiner { diner: index + 1, quality });
        }
    }
    Ok(())
}

/// Grades the `steps`, which may be only the start of the `dinner`.
pub fn grade<N: Number>(dinner: &Dinner, steps: &[Step], bounds: bool, context: &Context) -> Result<Grade> {
    let n = dinner.n();
    let mut gaps = vec![PlacedGap::whole(dinner.gap())];
    let mut evaluation = Evaluation::<N>::new(dinner, &gaps, dinner.diners(), bounds, context)?;
    let par = evaluation.best.clone();
    let upper = evaluation.upper_bound(&gaps, dinner.diners(), context)?;
    let (mut so_far, mut lost, mut ties) = (0, N::zero(), Ties::Exact);
    let mut moves = Vec::with_capacity(steps.len());
    for (&Step { seat, mark }, to_come) in steps.iter().zip((0..dinner.diners()).rev()) {
        context.check()?;
        let found = gaps.iter().enumerate().find_map(|(index, placed)| Some((index, placed.place(seat, n)?)));
        let (index, place) = found.ok_or(Refusal::Internal("a diner sat in no gap"))?;
        let (best_seat, _) = evaluation.advice(&gaps)?;
        let placed = gaps.swap_remove(index);
        let expected = evaluation.value(placed.gap, place)?.shifted(so_far);
        let shortfall = evaluation.advised_value()?.shifted(so_far).minus(&expected);
        moves.push(GradedMove { best_seat, expected: expected.figure(), shortfall: shortfall.figure() });
        (lost, ties) = (lost.plus(&shortfall), ties.max(evaluation.ties));

        let split = placed.gap.split(place, mark.took());
        so_far += u64::from(split.napkinless);
        gaps.extend(placed.pieces(place, split, n));
        if to_come > 0 {
            evaluation = evaluation.next(placed.gap, split, &gaps, to_come, context)?;
        }
    }
    let is_finished = steps.len() as u64 == dinner.diners();
    let expected = if is_finished { N::whole(so_far) } else { evaluation.best.shifted(so_far) };
    let luck = expected.minus(&par.minus(&lost));
    Ok(Grade {
        moves,
        expected: expected.figure(),
        par: par.figure(),
        shortfall: lost.figure(),
        luck: luck.figure(),
        ties,
        bounds: bounds.then(|| ExpectationBounds::around(&par.figure(), upper)).transpose()?,
    })
}
