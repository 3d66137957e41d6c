//! Optimal play from any state. The best seat of an empty table is the advice for the empty state.

mod final_count;
mod outlook;

use super::budget::{Budget, Cost};
use super::dinner::{Dinner, Habits};
use super::distribution::Distribution;
use super::number::{Figure, Fraction, Number};
use super::offer::{Offer, admit_list};
use super::optimum::sparse::{Adviser, Position};
use super::recurrence::Tally;
use super::refusal::{Refusal, Result, at_most};
use super::strategy::ALL;
use super::table::{MOST_SEATS, Mark, Odds, PlacedGap, State, census};
use super::ties::Ties;
use outlook::Outlook;

/// Why a seat is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    FirstDiner,
    ShunNapkin,
    /// As [`Rule::ShunNapkin`], where the diner is sure to take that napkin.
    TakeLeftover,
    SetTrap,
    FillGap,
    Search,
    Chosen,
}

/// One thing that the next diner may do.
pub struct Outcome {
    pub mark: Mark,
    pub probability: Figure,
    pub expected: Figure,
}

/// Expectations count the napkinless so far too.
pub struct Advice {
    pub gaps: Vec<PlacedGap>,
    /// None when everyone is seated.
    pub seat: Option<(u64, Rule)>,
    pub best_seats: Vec<u64>,
    pub ties: Ties,
    pub expected: Figure,
    /// How much less `seat` gives than the best.
    pub shortfall: Figure,
    pub outcomes: Vec<Outcome>,
    pub seats: Option<Vec<(u64, Figure)>>,
    pub distribution: Option<Distribution>,
}

/// The parts of the advice that are optional.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wishes {
    pub exact: bool,
    pub all_seats: bool,
    pub distribution: bool,
    /// A seat to use in place of the best.
    pub seat: Option<u64>,
}

pub struct Question {
    /// None for an empty table, which is laid only once the question is admitted.
    pub state: Option<State>,
    pub dinner: Dinner,
    pub wishes: Wishes,
}

impl Question {
    pub fn admit(&self) -> Result<Cost> {
        let (dinner, Wishes { exact, all_seats, distribution, .. }) = (&self.dinner, self.wishes);
        let field = if self.state.is_some() { "state" } else { "n" };
        at_most(field, dinner.n, MOST_SEATS, "seats for naming the best ones")?;
        let seated = self.state.as_ref().map_or(0, State::seated);
        let to_come = self.check_diners(seated)?;
        let offer = Offer::find(ALL[0], dinner)?;
        let field = if dinner.is_sparse() { "diners" } else { field };
        let digits = exact.then(|| dinner.habits.digits());
        let mut cost =
            offer.expectation.admit(field, to_come, digits, "advice")?.and(Cost::share(dinner.n, MOST_SEATS));
        if dinner.habits.has_french() && !dinner.is_sparse() {
            cost = cost.and(Cost::share(to_come, offer.seats));
        }
        if dinner.is_sparse() {
            let gaps = self.state.as_ref().map_or_else(|| [(dinner.gap(), 1)].into(), |state| census(&state.gaps()));
            let french = dinner.habits.has_french();
            cost = cost.and(Adviser::admit(&Position::new(&gaps, to_come, french), &dinner.habits, exact)?);
        }
        if all_seats {
            let empty = dinner.n - seated;
            cost = cost.and(admit_list("all_seats", empty, digits.map(|digits| digits * to_come * empty))?);
        }
        if distribution {
            cost = cost.and(offer.distribution("distribution")?.admit(field, to_come, digits, "distribution")?);
        }
        Ok(cost)
    }

    /// The diners still to come, if `diners` and `seat` fit the state.
    fn check_diners(&self, seated: u64) -> Result<u64> {
        let Dinner { n, diners, .. } = self.dinner;
        let to_come = diners.checked_sub(seated).ok_or_else(|| {
            Refusal::Invalid(
                "diners",
                format!("{seated} diners are seated already. Send `diners` from {seated} to {n}."),
            )
        })?;
        let is_taken = |seat| self.state.as_ref().is_some_and(|state| state.mark(seat) != Mark::Empty);
        let fault = match self.wishes.seat {
            Some(_) if to_come == 0 => "Everyone is seated. Leave `seat` out.".into(),
            Some(seat) if !(1..=n).contains(&seat) => {
                format!("There is no such seat. Send an empty one from 1 to {n}.")
            }
            Some(seat) if is_taken(seat) => format!("Seat {seat} is taken. Send an empty seat, or leave `seat` out."),
            _ => return Ok(to_come),
        };
        Err(Refusal::Invalid("seat", fault))
    }

    pub fn answer(&self, budget: &Budget) -> Result<Advice> {
        let advise = if self.wishes.exact { advise::<Fraction> } else { advise::<f64> };
        match &self.state {
            Some(state) => advise(state, &self.dinner, self.wishes, budget),
            None => advise(&State::empty(self.dinner.table, self.dinner.n), &self.dinner, self.wishes, budget),
        }
    }
}

fn advise<N: Number>(state: &State, dinner: &Dinner, wishes: Wishes, budget: &Budget) -> Result<Advice> {
    let (gaps, n, Habits { p, french, .. }) = (state.gaps(), dinner.n, &dinner.habits);
    let (so_far, to_come) = (state.count(Mark::is_napkinless), dinner.diners - state.seated());
    let open = if to_come == 0 { &[] } else { gaps.as_slice() };
    let mut outlook = Outlook::<N>::new(dinner, open, to_come, budget)?;
    let best = outlook.best.clone().shifted(so_far);

    let mut best_seats = Vec::new();
    for placed in open {
        best_seats.extend(outlook.best_places(placed.gap).iter().map(|place| placed.seat(*place, n)));
    }
    best_seats.sort_unstable();
    let seat = wishes.seat.map(|seat| (seat, Rule::Chosen)).or_else(|| outlook.advice(open, &best_seats));
    let next = seat.and_then(|(seat, _)| open.iter().find_map(|placed| Some((placed.gap, placed.place(seat, n)?))));

    let (mut expected, mut outcomes) = (best.clone(), Vec::new());
    if let Some((gap, place)) = next {
        expected = outlook.value(gap, place)?.shifted(so_far);
        for (mark, probability) in Odds::<N>::marks(p, french, gap.napkins_at(place)) {
            let expected = outlook.after(gap, gap.split(place, mark.took()))?.shifted(so_far).figure();
            outcomes.push(Outcome { mark, probability: probability.figure(), expected });
        }
    }
    let mut seats = Vec::new();
    for placed in open.iter().filter(|_| wishes.all_seats) {
        for place in 1..=placed.gap.length {
            budget.check()?;
            seats.push((placed.seat(place, n), outlook.value(placed.gap, place)?.shifted(so_far).figure()));
        }
    }
    seats.sort_unstable_by_key(|(seat, _)| *seat);
    let distribution =
        wishes.distribution.then(|| final_count::distribution(dinner, open, next, so_far, &expected, budget));
    let distribution = distribution.transpose()?.map(|it| Distribution { ties: it.ties.max(outlook.ties), ..it });
    Ok(Advice {
        seat,
        best_seats,
        ties: distribution.as_ref().map_or(outlook.ties, |it| it.ties),
        shortfall: best.minus(&expected).figure(),
        expected: expected.figure(),
        outcomes,
        seats: wishes.all_seats.then_some(seats),
        distribution,
        gaps,
    })
}
