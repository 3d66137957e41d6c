//! One dinner, step by step.

use rand::{Rng, SeedableRng};

use super::Admitted;
use super::admission::{admit_descriptions, admit_hosts};
use super::advice::grade::{self, Grade};
use super::bounds::admit_game;
use super::remedy::{LeftOut, suggesting_bounds, with_all_remedies, with_remedies};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::Fraction;
use crate::engine::optimum::Approach;
use crate::engine::refusal::{Measure, Quantity, Refusal, Result, SeatingError};
use crate::engine::strategy::host::{AnyHost, FixedOrder, Prng, Step, Turn};
use crate::engine::strategy::{About, NearlyOptimalHost, Optimal, Strategy};
use crate::engine::table::{Diner, Dinner, Habits, MAX_STORED_SEATS, Side, State, Table};

/// Replaying this many seats has the full cost. `explain` makes each step about ten times as costly.
const SEATS_AT_FULL_COST: u64 = 5 * MAX_STORED_SEATS;
const EXPLAINING_EFFORT: u64 = 10;

/// Independent generators for the diners and for the host, from a seed and the number of a batch of dinners.
pub(super) fn generators(seed: u64, batch: u64) -> (Prng, Prng) {
    let mut mixer = Prng::seed_from_u64(Prng::seed_from_u64(seed).next_u64().wrapping_add(batch));
    (Prng::seed_from_u64(mixer.next_u64()), Prng::seed_from_u64(mixer.next_u64()))
}

/// An endless queue of diners with these habits.
pub(super) fn arrivals(habits: &Habits, mut rng: Prng) -> impl Iterator<Item = Diner> + use<> {
    let left = habits.p.draws();
    let french = habits.french.draws();
    std::iter::repeat_with(move || Diner {
        prefers: if u128::from(rng.next_u64()) < left { Side::Left } else { Side::Right },
        french: french > 0 && u128::from(rng.next_u64()) < french,
    })
}

/// A table and its host, ready for one dinner after another.
pub(super) struct Replay {
    pub table: State,
    pub steps: Vec<Step>,
    /// The host's reason for each seat, if they are wanted.
    pub reasons: Option<Vec<String>>,
    host: AnyHost,
    rng: Prng,
}

impl Replay {
    pub(super) fn new(dinner: &Dinner, host: AnyHost, rng: Prng) -> Self {
        let steps = Vec::with_capacity(dinner.diners() as usize);
        Self { table: State::empty(dinner.table, dinner.n()), steps, reasons: None, host, rng }
    }

    pub(super) fn serve(&mut self, diners: impl Iterator<Item = Diner>) -> Result<()> {
        self.table.clear(self.steps.drain(..).map(|step| step.seat));
        for diner in diners {
            let turn = Turn { table: &self.table, steps: &self.steps, rng: &mut self.rng };
            let seat = match &mut self.host {
                AnyHost::Ordinary(host) => host.seat(turn)?,
                AnyHost::Clairvoyant(host) => host.seat(turn, diner.prefers),
            };
            if let Some(reasons) = &mut self.reasons {
                let turn = Turn { table: &self.table, steps: &self.steps, rng: &mut self.rng };
                reasons.push(match &self.host {
                    AnyHost::Ordinary(host) => host.why(turn, seat),
                    AnyHost::Clairvoyant(host) => host.why(seat),
                });
            }
            self.steps.push(Step { seat, mark: self.table.seat(seat, diner) });
        }
        Ok(())
    }
}

pub enum Seating {
    By(Box<dyn Strategy>),
    /// The number of the diner in each seat, in order of arrival from 1, or 0 for an empty seat.
    Given(Vec<u32>),
}

pub enum Arrivals {
    /// The diners are given, in order of arrival.
    Listed(Vec<Diner>),
    /// The number of diners to draw at random: the first that a simulation with the same seed would seat.
    Drawn(u64),
}

impl Arrivals {
    pub fn count(&self) -> u64 {
        match self {
            Self::Listed(diners) => diners.len() as u64,
            Self::Drawn(count) => *count,
        }
    }
}

pub struct PlayQuestion {
    pub seating: Seating,
    pub table: Table,
    pub n: u64,
    /// How many will come in all. If the `arrivals` are fewer, the game is unfinished.
    pub diners: u64,
    pub habits: Habits,
    pub arrivals: Arrivals,
    /// The seed for diners who are drawn, and for a host who draws at random.
    pub seed: u64,
    pub explain: bool,
    /// Whether the caller will describe the table seat by seat, which has a maximum size.
    pub layout: bool,
    pub grade: bool,
    /// Whether the grade is in fractions.
    pub exact: bool,
    /// Whether `optimal` and the grade may use nearly optimal advice where the search is out of reach.
    pub bounds: bool,
}

pub struct Played {
    /// The table after the last step.
    pub table: State,
    pub steps: Vec<Step>,
    pub reasons: Option<Vec<String>>,
    /// The diners who were seated, in order of arrival.
    pub diners: Vec<Diner>,
    pub grade: Option<Grade>,
}

/// Inverts a `seating`, which has the diner in each seat, to give the seat of each diner.
fn order(seating: &[u32], diners: u64) -> Result<Vec<u64>> {
    let mut order = vec![0; diners as usize];
    for (seat, diner) in (1..).zip(seating).filter(|(_, diner)| **diner > 0) {
        match order.get_mut(*diner as usize - 1) {
            None => return Err(Refusal::BadSeating(SeatingError::Stranger { seat }, diners)),
            Some(place @ 0) => *place = seat,
            Some(other) => {
                return Err(Refusal::BadSeating(SeatingError::Twice { diner: *diner, seats: [*other, seat] }, diners));
            }
        }
    }
    match order.iter().position(|seat| *seat == 0) {
        Some(index) => Err(Refusal::BadSeating(SeatingError::Missing { diner: index + 1 }, diners)),
        None => Ok(order),
    }
}

/// Whether `strategy` is `optimal`, and can seat this `dinner` only by the advice that comes with `bounds`.
fn is_nearly_optimal(strategy: &dyn Strategy, dinner: &Dinner, bounds: bool) -> bool {
    strategy.about().is_optimal() && Approach::at_start(dinner, false, bounds).is_bounded()
}

/// The cost of letting `strategy` seat `dinner`. `has_french` says whether any of the listed diners is French.
fn seating_cost(strategy: &dyn Strategy, dinner: &Dinner, bounds: bool, has_french: bool) -> Result<Cost> {
    if is_nearly_optimal(strategy, dinner, bounds) {
        return admit_game(dinner);
    }
    Quantity::Diners.at_most(dinner.diners(), MAX_STORED_SEATS, Measure::Plain)?;
    let hosts = admit_hosts(strategy, dinner)?;
    let About { name, capabilities, .. } = strategy.about();
    let takes_french = capabilities.iter().any(|it| it.french && it.sparse == dinner.is_sparse());
    if has_french && !takes_french { Err(Refusal::NoFrenchDiners { strategy: name }) } else { Ok(hosts) }
}

fn grading_cost(dinner: &Dinner, exact: bool, bounds: bool) -> Result<Cost> {
    if exact && Approach::at_start(dinner, exact, bounds).is_bounded() {
        return Err(Refusal::NoExactBounds);
    }
    let grading = with_remedies(&Optimal, dinner, |_, dinner| grade::admit(dinner, exact, bounds));
    grading.map_err(|cause| Refusal::NoGrade(cause.into()))
}

impl PlayQuestion {
    pub fn admit(self) -> Result<Admitted<Played>> {
        let seated = self.arrivals.count();
        Quantity::Seats.within(self.n, seated..=u64::MAX)?;
        if self.diners < seated {
            return Err(Refusal::TooFewDiners { seated, n: self.n });
        }
        Quantity::Diners.within(self.diners, seated..=self.n)?;
        let dinner = Dinner::new(self.table, self.n, self.diners, self.habits.clone())?;
        let strategy = match &self.seating {
            Seating::By(strategy) => &**strategy,
            Seating::Given(seating) if seating.len() as u64 != self.n => {
                return Err(Refusal::SeatingLength { seats: seating.len() as u64, n: self.n });
            }
            // A given seating suits any dinner. `optimal` is only a placeholder, and no refusal will concern it.
            Seating::Given(seating) => order(seating, seated).map(|_| &Optimal)?,
        };
        let cost = suggesting_bounds(self.bounds, |bounds| {
            with_all_remedies(strategy, &dinner, |strategy, dinner, left_out| {
                self.cost(strategy, dinner, bounds, left_out)
            })
        })?;
        Ok(Admitted::new(cost, move |context| self.answer(&dinner, context)))
    }

    /// Checks the size of the grade last: that refusal offers two remedies, so no further refusal could follow both.
    fn cost(&self, strategy: &dyn Strategy, dinner: &Dinner, bounds: bool, left_out: LeftOut) -> Result<Cost> {
        let listed = match &self.arrivals {
            Arrivals::Listed(diners) => diners.as_slice(),
            Arrivals::Drawn(_) => &[],
        };
        if self.grade && !left_out.impossible_diners {
            grade::check_possible(listed, &self.habits)?;
        }
        let has_french = !left_out.french_diners && listed.iter().any(|diner| diner.french);
        let seating = match self.seating {
            Seating::By(_) => seating_cost(strategy, dinner, bounds, has_french)?,
            Seating::Given(_) => Cost::NONE,
        };
        admit_descriptions(dinner, (self.layout || self.explain) && !left_out.descriptions)?;
        let writing = Cost::share(dinner.n(), SEATS_AT_FULL_COST / if self.explain { EXPLAINING_EFFORT } else { 1 });
        let grading = self.grade.then(|| grading_cost(dinner, self.exact && !left_out.exact, bounds));
        Ok(seating.and(writing).and(grading.unwrap_or(Ok(Cost::NONE))?))
    }

    fn answer(self, dinner: &Dinner, context: &Context) -> Result<Played> {
        let host = match &self.seating {
            Seating::By(strategy) if is_nearly_optimal(&**strategy, dinner, self.bounds) => {
                AnyHost::Ordinary(Box::new(NearlyOptimalHost::new(dinner, context)))
            }
            Seating::By(strategy) => strategy.hosts(dinner, context)?(),
            Seating::Given(seating) => AnyHost::Ordinary(Box::new(FixedOrder {
                seats: order(seating, self.arrivals.count())?.into(),
                why: "This is the seat that the given seating has for this diner.",
            })),
        };
        let (diners_rng, host_rng) = generators(self.seed, 0);
        let diners = match self.arrivals {
            Arrivals::Listed(diners) => diners,
            Arrivals::Drawn(count) => arrivals(&dinner.habits, diners_rng).take(count as usize).collect(),
        };
        let mut replay = Replay::new(dinner, host, host_rng);
        replay.reasons = self.explain.then(Vec::new);
        replay.serve(diners.iter().copied())?;
        let Replay { table, steps, reasons, host, .. } = replay;
        // Free the host first, so that its search and the grade's are never in memory at once.
        drop(host);
        let graded = if self.exact { grade::grade::<Fraction> } else { grade::grade::<f64> };
        let grade = self.grade.then(|| graded(dinner, &steps, self.bounds, context)).transpose()?;
        Ok(Played { table, steps, reasons, diners, grade })
    }
}
