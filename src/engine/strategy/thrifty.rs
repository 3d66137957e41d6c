//! `thrifty`: plays the plan that is optimal on a large table at its density. The plan has one or two *sweeps*, which
//! move along the table and leave a short gap behind each diner. An *endgame* seats the last few diners.

use std::sync::Arc;

use super::host::{Host, Hosts, Turn, copies_of};
use super::reason::{FIRST_DINER, SHUT_TRAP, empty_seats};
use super::{About, AnySolver, Asymptotics, Capability, Constructor, Densities, Limit, MAX_POINTS, Strategy, Work};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Number, Probability};
use crate::engine::optimum::density::{self, Priced, Sweep};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Gap, Habits, Odds, PlacedGap, Rows, Side, Split, Table};

struct Thrifty;

const FULL: Capability = Capability { french: true, ..Capability::SIMULATED_CIRCLE };

pub const ABOUT: About = About {
    name: "thrifty",
    summary: "Sweep round the table, leaving behind each diner a short gap whose length suits the number of diners \
              per seat, and fill only as much of it as is worth the diners. On large tables it is observed to \
              reach the optimal share.",
    credit: "This project's own, for the question that Madhavarapu and Petersen leave open.",
    new: Constructor::Plain(|| Box::new(Thrifty)),
    capabilities: &[FULL, Capability { sparse: true, seated_diners: Some(FULL.seats - 1), ..FULL }],
    densities: Densities::SWEPT,
    limit_steps: MAX_POINTS,
};

/// The endgame looks this many diners ahead, and seats this many at the end of a dinner.
const HORIZON: usize = 6;

/// The endgame treats any longer gap as one of this length, which its diners cannot work through from both ends.
const LONG: u64 = 2 * HORIZON as u64 + 4;

/// The endgame chooses among this many of the latest gaps, so that a diner takes constant time.
const LATEST: usize = 16;

/// The cost of finding the plan, which is highest at a low density with p near 1/2.
const PLANNING: Cost = Cost(0.002);

impl<N: Number> Asymptotics<N> for Thrifty {
    fn limit(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Limit<N>> {
        Limit::swept(habits, density, context)
    }
}

impl Strategy for Thrifty {
    fn about(&self) -> &'static About {
        &ABOUT
    }

    fn solver(&self) -> Option<&dyn AnySolver> {
        None
    }

    fn admit_limit(&self, habits: &Habits, density: &Probability, exact: bool) -> Result<Cost> {
        if exact { density::exact::admit(habits, density) } else { Ok(Cost::NONE) }
    }

    fn admit(&self, _dinner: &Dinner, _work: Work) -> Result<Cost> {
        Ok(PLANNING)
    }

    fn hosts(&self, dinner: &Dinner, context: &Context) -> Result<Hosts> {
        let odds = dinner.habits.odds();
        let parts = density::bounds(&dinner.habits, dinner.diners() as f64 / dinner.n() as f64, context)?.plan.parts;
        let with_finish = |sweep: Sweep| {
            Priced::new(&odds, sweep.price, sweep.leave[0].max(sweep.leave[1]), context).map(|finish| (sweep, finish))
        };
        let sweeps = parts.iter().map(|part| with_finish(part.sweep)).collect::<Result<_>>()?;
        let rules = Arc::new(Rules { dinner: dinner.clone(), sweeps, endgame: Endgame::new(&odds, context)? });
        let served = opening(dinner);
        Ok(copies_of(Sweeper { rules, open: None, sweep: 0, pieces: Vec::new(), passed: Vec::new(), served }))
    }
}

/// A table by the number of diners, from 1 to [`HORIZON`], and by row. An entry has the best expected count per diner
/// that so many diners or fewer can reach in that row, and the place for the first of them.
struct Endgame(Vec<Vec<(f64, u64)>>);

impl Endgame {
    /// After each diner, those who remain are shared once and for all between the two pieces.
    fn new(odds: &Odds<f64>, context: &Context) -> Result<Self> {
        let mut values = vec![Rows::<f64>::up_to(LONG, context, |_, _| 0.0)?];
        let mut best = vec![(0.0, 1); Gap::rows_up_to(LONG).count()];
        let mut by_diners = Vec::new();
        for diners in 1..=HORIZON {
            let after = |split: Split| {
                let shares = values.iter().zip(values.iter().rev());
                shares
                    .map(|(left, right)| split.count(left.row(split.left), right.row(split.right)))
                    .fold(0.0, f64::max)
            };
            let rows = Rows::up_to(LONG, context, |_, gap| {
                let at = |place| odds.splits(gap, place).map(|(chance, split)| chance * after(split)).sum::<f64>();
                let choices = (1..=gap.length).map(|place| (at(place), place));
                let (value, place) = choices.fold((0.0, 1), |best, next| if next.0 > best.0 { next } else { best });
                if value / diners as f64 > best[gap.index()].0 {
                    best[gap.index()] = (value / diners as f64, place);
                }
                value
            })?;
            values.push(rows);
            by_diners.push(best.clone());
        }
        Ok(Self(by_diners))
    }

    fn best(&self, gap: Gap, to_come: usize) -> (f64, u64) {
        let known = Gap::new(gap.table, gap.length.min(LONG));
        let (per_diner, place) = self.0[to_come.min(HORIZON) - 1][known.index()];
        (per_diner, if 2 * place > known.length { place + gap.length - known.length } else { place })
    }
}

struct Rules {
    dinner: Dinner,
    /// The sweeps of the plan, the denser first, each with its way of playing the pieces that it leaves behind.
    sweeps: Vec<(Sweep, Priced)>,
    endgame: Endgame,
}

#[derive(Clone, Copy)]
enum Purpose {
    /// The diner is a step of the sweep. The row that is still to be swept then lies on this side.
    Step(Side),
    /// The diner works on the piece that a step left behind.
    Finish,
    Endgame,
}

type Move = (PlacedGap, u64, Purpose);

#[derive(Clone)]
struct Sweeper {
    rules: Arc<Rules>,
    /// The row that is still to be swept.
    open: Option<PlacedGap>,
    /// The sweep that took the last step, and what is left of the piece behind that step.
    sweep: usize,
    pieces: Vec<PlacedGap>,
    /// The gaps that are left to the endgame.
    passed: Vec<PlacedGap>,
    /// The move of the latest diner.
    served: Move,
}

impl Sweeper {
    /// Stores the two pieces that the latest diner left, according to the purpose of that move.
    fn file(&mut self, took: Option<Side>) {
        let (PlacedGap { start, gap }, place, purpose) = self.served;
        let split = gap.split(place, took);
        for (side, start, gap) in [(Side::Left, start, split.left), (Side::Right, start + place, split.right)] {
            let piece = PlacedGap { start, gap };
            match purpose {
                _ if gap.length == 0 => {}
                Purpose::Step(ahead) if ahead == side => self.open = Some(piece),
                Purpose::Step(_) | Purpose::Finish => self.pieces.push(piece),
                Purpose::Endgame => self.passed.push(piece),
            }
        }
    }

    fn finish(&mut self) -> Option<Move> {
        loop {
            let piece = self.pieces.pop()?;
            match self.rules.sweeps[self.sweep].1.place(piece.gap) {
                Some(place) => return Some((piece, place, Purpose::Finish)),
                None => self.passed.push(piece),
            }
        }
    }

    /// Takes the denser sweep while the open row has at least as many diners a seat as the table had.
    fn step(&mut self, to_come: u64) -> Option<Move> {
        let Rules { dinner, sweeps, .. } = &*self.rules;
        let row = self.open?.gap;
        self.sweep = if to_come * dinner.n() >= dinner.diners() * row.length { 0 } else { sweeps.len() - 1 };
        let Sweep { toward, leave, .. } = sweeps[self.sweep].0;
        let leave = leave[usize::from(row.table.ends().on(toward.other()))];
        let open = self.open.take_if(|_| row.length > leave + 1)?;
        Some((open, if toward == Side::Right { leave + 1 } else { row.length - leave }, Purpose::Step(toward)))
    }

    /// Serves the gap, among the latest, with the highest expected count per diner.
    fn end(&mut self, to_come: u64) -> Option<Move> {
        self.passed.extend(self.pieces.drain(..).chain(self.open.take()));
        let latest = self.passed.iter().enumerate().rev().take(LATEST);
        let choices = latest.map(|(index, placed)| (index, self.rules.endgame.best(placed.gap, to_come as usize)));
        let (index, (_, place)) = choices.reduce(|best, next| if next.1.0 > best.1.0 { next } else { best })?;
        Some((self.passed.swap_remove(index), place, Purpose::Endgame))
    }
}

impl Host for Sweeper {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        let Some(last) = turn.steps.last() else {
            self.open = None;
            self.pieces.clear();
            self.passed.clear();
            self.served = opening(&self.rules.dinner);
            return Ok(1);
        };
        self.file(last.mark.took());
        let to_come = self.rules.dinner.diners() - turn.steps.len() as u64;
        let planned = if to_come > HORIZON as u64 { self.finish().or_else(|| self.step(to_come)) } else { None };
        self.served = planned.or_else(|| self.end(to_come)).ok_or(Refusal::Internal("no gap is left for a diner"))?;
        Ok(self.served.0.start + self.served.1 - 1)
    }

    fn why(&self, _turn: Turn<'_>, _seat: u64) -> String {
        let (PlacedGap { gap, .. }, place, purpose) = self.served;
        match purpose {
            _ if gap.table == Table::Circle => FIRST_DINER.into(),
            _ if gap == Gap::new(Table::Inner, 1) => SHUT_TRAP.into(),
            Purpose::Step(toward) => {
                let behind = empty_seats(if toward == Side::Right { place - 1 } else { gap.length - place });
                format!(
                    "Sweep on round the table, and leave {behind} behind: that suits the number of diners per seat."
                )
            }
            Purpose::Finish => {
                "The short gap behind the sweep is worth the diners that it takes, so work on it.".into()
            }
            Purpose::Endgame => {
                "Too few diners or seats remain for a sweep, so use the gap that promises the most for each diner."
                    .into()
            }
        }
    }
}

/// The first diner takes seat 1, so no gap wraps, and the rest of the circle lies to the right.
fn opening(dinner: &Dinner) -> Move {
    (PlacedGap::whole(dinner.gap()), 1, Purpose::Step(Side::Right))
}
