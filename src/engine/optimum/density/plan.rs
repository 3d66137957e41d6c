//! The best use of the sweeps at one density.

use super::priced::{Payoff, Priced, balancing_price};
use super::sweep::{Sweep, steps};
use crate::engine::context::Context;
use crate::engine::number::{Number, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Odds, Rows, Side};

/// The lowest price is this times min(p, q). It moves no reported figure, yet leaves useless gaps empty.
const TOKEN_PRICE: f64 = 1e-13;

/// A sweep whose density is within this relative distance of the wanted one is the whole plan.
const AT_A_CORNER: f64 = 1e-14;

/// A sweep, and the share of the table that it covers.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub sweep: Sweep,
    pub share: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The parts, the denser first. Seats that they do not cover stay empty. At density 0 there are no parts.
    pub parts: Vec<Part>,
    /// The napkinless per diner that the plan reaches.
    pub proportion: f64,
    /// The price λ at which no sweep beats the plan, and the plan's gain g: its napkinless less λ × diners, per seat.
    pub price: f64,
    pub gain: f64,
}

impl Plan {
    /// The best plan whose sweeps leave fewer than `reach` seats behind a diner.
    pub(super) fn new(odds: &Odds<f64>, reach: u64, density: f64, context: &Context) -> Result<Self> {
        if density == 0.0 {
            let price = endless_price(odds, reach, |price| Ok(Priced::new(odds, *price, reach - 1, context)?.payoffs))?;
            return Ok(Self { parts: Vec::new(), proportion: price, price, gain: 0.0 });
        }
        let rarer = odds.of_taking(Side::Left).min(odds.of_taking(Side::Right));
        let dense = Sweep::best(odds, reach, TOKEN_PRICE * rarer, context)?;
        if dense.density() <= density {
            // The spare diners sit anywhere, and add nothing.
            return Ok(Self::of(vec![Part { sweep: dense, share: 1.0 }], dense, dense.price, density));
        }
        let best_at = |price| Sweep::best(odds, reach, price, context);
        let (price, [dense, thin]) = balancing_price([dense, Sweep::IDLE], density, best_at)?;
        let span = dense.density() - thin.density();
        let parts = match [dense, thin].into_iter().find(|it| (it.density() / density - 1.0).abs() < AT_A_CORNER) {
            Some(sweep) => vec![Part { sweep, share: 1.0 }],
            None => [(dense, density - thin.density()), (thin, dense.density() - density)]
                .into_iter()
                .filter(|(sweep, _)| sweep.density() > 0.0)
                .map(|(sweep, weight)| Part { sweep, share: weight / span })
                .collect(),
        };
        Ok(Self::of(parts, thin, price, density))
    }

    fn of(parts: Vec<Part>, thinnest: Sweep, price: f64, density: f64) -> Self {
        let napkinless: f64 = parts.iter().map(|part| part.share * part.sweep.per_seat.napkinless).sum();
        Self { parts, proportion: napkinless / density, price, gain: thinnest.per_seat.worth(&price).max(0.0) }
    }
}

/// The best share of napkinless diners at density 0. `pieces` gives the best play in short rows at any price.
///
/// Seats cost nothing there. A *round* is one diner far from the others, and then steps from the bare end that this
/// leaves, until one leaves a napkin ahead. Pricing diners at a round's own share finds a better round, if any.
pub(super) fn endless_price<N: Number>(
    odds: &Odds<N>,
    reach: u64,
    pieces: impl Fn(&N) -> Result<Rows<Payoff<N>>>,
) -> Result<N> {
    let mut price = N::zero();
    loop {
        let pieces = pieces(&price)?;
        let run = |toward| {
            let ending = steps(odds, &pieces, reach, toward, false).filter(|step| !step.to_napkin.is_zero());
            let runs = ending.map(|step| step.count.and_a_diner().scaled(&N::one().over(&step.to_napkin)));
            let best = runs.fold(Payoff::certain(0), |best, run| if run.beats(&best, &price) { run } else { best });
            best.scaled(&odds.of_taking(toward))
        };
        let round = run(Side::Left).and(&run(Side::Right)).and_a_diner();
        if !round.beats(&Payoff::certain(0), &price) {
            return Ok(price);
        }
        price = round.napkinless.over(&round.diners).reduced();
    }
}
