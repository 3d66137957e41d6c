//! The edge of the concave hull of the sweeps that lies above one density.

use dashu_int::IBig;

use crate::engine::context::Context;
use crate::engine::number::{Divisible, Fraction, Number, Probability, Ring};
use crate::engine::optimum::density::priced::Payoff;
use crate::engine::optimum::density::sweep::{round, steps};
use crate::engine::refusal::Result;
use crate::engine::table::{Odds, Rows, Side};

/// Steps from a bare end that leave fewer seats than this are always tried. They are nearly always the best.
const SHORT_STEPS: u64 = 3;

#[derive(Clone)]
pub struct Sweep {
    pub toward: Side,
    pub leave: [u64; 2],
    /// The napkinless, the diners and the seats of a long stretch, in any common unit.
    point: [IBig; 3],
}

fn quotient(above: &IBig, below: &IBig) -> Fraction {
    Fraction::from_numerator(above.clone()).over(&Fraction::from_numerator(below.clone())).reduced()
}

impl Sweep {
    /// A point of the hull that stands for no real sweep.
    fn at(point: [u8; 3]) -> Self {
        Self { toward: Side::Left, leave: [0; 2], point: point.map(IBig::from) }
    }

    pub fn density(&self) -> Fraction {
        quotient(&self.point[1], &self.point[2])
    }
}

/// Lists candidate sweeps that include the best one at this `price` and `gain`. Each leaves fewer than `reach` seats
/// behind a diner, and plays those seats as in `pieces`.
///
/// All steps from a bare end that leave a seat or more have the same chance of leaving a napkin ahead. So one of them
/// is best with every step from a napkin: the one with the highest worth less `gain` times its seats.
pub fn sweeps(
    odds: &Odds<Fraction>,
    pieces: &Rows<Payoff<Fraction>>,
    reach: u64,
    price: &Fraction,
    gain: &Fraction,
) -> Vec<Sweep> {
    let mut sweeps = Vec::new();
    for toward in [Side::Left, Side::Right] {
        let [from_bare, from_napkin] =
            [false, true].map(|end| steps(odds, pieces, reach, toward, end).collect::<Vec<_>>());
        let leads = from_bare[1..]
            .iter()
            .map(|it| (it.count.worth(price).minus(&gain.times(&Ring::whole(it.leave))), it.leave));
        let best = leads.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, leave)| leave);
        for bare in from_bare.iter().filter(|step| step.leave < SHORT_STEPS || Some(step.leave) == best) {
            for napkin in &from_napkin {
                let (Payoff { napkinless, diners }, seats) = round(bare, napkin);
                let point = Fraction::over_common(&[napkinless, diners, seats]).0.try_into().unwrap_or_default();
                sweeps.push(Sweep { toward, leave: [bare.leave, napkin.leave], point });
            }
        }
    }
    sweeps
}

/// The line between one sweep that is denser than wanted, and one that is not.
pub struct Edge {
    /// The wanted density is `odds[0] / (odds[0] + odds[1])`.
    odds: [IBig; 2],
    dense: Sweep,
    thin: Sweep,
    /// The normal of the line: a sweep lies above the line if the dot product of its point with this is positive.
    normal: [IBig; 3],
}

impl Edge {
    /// The first edge joins spare diners, who bring nothing and need no seats of their own, to seats that stay empty.
    pub fn new(density: &Probability) -> Self {
        let normal = [1, 0, 0].map(IBig::from);
        Self { odds: density.odds(), dense: Sweep::at([0, 1, 0]), thin: Sweep::at([0, 0, 1]), normal }
    }

    /// The sweep's diners less the wanted density times its seats, multiplied by the density's denominator.
    fn excess(&self, Sweep { point: [_, diners, seats], .. }: &Sweep) -> IBig {
        diners * IBig::total(&self.odds) - seats * &self.odds[0]
    }

    /// Lets each of the `sweeps` that lies above the line replace the end on its side, until none does. Says whether
    /// any did.
    pub fn improve(&mut self, sweeps: &[Sweep], context: &Context) -> Result<bool> {
        let (mut has_moved, mut below) = (false, 0);
        for sweep in sweeps.iter().cycle() {
            context.check()?;
            if sweep.point.iter().zip(&self.normal).map(|(a, b)| a * b).sum::<IBig>() > IBig::ZERO {
                *(if self.excess(sweep) > IBig::ZERO { &mut self.dense } else { &mut self.thin }) = sweep.clone();
                let (a, b) = (&self.dense.point, &self.thin.point);
                self.normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i]);
                (has_moved, below) = (true, 0);
            }
            below += 1;
            if below == sweeps.len() {
                break;
            }
        }
        Ok(has_moved)
    }

    /// The slope λ of the line, on which napkinless = λ × diners + g × seats. [`Edge::gain`] is g.
    pub fn price(&self) -> Fraction {
        quotient(&-&self.normal[1], &self.normal[0])
    }

    pub fn gain(&self) -> Fraction {
        quotient(&-&self.normal[2], &self.normal[0])
    }

    /// The real sweeps that are used, with their shares of the table. At the price 0, the thinner one is enough.
    pub fn plan(&self) -> Vec<(Sweep, Fraction)> {
        let weights = match self.normal[1].is_zero() {
            true => [IBig::ZERO, IBig::ONE],
            false => [-self.excess(&self.thin) * &self.dense.point[2], self.excess(&self.dense) * &self.thin.point[2]],
        };
        let parts = [&self.dense, &self.thin].into_iter().zip(&weights);
        let used = parts.filter(|(sweep, weight)| !weight.is_zero() && !sweep.point[1].is_zero());
        used.map(|(sweep, weight)| (sweep.clone(), quotient(weight, &IBig::total(&weights)))).collect()
    }
}
