//! `trap-setting`: Winkler's strategy (the paper's section 1).
//!
//! *Forward* is the side on which the first diner took a napkin.

use std::collections::VecDeque;

use super::host::{Host, Hosts, Turn, copies_of};
use super::reason::{FIRST_DINER, ONE_SEAT_TRAP, SHUT_TRAP};
use super::{
    About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, Sizes, Solver, Strategy,
};
use crate::engine::context::Context;
use crate::engine::number::{Number, Pmf, Probability, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Habits, Mark, Napkins, Side};

struct TrapSetting;

pub const ABOUT: About = About {
    name: "trap-setting",
    summary: "Go round the table once, leaving one empty seat behind each diner who took the forward napkin, in the \
              hope that the next reaches back; then fill the rest.",
    credit: "Winkler; analysed by Acton, Petersen, Shirman and Toal. The steps are a reconstruction.",
    new: Constructor::Plain(|| Box::new(TrapSetting)),
    capabilities: &[Capability::circle(
        Sizes { float: 2_000_000, instant: 100_000, exact: 2000, exact_digits: 20_000 },
        Sizes { float: 20_000, instant: 1000, exact: 1000, exact_digits: 4000 },
    )],
    densities: Densities::FULL,
    limit_steps: MAX_POINTS,
};

/// The count on circles of each of `sizes`.
///
/// With m seats ahead of the latest diner, let F(m) be the count if that diner took the forward napkin and B(m) if
/// not. With a the chance of reaching forward and b of reaching back, and both counts 0 for m < 2:
/// F(m) = a·F(m − 2) + b·(1 + B(m − 2)) and B(m) = a·F(m − 1) + b·B(m − 1).
fn tallies<N: Number, T: Tally<Chance = N>>(habits: &Habits, sizes: &[u64], context: &Context) -> Result<Vec<T>> {
    let (p, q) = habits.sides::<N>();
    let going = |a: &N, b: &N| -> Result<Vec<T>> {
        // `recent` holds [F, B] at m − 1 and at m, where m is `seats_ahead`.
        let mut recent = VecDeque::from(vec![[T::certain(0), T::certain(0)]; 2]);
        let mut seats_ahead = 1;
        let at = |n: &u64| {
            while seats_ahead + 1 < *n {
                context.check()?;
                let [f2, b2] = recent[0].clone();
                let [f1, b1] = recent[1].clone();
                recent.pop_front();
                recent.push_back([T::mix([(a, f2), (b, b2.shifted(1))]), T::mix([(a, f1), (b, b1)])]);
                seats_ahead += 1;
            }
            Ok(recent[1][0].clone())
        };
        sizes.iter().map(at).collect()
    };
    Ok(going(&p, &q)?.into_iter().zip(going(&q, &p)?).map(|(left, right)| T::mix([(&p, left), (&q, right)])).collect())
}

impl<N: Number> Solver<N> for TrapSetting {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        tallies(&dinner.habits, sizes, context)
    }

    fn distribution(&self, dinner: &Dinner, _floor: f64, context: &Context) -> Result<Pmf<N>> {
        tallies(&dinner.habits, &[dinner.n()], context)?.pop().ok_or(Refusal::Internal("a circle has no distribution"))
    }
}

impl<N: Number> Asymptotics<N> for TrapSetting {
    /// The limit is p·pq/(1 + p) + q·pq/(1 + q): the first diner sends the host left with chance p, and the proportion
    /// is then pq/(1 + p). Unless both directions have the same proportion, the variance at n seats grows like n².
    fn limit(&self, habits: &Habits, _density: &Probability, _context: &Context) -> Result<Limit<N>> {
        let (p, q) = habits.sides::<N>();
        let shut = |side: &N| side.over(&N::one().plus(side));
        Ok(Limit::at(p.times(&q).times(&shut(&q).plus(&shut(&p)))))
    }
}

impl Strategy for TrapSetting {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn hosts(&self, _dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        Ok(copies_of(TrapSetter { distance: 0, filling: false }))
    }
}

/// The seat `distance` seats to the `side` of `seat`, on a circle of `n`. `distance` is at most `n`.
pub fn seat_toward(side: Option<Side>, seat: u64, distance: u64, n: u64) -> u64 {
    (seat - 1 + if side == Some(Side::Left) { n - distance } else { distance }) % n + 1
}

#[derive(Clone)]
struct TrapSetter {
    /// How far forward of seat 1 the latest diner sits.
    distance: u64,
    filling: bool,
}

impl Host for TrapSetter {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        let (Some(first), Some(latest)) = (turn.steps.first(), turn.steps.last()) else {
            *self = Self { distance: 0, filling: false };
            return Ok(1);
        };
        let forward = first.mark.took();
        let n = turn.table.n();
        if !self.filling && self.distance + 2 < n {
            self.distance += if latest.mark.took() == forward { 2 } else { 1 };
        } else if !self.filling {
            *self = Self { distance: 0, filling: true };
        }
        loop {
            let seat = seat_toward(forward, 1, self.distance, n);
            if turn.table.mark(seat) == Mark::Empty {
                return Ok(seat);
            }
            self.distance += 1;
        }
    }

    fn why(&self, turn: Turn<'_>, seat: u64) -> String {
        let words = match (turn.steps.first(), turn.steps.last()) {
            (None, _) | (_, None) => FIRST_DINER,
            _ if turn.table.napkins_at(seat) == Napkins::NONE => SHUT_TRAP,
            _ if self.filling => "The way round the table is done, so fill the seats that are left.",
            (Some(first), Some(latest)) if first.mark.took() == latest.mark.took() => ONE_SEAT_TRAP,
            _ => "The last diner left the napkin ahead, so no trap can be set here. Take the next seat.",
        };
        words.into()
    }
}
