//! The distribution of the number of napkinless diners.

use super::Admitted;
use super::admission::{admit_distribution, find_capability, solver};
use super::remedy::with_remedies;
use crate::engine::context::Context;
use crate::engine::cost::Load;
use crate::engine::number::{ACCURACY, Chances, Cumulants, Figure, Fraction, Number, Pmf, Probability, Ties};
use crate::engine::refusal::Result;
use crate::engine::rule::has_circles;
use crate::engine::strategy::{AnySolver, Solver, Strategy};
use crate::engine::table::Dinner;

/// Floats list no probability below this.
pub(super) const MIN_FLOAT: f64 = 1e-300;

/// By default, floats list chances down to one in this many, which is about the rounding error of their total.
const USUAL_ODDS: u64 = 10u64.pow(15);

/// The counts that are less likely than this fraction of a listed probability may be left out. Tails fall ever faster,
/// so those counts add at most about the same fraction to its cumulative probability.
const TAIL_SHARE: f64 = 1e-12;

/// No distribution needs to be known below this.
pub(super) const MIN_FLOOR: f64 = MIN_FLOAT * TAIL_SHARE;

/// If the variance is 1, counts less likely than this do not affect its fourteenth digit, nor the eleventh digit of the
/// kurtosis.
const VARIANCE_FLOOR: f64 = 1e-18;

pub struct Entry {
    pub napkinless: u64,
    pub probability: Figure,
    pub cumulative: Figure,
}

pub struct Distribution {
    pub mean: Figure,
    pub variance: Figure,
    /// The skewness and the excess kurtosis, unless the count is certain.
    pub shape: Option<(f64, Figure)>,
    pub entries: Vec<Entry>,
    pub ties: Ties,
}

/// The least probability to list, unless another is asked for.
pub fn default_least(exact: bool) -> Probability {
    if exact { Probability::ZERO } else { Probability::step(1, USUAL_ODDS) }
}

/// The probability down to which a float distribution must be known, to list it down to `least` and to get its
/// variance. If n·min(p, q), the expected diners who prefer the rarer side, is below 1, the variance is that small too.
pub fn floor(dinner: &Dinner, least: &Probability) -> f64 {
    let minority = dinner.n() as f64 * dinner.habits.p.rarer().to::<f64>();
    (least.to::<f64>() * TAIL_SHARE).min(VARIANCE_FLOOR * minority.min(1.0)).max(MIN_FLOOR)
}

/// Returns the test for listing a probability: it is above 0, and reaches `least` to within the accuracy of floats.
pub(super) fn listed_from<N: Number>(least: &Probability) -> impl Fn(&N) -> bool {
    let least = match N::EXACT {
        true => least.to::<N>(),
        false => N::from_float(least.to::<f64>().max(MIN_FLOAT) * (1.0 - ACCURACY)),
    };
    move |probability| !probability.is_zero() && *probability >= least
}

impl Distribution {
    pub(super) fn new<N: Number>(
        pmf: &Pmf<N>,
        mean: &N,
        cumulants: &Cumulants<N>,
        least: &Probability,
        context: &Context,
    ) -> Result<Self> {
        let is_listed = listed_from(least);
        let mut entries = Vec::with_capacity(pmf.width());
        for (napkinless, probability, cumulative) in pmf.entries().filter(|(_, probability, _)| is_listed(probability))
        {
            context.check()?;
            // Rounding can put a float probability just above the cumulative probability that includes it.
            let probability = if !N::EXACT && probability > cumulative { &cumulative } else { &probability };
            entries.push(Entry { napkinless, probability: probability.figure(), cumulative: cumulative.figure() });
        }
        let shape = cumulants.skewness_and_excess_kurtosis().map(|(skewness, kurtosis)| (skewness, kurtosis.figure()));
        Ok(Self { mean: mean.figure(), variance: cumulants.variance().figure(), shape, entries, ties: pmf.ties() })
    }
}

pub struct DistributionQuestion {
    pub strategy: Box<dyn Strategy>,
    pub dinner: Dinner,
    /// The least probability to list.
    pub least: Probability,
    pub exact: bool,
}

impl DistributionQuestion {
    pub fn admit(self) -> Result<Admitted<Distribution>> {
        let admit = |strategy: &dyn Strategy, dinner: &Dinner| admit_distribution(strategy, dinner, self.exact);
        let load = match with_remedies(&*self.strategy, &self.dinner, admit)?.into() {
            // The two tails of a long gap can be computed on two threads.
            Load::Heavy(cost)
                if !self.exact && is_long(&*self.strategy, &self.dinner, floor(&self.dinner, &self.least)) =>
            {
                Load::Parallel(cost, 1)
            }
            load => load,
        };
        let answer = if self.exact { Self::answer::<Fraction> } else { Self::answer::<f64> };
        Ok(Admitted::new(load, move |context| answer(&self, context)))
    }

    fn answer<N: Number>(&self, context: &Context) -> Result<Distribution>
    where
        for<'a> dyn AnySolver + 'a: Solver<N>,
    {
        let solver = solver(&*self.strategy)?;
        let pmf: Pmf<N> = solver.distribution(&self.dinner, floor(&self.dinner, &self.least), context)?;
        // Take the mean from the expectation, so both agree to the last bit. A sparse table would need a second search.
        let mean = match N::EXACT || self.dinner.is_sparse() {
            true => None,
            false => solver.expectations(&self.dinner, &[self.dinner.n()], context)?.pop(),
        };
        let mean = mean.unwrap_or_else(|| pmf.mean());
        Distribution::new(&pmf, &mean, &pmf.cumulants(), &self.least, context)
    }
}

/// Whether the chance of one count, down to `floor`, can be computed in floats without the whole distribution.
pub(super) fn is_long(strategy: &dyn Strategy, dinner: &Dinner, floor: f64) -> bool {
    find_capability(strategy, dinner).is_ok_and(|capability| capability.has_narrow_traps)
        && has_circles(&dinner.habits, dinner.n(), floor)
}
