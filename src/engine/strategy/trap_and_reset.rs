//! `trap-and-reset`: the paper's strategy for an endless table (its section 6.2).

use super::host::{Host, Hosts, Turn, copies_of};
use super::reason::{FIRST_DINER, ONE_SEAT_TRAP, SHUT_TRAP};
use super::trap_setting::seat_toward;
use super::{
    About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, Sizes, Solver, Strategy,
    Trial, Work,
};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Pmf, Probability, Tally};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Habits, MAX_STORED_SEATS, Napkins};

struct TrapAndReset;

pub const ABOUT: About = About {
    name: "trap-and-reset",
    summary: "Set one-seat traps until one shuts, seat a diner in it, and start again far away. With d diners it \
              needs a circle of at least 4d⌈d/3⌉ seats.",
    credit: "Madhavarapu and Petersen. It is optimal up to seven diners, and not for eight.",
    new: Constructor::Plain(|| Box::new(TrapAndReset)),
    capabilities: &[Capability {
        distribution: Some(Sizes { float: 20_000, instant: 1000, exact: 2000, exact_digits: 4000 }),
        seated_diners: Some(max_diners(MAX_STORED_SEATS)),
        ..Capability::sparse_circle(Sizes { float: 2_000_000, instant: 2_000_000, exact: 2000, exact_digits: 20_000 })
    }],
    densities: Densities { full: false, partial_steps: None, endless: true },
    limit_steps: MAX_POINTS,
};

/// The count of the dinner. With m diners left, let S(m) be the count from a fresh start, and F(m) the count after a
/// diner took the forward napkin, on the side that the round's first diner chose. With b the chance of reaching back,
/// F(m) = (1 − b)·F(m − 1) + b·(1 + S(m − 2)), and 0 for m < 2. A round goes left with chance p, and then b = q, or
/// else right with b = p. So S(m) is that mixture of the two F(m − 1).
fn tally<N: Number, T: Tally<Chance = N>>(dinner: &Dinner, context: &Context) -> Result<T> {
    let (p, q) = dinner.habits.sides::<N>();
    let mut leftward = T::certain(0);
    let mut rightward = T::certain(0);
    // `fresh` holds S(m − 2), S(m − 1) and S(m), where m is the loop's counter.
    let mut fresh = [0; 3].map(T::certain);
    for _ in 2..dinner.diners() {
        context.check()?;
        let [shut, older, old] = fresh;
        let shut = shut.shifted(1);
        leftward = T::mix([(&p, leftward), (&q, shut.clone())]);
        rightward = T::mix([(&q, rightward), (&p, shut)]);
        fresh = [older, old, T::mix([(&p, leftward.clone()), (&q, rightward.clone())])];
    }
    let [.., last] = fresh;
    Ok(last)
}

impl<N: Number> Solver<N> for TrapAndReset {
    fn expectations(&self, dinner: &Dinner, _sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        Ok(vec![tally(dinner, context)?])
    }

    fn distribution(&self, dinner: &Dinner, _floor: f64, context: &Context) -> Result<Pmf<N>> {
        tally(dinner, context)
    }
}

impl<N: Number> Asymptotics<N> for TrapAndReset {
    /// The limit is pq: each round has one napkinless diner, and takes 2 + p/q + q/p = 1/(pq) diners on average.
    fn limit(&self, habits: &Habits, _density: &Probability, _context: &Context) -> Result<Limit<N>> {
        let (p, q) = habits.sides::<N>();
        Ok(Limit::at(p.times(&q)))
    }
}

impl Strategy for TrapAndReset {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn hosts(&self, dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        Ok(copies_of(Resetter { spacing: 4 * dinner.diners(), round: 0, opener: 0 }))
    }

    fn admit(&self, dinner: &Dinner, _work: Work) -> Result<Cost> {
        match seats_for(dinner.diners()) {
            needed if needed <= dinner.n() => Ok(Cost::NONE),
            needed => Err(Refusal::TooFewSeats { strategy: ABOUT.name, diners: dinner.diners(), needed }),
        }
    }

    fn trial(&self, dinner: &Dinner) -> Trial {
        Trial { seats: seats_for(dinner.diners()), effort: 1 }
    }
}

/// The seats for d diners, 4d⌈d/3⌉: a round takes three diners or more, and reaches fewer than 2d seats either way.
const fn seats_for(diners: u64) -> u64 {
    diners.saturating_mul(4).saturating_mul(diners.div_ceil(3))
}

const fn max_diners(seats: u64) -> u64 {
    let mut diners = 0;
    while seats_for(diners + 1) <= seats {
        diners += 1;
    }
    diners
}

#[derive(Clone)]
struct Resetter {
    spacing: u64,
    round: u64,
    /// The step that opened this round.
    opener: usize,
}

impl Host for Resetter {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        let Some(latest) = turn.steps.last().filter(|latest| !latest.mark.is_napkinless()) else {
            self.round = if turn.steps.is_empty() { 0 } else { self.round + 1 };
            self.opener = turn.steps.len();
            return Ok(1 + self.spacing * self.round);
        };
        // Two seats forward, or one back into the trap: either way, toward the napkin just taken.
        let went_forward = latest.mark.took() == turn.steps[self.opener].mark.took();
        Ok(seat_toward(latest.mark.took(), latest.seat, if went_forward { 2 } else { 1 }, turn.table.n()))
    }

    fn why(&self, turn: Turn<'_>, seat: u64) -> String {
        let words = match turn.steps.len() {
            0 => FIRST_DINER,
            seated if seated == self.opener => "That trap is used, so start again far from everyone.",
            _ if turn.table.napkins_at(seat) == Napkins::NONE => SHUT_TRAP,
            _ => ONE_SEAT_TRAP,
        };
        words.into()
    }
}
