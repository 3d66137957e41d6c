//! `clairvoyant`: the maitre d' learns each preference just before seating that diner (the paper's section 1).
//!
//! Let a walk step +1 for each diner who prefers right and −1 for each who prefers left, and let h be its largest
//! distance from 0. The count on a circle of n seats is then min(⌊n/3⌋, ⌊(n − h)/2⌋).

use super::host::{AnyHost, ClairvoyantHost, Hosts, Turn};
use super::reason::SHUT_TRAP;
use super::{
    About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, Sizes, Solver, Strategy,
};
use crate::engine::context::Context;
use crate::engine::number::{Number, Pmf, Probability, Ring, Scalar};
use crate::engine::refusal::Result;
use crate::engine::table::{Dinner, Habits, Mark, Side};

struct Clairvoyant;

const SIZES: Sizes = Sizes { float: 30_000, instant: 2000, exact: 1000, exact_digits: 4800 };

pub const ABOUT: About = About {
    name: "clairvoyant",
    summary: "Sees which napkin the arriving diner will reach for, and builds traps on benches of three seats.",
    credit: "Acton, Petersen, Shirman and Tenner, who prove the count optimal. The steps are a reconstruction.",
    new: Constructor::Plain(|| Box::new(Clairvoyant)),
    capabilities: &[Capability::circle(SIZES, SIZES)],
    densities: Densities::FULL,
    limit_steps: MAX_POINTS,
};

/// The weight of each highest point of a walk from 0, whose steps +1 and −1 have the weights `up` and `down`.
struct Peak<S> {
    up: S,
    down: S,
    weights: Vec<S>,
}

impl<S: Scalar> Peak<S> {
    /// Lengthens the walk by a new first step X = ±1, which turns its highest point M into max(0, M + X).
    fn step(&mut self) {
        self.weights.extend([S::zero(), S::zero()]);
        let mut next = vec![self.down.times(&self.weights[0].plus(&self.weights[1]))];
        next.extend(self.weights.windows(3).map(|near| {
            let mut weight = self.up.times(&near[0]);
            weight.add_product(&self.down, &near[2]);
            if weight.is_negligible() { S::zero() } else { weight }
        }));
        self.weights = next;
    }
}

/// Applies `read` to the distribution of the count on a circle of each of the ascending `sizes`.
fn distributions<N: Number, T>(
    habits: &Habits,
    sizes: &[u64],
    context: &Context,
    read: impl Fn(Pmf<N>) -> T,
) -> Result<Vec<T>> {
    let (rare, common) = habits.rarer_and_commoner::<N>();
    let (steps, unit) = N::over_common(&[rare, common]);
    let peak = |up: usize| Peak { up: steps[up].clone(), down: steps[1 - up].clone(), weights: vec![Ring::one()] };
    let mut rare = peak(0);
    let mut common = peak(1);
    let at = |n: &u64| {
        while common.weights.len() as u64 <= *n {
            context.check()?;
            rare.step();
            common.step();
        }
        // A count k < ⌊n/3⌋ means h = n − 2k or n − 2k − 1. Then h > n/3, so no walk reaches both h and −h.
        let most = *n as usize / 3;
        let size = *n as usize;
        let high = size - 2 * most + 1;
        let pairs = rare.weights[high..].rchunks(2).zip(common.weights[high..].rchunks(2));
        let mut weights: Vec<N::Numerator> =
            pairs.map(|(rare, common)| Ring::total(rare.iter().chain(common))).collect();
        weights.push(N::Numerator::total(&common.weights[..high]).minus(&Ring::total(&rare.weights[high..])));
        let possible = if habits.p.rarer().is_zero() { 0 } else { *n / 3 };
        Ok(read(Pmf::from_weights(0, weights, unit.power(*n)).up_to(possible)))
    };
    sizes.iter().map(at).collect()
}

impl<N: Number> Solver<N> for Clairvoyant {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        distributions(&dinner.habits, sizes, context, |pmf| pmf.mean())
    }

    fn distribution(&self, dinner: &Dinner, _floor: f64, context: &Context) -> Result<Pmf<N>> {
        Ok(distributions(&dinner.habits, &[dinner.n()], context, |pmf| pmf)?.remove(0))
    }
}

impl<N: Number> Asymptotics<N> for Clairvoyant {
    fn limit(&self, habits: &Habits, _density: &Probability, _context: &Context) -> Result<Limit<N>> {
        Ok(Limit::at(habits.p.rarer().min(Probability::step(1, 3)).to()))
    }
}

impl Strategy for Clairvoyant {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn hosts(&self, _dinner: &Dinner, _context: &Context) -> Result<Hosts> {
        Ok(Box::new(|| AnyHost::Clairvoyant(Box::new(Benches::default()))))
    }
}

/// A host who cuts the table into benches: bench b has seats 3b + 1 to 3b + 3. Each place is filled from bench 0 on.
#[derive(Default)]
struct Benches {
    /// The number of benches in use. All later ones are abandoned.
    live: u64,
    lefts: u64,
    middles: u64,
    rights: u64,
    /// Spare seats and the empty seats of abandoned benches, the leftmost last.
    spare: Vec<u64>,
}

impl ClairvoyantHost for Benches {
    fn seat(&mut self, turn: Turn<'_>, prefers: Side) -> u64 {
        if turn.steps.is_empty() {
            let n = turn.table.n();
            *self = Self { live: n / 3, spare: (n - n % 3 + 1..=n).rev().collect(), ..Self::default() };
        }
        // A diner who reaches right takes a bench's left seat, and so reaches toward its middle.
        let (filled, place) = if prefers == Side::Right { (&mut self.lefts, 1) } else { (&mut self.rights, 3) };
        if *filled < self.live {
            *filled += 1;
            return 3 * (*filled - 1) + place;
        }
        if self.middles < self.lefts.min(self.rights).min(self.live) {
            self.middles += 1;
            return 3 * self.middles - 1;
        }
        loop {
            if let Some(seat) = self.spare.pop() {
                return seat;
            }
            self.live -= 1;
            let bench = (3 * self.live + 1..=3 * self.live + 3).rev();
            self.spare.extend(bench.filter(|seat| turn.table.mark(*seat) == Mark::Empty));
        }
    }

    fn why(&self, seat: u64) -> String {
        let on_bench = |reach: &str, end: &str| {
            format!(
                "This diner will reach {reach}. From the {end} seat of a bench of three, that takes a napkin from its \
                 middle seat."
            )
        };
        match seat % 3 {
            _ if seat > 3 * self.live => "No bench needs a diner who reaches this way, so use a spare seat.".into(),
            1 => on_bench("right", "left"),
            2 => SHUT_TRAP.into(),
            _ => on_bench("left", "right"),
        }
    }
}
