//! `random`: Conway's problem. Each diner takes a uniformly random empty seat.

use rand::Rng;

use super::host::{Host, Hosts, Turn, copies_of};
use super::{
    About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, MAX_TABLE_SEATS, Sizes,
    Solver, Strategy,
};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Joint, Number, Pmf, Probability, RawMoments, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::rule::Frustration;
use crate::engine::table::{Dinner, Gap, Habits, Odds, Rows, Table};

struct Random;

const EXPECTATION: Sizes = Sizes { float: MAX_TABLE_SEATS, instant: MAX_TABLE_SEATS, exact: 500, exact_digits: 8000 };

pub const ABOUT: About = About {
    name: "random",
    summary: "No malice: each diner takes a uniformly random empty seat.",
    credit: "Conway's problem; solved by Sudbury, by Claesson and Petersen, and by Eriksen.",
    new: Constructor::Plain(|| Box::new(Random)),
    capabilities: &[
        Capability {
            joint: Some(Sizes { float: 60, instant: 14, exact: 20, exact_digits: 1600 }),
            ..Capability::everywhere(EXPECTATION, Sizes { float: 400, instant: 60, exact: 60, exact_digits: 2640 })
        },
        Capability::sparse_circle(EXPECTATION),
    ],
    densities: Densities { full: true, partial_steps: Some(MAX_POINTS), endless: true },
    limit_steps: MAX_POINTS,
};

/// One seat affects another k seats away only if the diners between came in order, a chance of 1/k!. So in floats the
/// expectation is a straight line from this length on, and series in 1/k! end before it.
const STRAIGHT: u64 = 40;

/// The moments per seat are read from this circle. Its n seats are alike, so its means and covariances are n times
/// their limits, unless the influence of one or two diners goes all the way round: a chance of at most about 2ⁿ/n!.
const WIDE_CIRCLE: Gap = Gap { length: 22, table: Table::Circle };

/// The number of terms kept of a series in the density. Term k is below 2ᵏ/(k + 1)!, so the rest is lost in rounding.
const TERMS: usize = 20;

/// At least this many seats are drawn in one loop, so that their cache misses overlap.
const DRAWN_AHEAD: usize = 1024;

/// The expectation of every row. A diner at an inside place i of k seats leaves pieces of i − 1 and k − i seats. Over
/// all such i, the expectations of the left and of the right pieces are two running sums, so a row takes constant time.
fn means<N: Number>(habits: &Habits, longest: u64, context: &Context) -> Result<Rows<N>> {
    let odds = habits.odds::<N>();
    // Each running sum is indexed by whether the end of the piece away from the diner has its napkin.
    let mut before = [N::zero(), N::zero()];
    let mut after = [N::zero(), N::zero()];
    Rows::up_to(longest, context, |rows, gap| {
        let length = gap.length;
        let ends = gap.table.ends();
        if gap.table == Table::ROWS[0] && length > 2 {
            for far in [false, true] {
                let index = usize::from(far);
                let seats = length - 1;
                before[index] =
                    before[index].plus(&rows.seating_at(&odds, Gap::new(Table::row(far, true), seats), seats));
                after[index] = after[index].plus(&rows.seating_at(&odds, Gap::new(Table::row(true, far), seats), 1));
            }
        }
        let inside = before[usize::from(ends.left)].plus(&after[usize::from(ends.right)]);
        let last = if length > 1 { rows.seating_at(&odds, gap, length) } else { N::zero() };
        inside.plus(&rows.seating_at(&odds, gap, 1)).plus(&last).over(&N::whole(length))
    })
}

/// The count in a whole `table`, where each place of a gap is as likely as any other to be used first.
fn tally<N: Number, T: Tally<Chance = N>>(odds: &Odds<N>, table: Gap, context: &Context) -> Result<T> {
    // A circle is valued from the rows one seat shorter.
    let rows = Rows::up_to(table.length - u64::from(table.table == Table::Circle), context, |rows, gap| {
        let each = N::one().over(&N::whole(gap.length));
        T::mix((1..=gap.length).map(|place| (&each, rows.seating_at(odds, gap, place))))
    })?;
    Ok(rows.of(odds, table))
}

fn per_seat<N: Number>(at_the_wide_circle: f64) -> N {
    N::from_float(at_the_wide_circle / WIDE_CIRCLE.length as f64)
}

/// The expected count of d diners on a circle of n seats: n·Σₖ (1 − p^(k−1) − q^(k−1))·C(d, k)/(n(n − 1)…(n − k + 1)),
/// where k runs from 2 to d, and C is the binomial coefficient.
fn sparse_mean<N: Number>(dinner: &Dinner, context: &Context) -> Result<N> {
    let (p, q) = dinner.habits.sides::<N>();
    let mut sum = N::zero();
    let mut share = N::whole(dinner.diners());
    // `mixed` is 1 − p^m − q^m for m = k − 1. Each step adds q·p^m + p·q^m, so nothing cancels.
    let mut mixed = N::zero();
    let mut all_left = p.clone();
    let mut all_right = q.clone();
    for k in 2..=if N::EXACT { dinner.diners() } else { dinner.diners().min(STRAIGHT) } {
        context.check()?;
        share = share.times(&N::whole(dinner.diners() - k + 1)).over(&N::whole(k)).over(&N::whole(dinner.n() - k + 1));
        sum.add_product(&mixed, &share);
        mixed = mixed.plus(&all_left.times(&q)).plus(&all_right.times(&p));
        all_left = all_left.times(&p);
        all_right = all_right.times(&q);
    }
    Ok(sum)
}

/// The limiting proportion when diners arrive at uniform times from 0 to `density`.
///
/// Let α(t) and β(t) be the chances that an empty seat's left and right napkins are gone at time t, and g = 1 − f. Then
/// α′ = q + pgα and β′ = p + qgβ, with α(0) = β(0) = 0. A diner who arrives at t is napkinless with chance gαβ + f(pα +
/// qβ), whose power series is averaged over t term by term. The result equals the formulas of the paper's sections 6.1
/// and 6.2, but has no division by zero and no cancellation.
fn proportion(habits: &Habits, density: f64) -> f64 {
    let (p, q) = habits.sides::<f64>();
    let f = habits.french.to::<f64>();
    let g = habits.french.complement().to::<f64>();
    let series = |start: f64, growth: f64| {
        let mut term = start * density;
        std::array::from_fn::<_, TERMS, _>(|k| {
            let next = term * growth * density / (k + 2) as f64;
            std::mem::replace(&mut term, next)
        })
    };
    let alpha = series(q, p * g);
    let beta = series(p, q * g);
    let of_degree = |k: usize| {
        let both: f64 = (0..k).map(|i| alpha[i] * beta[k - 1 - i]).sum();
        (g * both + f * (p * alpha[k] + q * beta[k])) / (k + 2) as f64
    };
    (0..TERMS).rev().map(of_degree).sum()
}

impl<N: Number> Solver<N> for Random {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        if dinner.is_sparse() {
            return Ok(vec![sparse_mean(dinner, context)?]);
        }
        let longest = if N::EXACT { dinner.n() } else { dinner.n().min(STRAIGHT) };
        let rows = means::<N>(&dinner.habits, longest, context)?;
        let odds = dinner.habits.odds();
        let slope = N::from_float(proportion(&dinner.habits, 1.0));
        let at = |n: &u64| {
            let known = rows.of(&odds, Gap::new(dinner.table, longest.min(*n)));
            if *n > longest { known.plus(&slope.times(&N::whole(n - longest))) } else { known }
        };
        Ok(sizes.iter().map(at).collect())
    }

    fn distribution(&self, dinner: &Dinner, _floor: f64, context: &Context) -> Result<Pmf<N>> {
        tally(&dinner.habits.odds(), dinner.gap(), context)
    }

    fn joint(&self, dinner: &Dinner, context: &Context) -> Result<Joint<N>> {
        tally(&Odds::by_mood(&dinner.habits), dinner.gap(), context)
    }
}

impl<N: Number> Asymptotics<N> for Random {
    fn limit(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Limit<N>> {
        let moments =
            (*density == Probability::ONE).then(|| tally(&habits.odds(), WIDE_CIRCLE, context)).transpose()?;
        let variance = moments.map(|moments: RawMoments| per_seat(moments.variance()));
        Ok(Limit { variance, ..Limit::at(N::from_float(proportion(habits, density.to()))) })
    }

    fn frustration(&self, habits: &Habits, context: &Context) -> Result<Option<Frustration<N>>> {
        let moments: RawMoments = tally(&Odds::by_mood(habits), WIDE_CIRCLE, context)?;
        Ok(Some(Frustration {
            mean: per_seat(moments.frustrated_mean()),
            variance: per_seat(moments.frustrated_variance()),
            covariance: per_seat(moments.covariance()),
        }))
    }
}

impl Strategy for Random {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    /// Refuses an exact limit: the limit involves powers of e, so it is no fraction.
    fn admit_limit(&self, _habits: &Habits, _density: &Probability, exact: bool) -> Result<Cost> {
        if exact { Err(Refusal::NoExactLimit { strategy: ABOUT.name }) } else { Ok(Cost::NONE) }
    }

    fn hosts(&self, dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        Ok(copies_of(Shuffler {
            seats: (1..=dinner.n() as u32).collect(),
            diners: dinner.diners() as usize,
            drawn: Vec::new(),
        }))
    }
}

/// A Fisher-Yates shuffle, one step a diner. It is uniform from any starting order, so dinners need no reset.
#[derive(Clone)]
struct Shuffler {
    seats: Vec<u32>,
    diners: usize,
    /// Seats for the next few dinners, the next one last.
    drawn: Vec<u32>,
}

impl Host for Shuffler {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        if self.drawn.is_empty() {
            for seated in (0..DRAWN_AHEAD.div_ceil(self.diners)).flat_map(|_| 0..self.diners) {
                // The draw is scaled here, not by `rand`, so that a seed keeps its meaning. The bias is below 2⁻⁴⁴.
                let pick = (u128::from(turn.rng.next_u64()) * (self.seats.len() - seated) as u128) >> 64;
                self.seats.swap(seated, seated + pick as usize);
                self.drawn.push(self.seats[seated]);
            }
            self.drawn.reverse();
        }
        self.drawn.pop().map(u64::from).ok_or(Refusal::Internal("no seat was drawn"))
    }

    fn why(&self, _turn: Turn<'_>, _seat: u64) -> String {
        "This seat was drawn at random from the empty ones.".into()
    }
}
