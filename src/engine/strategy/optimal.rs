//! `optimal`: the most that a maitre d' who watches the diners can expect.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::by_rule::{ByRule, JOINT};
use super::host::{Host, Hosts, Step, Turn, by_gap_rule, copies_of, urgency};
use super::reason::{self, SET_TRAP};
use super::{
    About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, MAX_TABLE_SEATS, Sizes,
    Solver, Strategy, Trial, Work,
};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Joint, Number, Pmf, Probability};
use crate::engine::optimum::sparse::{self, Adviser, Follower, Position, Search};
use crate::engine::optimum::{Policy, density, threshold};
use crate::engine::refusal::Result;
use crate::engine::rule::large::{LongGap, VERY_LONG};
use crate::engine::rule::{Frustration, Pattern, Rule, recurrence_cost};
use crate::engine::table::{
    Dinner, Habits, MAX_STORED_SEATS, OpenHabits, PlacedGap, Side, Table, Variable, gap_counts,
};

pub struct Optimal;

const EXPECTATION: Sizes =
    Sizes { float: MAX_TABLE_SEATS, instant: MAX_TABLE_SEATS, exact: 1_000_000, exact_digits: 1_000_000 };
const SEARCHED: Sizes = Sizes { float: MAX_STORED_SEATS, instant: MAX_STORED_SEATS, exact: 1000, exact_digits: 8000 };
const DISTRIBUTION: Sizes = Sizes { float: 1_000_000_000, instant: 1_000_000, exact: 2000, exact_digits: 6000 };

/// A full table without French diners, where optimal play is the paper's Algorithm B.
pub const ALGORITHM_B: Capability = Capability {
    french: false,
    has_narrow_traps: true,
    joint: Some(JOINT),
    ..Capability::everywhere(EXPECTATION, DISTRIBUTION)
};

/// A full table with French diners. An exact distribution needs the plain recurrence, so its maximum is smaller.
const FRENCH: Capability = Capability {
    french: true,
    distribution: Some(Sizes { exact: 200, exact_digits: 4800, ..DISTRIBUTION }),
    ..ALGORITHM_B
};

/// A sparse table. The search sets the real maximum sizes: see [`sparse::admit`] and [`sparse::admit_following`].
const SPARSE: Capability = Capability {
    tables: &Table::ALL,
    french: true,
    distribution: Some(Sizes { float: 20, instant: 20, exact: 20, exact_digits: 1600 }),
    ..Capability::sparse_circle(SEARCHED)
};

/// With up to this many diners, a simulation of a sparse table finds nearly every seat cached by an earlier trial.
const FEW_DINERS: u64 = 14;

/// The measured work of looking a seat up, and of searching for one, where seating by a rule takes 1.
const LOOK_UP_EFFORT: u64 = 5;
const SEARCH_EFFORT: u64 = 200;

pub const ABOUT: About = About {
    name: "optimal",
    summary: "The best play for a maitre d' who sees each napkin taken. On a full table it is napkin shunning with \
              traps two seats wide, or with enough French diners one seat wide. On a sparse table it is a search.",
    credit: "Madhavarapu and Petersen, who prove it optimal on a full table without French diners. The proof with \
             them is this project's own.",
    new: Constructor::Plain(|| Box::new(Optimal)),
    capabilities: &[ALGORITHM_B, FRENCH, SPARSE],
    densities: Densities::SWEPT,
    limit_steps: MAX_POINTS,
};

struct AtFullTable;

impl ByRule for AtFullTable {
    fn rule(&self, habits: &Habits, context: &Context) -> Result<Rule> {
        Ok(Policy::new(habits, context)?.rule())
    }

    fn max_order(&self) -> u64 {
        Rule::traps_after([], Side::Right, Pattern::Threshold).order()
    }
}

fn empty_position(dinner: &Dinner) -> Position {
    Position::new(&dinner.gap_counts(), dinner.diners(), dinner.habits.has_french())
}

fn position_to_follow(dinner: &Dinner) -> Position {
    Position::to_follow(dinner.gap(), dinner.diners(), dinner.habits.has_french())
}

impl<N: Number> Solver<N> for Optimal {
    fn expectations(&self, dinner: &Dinner, sizes: &[u64], context: &Context) -> Result<Vec<N>> {
        if dinner.is_sparse() {
            let position = empty_position(dinner);
            return Ok(vec![Search::new(&dinner.habits, &position, context).best(&position)?]);
        }
        AtFullTable.expectations(dinner, sizes, context)
    }

    fn distribution(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Pmf<N>> {
        if dinner.is_sparse() {
            let mut adviser = Adviser::new(&dinner.habits, &position_to_follow(dinner), context);
            return Follower::new(&mut adviser, dinner, context)
                .count(vec![PlacedGap::whole(dinner.gap())], dinner.diners());
        }
        AtFullTable.distribution(dinner, floor, context)
    }

    fn joint(&self, dinner: &Dinner, context: &Context) -> Result<Joint<N>> {
        AtFullTable.joint(dinner, context)
    }

    fn long_gap(&self, dinner: &Dinner, floor: f64, context: &Context) -> Result<Option<LongGap>> {
        if dinner.is_sparse() { Ok(None) } else { Solver::<N>::long_gap(&AtFullTable, dinner, floor, context) }
    }
}

impl<N: Number> Asymptotics<N> for Optimal {
    fn limit(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Limit<N>> {
        let swept = Limit::swept(habits, density, context)?;
        if *density < Probability::ONE {
            return Ok(swept);
        }
        let proved = Limit::of_rule(&AtFullTable.rule(habits, context)?, habits, context)?;
        Ok(Limit { plan: swept.plan, certificate: swept.certificate, ..proved })
    }

    fn frustration(&self, habits: &Habits, context: &Context) -> Result<Option<Frustration<N>>> {
        AtFullTable.rule(habits, context)?.frustration(habits, context).map(Some)
    }
}

impl Strategy for Optimal {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        Some(self)
    }

    fn by_rule(&self) -> Option<&dyn ByRule> {
        Some(&AtFullTable)
    }

    fn turning_point(&self, habits: &OpenHabits) -> Option<Probability> {
        match habits.over {
            Variable::P => Some(Probability::half()),
            Variable::French => Some(threshold(&habits.fixed)).filter(|it| !it.is_zero()),
        }
    }

    fn admit_limit(&self, habits: &Habits, density: &Probability, exact: bool) -> Result<Cost> {
        if exact { density::exact::admit(habits, density) } else { Ok(Cost::NONE) }
    }

    fn hosts(&self, dinner: &Dinner, context: &Context) -> Result<Hosts> {
        if dinner.is_sparse() {
            let adviser = Adviser::new(&dinner.habits, &empty_position(dinner), context);
            let shared = Arc::new(Mutex::new((adviser, FxHashMap::default())));
            return Ok(copies_of(Searcher { shared, history: 1, dinner: dinner.clone() }));
        }
        let rule = AtFullTable.rule(&dinner.habits, context)?;
        Ok(by_gap_rule(dinner, urgency, SET_TRAP, move |gap| rule.place(gap)))
    }

    fn admit(&self, dinner: &Dinner, work: Work) -> Result<Cost> {
        let habits = &dinner.habits;
        match work {
            Work::Expectation { exact } if !dinner.is_sparse() => Ok(Policy::cost(habits, dinner.n(), exact)),
            Work::Distribution { exact: false } if !dinner.is_sparse() && dinner.n() < VERY_LONG => {
                Ok(recurrence_cost(habits, dinner.n()))
            }
            _ if !dinner.is_sparse() => Ok(Cost::NONE),
            Work::Expectation { exact } => sparse::admit(&empty_position(dinner), habits, exact),
            Work::Distribution { exact } => {
                let following = sparse::admit_following(&[PlacedGap::whole(dinner.gap())], dinner.diners(), habits)?;
                Ok(following.and(Adviser::admit(&position_to_follow(dinner), habits, exact)?))
            }
            Work::Hosts => Adviser::admit(&empty_position(dinner), habits, false),
        }
    }

    /// A sparse table can be cut to [`Position::room`] seats, since the search treats all longer tables alike.
    fn trial(&self, dinner: &Dinner) -> Trial {
        if !dinner.is_sparse() {
            return Trial { seats: dinner.n(), effort: 1 };
        }
        let effort = if dinner.diners() <= FEW_DINERS { LOOK_UP_EFFORT } else { SEARCH_EFFORT };
        Trial { seats: (dinner.diners() + 1).max(empty_position(dinner).room()), effort }
    }
}

/// One search for all hosts, and the seat that it found after each history.
type Findings = (Adviser, FxHashMap<u64, u64>);

/// Takes the lowest-numbered optimal seat, as the advice does.
#[derive(Clone)]
struct Searcher {
    shared: Arc<Mutex<Findings>>,
    /// The game so far, in base 3: a 1, then what each diner took. The search's maximum sizes keep it within 64 bits.
    history: u64,
    dinner: Dinner,
}

impl Host for Searcher {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        let digit = |step: &Step| step.mark.took().map_or(2, |side| side as u64);
        self.history = turn.steps.last().map_or(1, |step| 3 * self.history + digit(step));
        let (adviser, seats) = &mut *self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(seat) = seats.get(&self.history) {
            return Ok(*seat);
        }
        let gaps = turn.table.gaps();
        let to_come = self.dinner.diners() - turn.steps.len() as u64;
        let position = Position::new(&gap_counts(&gaps), to_come, self.dinner.habits.has_french());
        let (seat, _) = adviser.lowest_seat(&position, &gaps, self.dinner.n())?;
        Ok(*seats.entry(self.history).or_insert(seat))
    }

    fn why(&self, turn: Turn<'_>, seat: u64) -> String {
        reason::of_search(turn.table, seat, self.dinner.diners())
    }
}
