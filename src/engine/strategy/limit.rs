//! A strategy's proportion of napkinless diners as the table grows.

use crate::engine::context::Context;
use crate::engine::number::{ACCURACY, Figure, Number, Probability};
use crate::engine::optimum::density::{self, Certificate, Part, ShareBounds, exact};
use crate::engine::refusal::{Refusal, Result};
use crate::engine::rule::{Frustration, Rule};
use crate::engine::table::{Habits, Side};

/// The limit in one kind of number.
pub trait Asymptotics<N: Number> {
    /// The limit at a `density` that [`super::About::densities`] allows.
    fn limit(&self, habits: &Habits, density: &Probability, context: &Context) -> Result<Limit<N>>;

    /// The moments per seat of the frustrated diners at a full table, if the strategy offers them.
    fn frustration(&self, _habits: &Habits, _context: &Context) -> Result<Option<Frustration<N>>> {
        Ok(None)
    }
}

/// What a limit rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Proved,
    /// The limit is read off a finite computation.
    Computed,
}

/// One sweep of a plan. A sweep moves along the table `toward` one side, and leaves a short gap behind each diner.
#[derive(Clone, Debug)]
pub struct Planned<N> {
    pub toward: Side,
    /// The seats that are left behind the next diner, when the near end is bare and when it has its napkin.
    pub leave: [u64; 2],
    pub density: N,
    /// The fraction of the table that the sweep covers.
    pub share: N,
}

#[derive(Clone, Debug)]
pub struct Limit<N> {
    /// The limit, or None where the proportion oscillates between `low` and `high`, or is only known to lie there.
    pub proportion: Option<N>,
    pub low: N,
    pub high: N,
    /// The variance of the count per seat.
    pub variance: Option<N>,
    /// True if rounding left the variance out, so that fractions may find one.
    pub is_variance_in_doubt: bool,
    pub basis: Basis,
    /// The sweeps that reach `low`, if that is how it is reached.
    pub plan: Vec<Planned<N>>,
    /// The proof that no play exceeds `high`. Only a limit in fractions has one.
    pub certificate: Option<Box<Certificate>>,
}

/// Whether `low` and `high` are equal: exactly in fractions, and to within their accuracy in floats.
fn do_meet<N: Number>(low: &N, high: &N) -> bool {
    high.minus(low) <= low.times(&N::from_float(if N::EXACT { 0.0 } else { ACCURACY }))
}

fn range<N: Number>(values: Vec<N>) -> Option<(N, N)> {
    let least = values.iter().reduce(|least, value| if value < least { value } else { least })?.clone();
    Some((least, values.into_iter().reduce(N::larger)?))
}

/// The one value that all `values` have.
fn common<N: Number>(values: Vec<N>) -> Option<N> {
    range(values).and_then(|(low, high)| do_meet(&low, &high).then_some(low))
}

impl<N: Number> Limit<N> {
    pub fn at(proportion: N) -> Self {
        Self {
            proportion: Some(proportion.clone()),
            basis: Basis::Proved,
            ..Self::between(proportion.clone(), proportion)
        }
    }

    pub fn between(low: N, high: N) -> Self {
        Self {
            proportion: None,
            low,
            high,
            variance: None,
            is_variance_in_doubt: false,
            basis: Basis::Computed,
            plan: Vec::new(),
            certificate: None,
        }
    }

    /// The limit of a circle under `rule`. It may depend on the seats n modulo the rule's period. Where the first
    /// diners settle which of several proportions a long row has, the variance grows like n², and is left out.
    pub fn of_rule(rule: &Rule, habits: &Habits, context: &Context) -> Result<Self> {
        let per_seat = rule.per_seat::<N>(&habits.odds(), context)?;
        let (low, high) = range(per_seat.proportions()).ok_or(Refusal::Internal("a circle has no fate"))?;
        let variances = per_seat.variances();
        let may_fates_agree = || common(per_seat.fates().cloned().collect()).is_some();
        Ok(Self {
            proportion: do_meet(&low, &high).then(|| low.clone()),
            is_variance_in_doubt: !N::EXACT && variances.is_none() && may_fates_agree(),
            variance: variances.and_then(common),
            basis: Basis::Proved,
            ..Self::between(low, high)
        })
    }

    /// The optimal limit at `density`: `low` is what the best sweeps reach, and `high` is certified for any play.
    pub fn swept(habits: &Habits, density: &Probability, context: &Context) -> Result<Self> {
        if !N::EXACT {
            return Ok(Limit::from(density::bounds(habits, density.to(), context)?).map(N::from_float));
        }
        let exact::Optimum { proportion, plan, certificate } = exact::optimum(habits, density, context)?;
        let planned = |(sweep, share): (exact::Sweep, _)| Planned {
            toward: sweep.toward,
            leave: sweep.leave,
            density: sweep.density(),
            share,
        };
        let limit = Limit {
            basis: Basis::Computed,
            plan: plan.into_iter().map(planned).collect(),
            certificate: (!density.is_zero()).then(|| certificate.into()),
            ..Limit::at(proportion)
        };
        Ok(limit.map(|fraction| N::from_fraction(&fraction)))
    }

    pub fn figures(self) -> Limit<Figure> {
        self.map(|number| number.figure())
    }

    fn map<M>(self, convert: impl Fn(N) -> M) -> Limit<M> {
        let Self { proportion, low, high, variance, is_variance_in_doubt, basis, plan, certificate } = self;
        let planned = |Planned { toward, leave, density, share }| Planned {
            toward,
            leave,
            density: convert(density),
            share: convert(share),
        };
        Limit {
            proportion: proportion.map(&convert),
            low: convert(low),
            high: convert(high),
            variance: variance.map(&convert),
            is_variance_in_doubt,
            basis,
            plan: plan.into_iter().map(planned).collect(),
            certificate,
        }
    }
}

impl From<ShareBounds> for Limit<f64> {
    fn from(ShareBounds { plan, high }: ShareBounds) -> Self {
        let low = plan.proportion;
        let planned = |Part { sweep, share }| Planned {
            toward: sweep.toward,
            leave: sweep.leave,
            density: sweep.density(),
            share,
        };
        let plan = plan.parts.into_iter().map(planned).collect();
        Self { proportion: do_meet(&low, &high).then_some(low), plan, ..Self::between(low, high) }
    }
}
