//! The napkinless, the frustrated and the happy diners together.

use super::Admitted;
use super::admission::{admit_diners, find_capability, solver};
use super::distribution::{DistributionQuestion, listed_from};
use super::remedy::{several, with_remedies};
use crate::engine::context::Context;
use crate::engine::cost::Cost;
use crate::engine::number::{Cell, Figure, Fraction, Number, Tally};
use crate::engine::refusal::{Feature, Refusal, Result};
use crate::engine::strategy::{AnySolver, Optimal, Solver, Strategy};
use crate::engine::table::Dinner;

pub struct Mood {
    pub mean: Figure,
    pub variance: Figure,
}

pub struct JointDistribution {
    pub cells: Vec<Cell<Figure>>,
    /// The mean and the variance of the napkinless, the frustrated and the happy, in that order.
    pub moods: [Mood; 3],
    /// The covariance of the napkinless and the frustrated.
    pub covariance: Figure,
}

pub fn admit(question: DistributionQuestion) -> Result<Admitted<JointDistribution>> {
    let DistributionQuestion { strategy, dinner, exact, .. } = &question;
    let cost = |strategy| with_remedies(strategy, dinner, |strategy, dinner| cost(strategy, dinner, *exact));
    let about = strategy.about();
    if !about.has(Feature::JointDistribution) {
        // The refusal suggests `optimal` or `wide-traps`. Both have the same maximum sizes, so check those too.
        let causes = [Refusal::Lacks(about.name, Feature::JointDistribution)].into_iter().chain(cost(&Optimal).err());
        return Err(several(causes.collect(), about, || cost(&Optimal).is_ok()));
    }
    let answer = if *exact { answer::<Fraction> } else { answer::<f64> };
    Ok(Admitted::new(cost(&**strategy)?, move |context| answer(&question, context)))
}

fn cost(strategy: &dyn Strategy, dinner: &Dinner, exact: bool) -> Result<Cost> {
    admit_diners(find_capability(strategy, dinner)?.joint.ok_or(Refusal::NoSparseJoint)?, dinner, dinner.n(), exact)
}

fn answer<N: Number>(question: &DistributionQuestion, context: &Context) -> Result<JointDistribution>
where
    for<'a> dyn AnySolver + 'a: Solver<N>,
{
    let DistributionQuestion { strategy, dinner, least, .. } = question;
    let cells: Vec<Cell<N>> = solver(&**strategy)?.joint(dinner, context)?.cells();
    let counts = |it: &Cell<N>| [it.napkinless, it.frustrated, dinner.n() - it.napkinless - it.frustrated];

    // Moments are taken about the likeliest cell. About another point, a narrow distribution's would cancel.
    let likeliest = cells.iter().reduce(|best, next| if next.probability > best.probability { next } else { best });
    let centre = counts(likeliest.ok_or(Refusal::Internal("no count is possible"))?).map(N::whole);
    let moment = |moods: &[usize]| {
        let distance = |cell, mood: usize| N::whole(counts(cell)[mood]).minus(&centre[mood]);
        let term = |cell| moods.iter().fold(N::one(), |product, mood| product.times(&distance(cell, *mood)));
        N::mix(cells.iter().map(|cell| (&cell.probability, term(cell))))
    };
    let shifts = [0, 1, 2].map(|mood| moment(&[mood]));
    let covariance =
        |one: usize, other: usize| moment(&[one, other]).minus(&shifts[one].times(&shifts[other])).figure();
    let mood = |mood: usize| Mood { mean: centre[mood].plus(&shifts[mood]).figure(), variance: covariance(mood, mood) };

    let is_listed = listed_from(least);
    let written = |&Cell { napkinless, frustrated, ref probability }: &Cell<N>| {
        context.check().map(|()| Cell { napkinless, frustrated, probability: probability.figure() })
    };
    let listed = cells.iter().filter(|cell| is_listed(&cell.probability)).map(written).collect::<Result<_>>()?;
    Ok(JointDistribution { cells: listed, moods: [0, 1, 2].map(mood), covariance: covariance(0, 1) })
}
