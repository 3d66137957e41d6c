//! The distribution of the final count from a state, when the table will be full.

use std::collections::BTreeMap;

use crate::engine::context::Context;
use crate::engine::number::{Cumulants, Number, Pmf, Tally, bits_from_top};
use crate::engine::optimum::Policy;
use crate::engine::question::distribution::{Distribution, default_least, floor};
use crate::engine::refusal::Result;
use crate::engine::table::{Dinner, Gap, PlacedGap, Split, gap_counts};

/// Tails below this fraction of the [`floor`] are dropped. All of them together cannot disturb a listed probability.
const MARGIN: f64 = 1e-6;

/// The distribution of the count if the next diner takes `next`, a gap and a place, and later play is optimal.
pub fn distribution<N: Number>(
    dinner: &Dinner,
    gaps: &[PlacedGap],
    next: Option<(Gap, u64)>,
    so_far: u64,
    mean: &N,
    context: &Context,
) -> Result<Distribution> {
    let odds = dinner.habits.odds::<N>();
    let least = default_least(N::EXACT);
    let floor = floor(dinner, &least) * MARGIN;
    let mut copies = gap_counts(gaps);
    let splits: Vec<(&N, Split)> = next.iter().flat_map(|(gap, place)| odds.splits(*gap, *place)).collect();
    if let Some(count) = next.and_then(|(gap, _)| copies.get_mut(&gap)) {
        *count -= 1;
    }
    copies.retain(|_, count| *count > 0);
    let wanted: Vec<Gap> =
        copies.keys().copied().chain(splits.iter().flat_map(|(_, it)| [it.left, it.right])).collect();
    let pmfs = Policy::new(&dinner.habits, context)?.rule().distributions(&dinner.habits, &wanted, floor, context)?;
    let pmfs: BTreeMap<Gap, Pmf<N>> = wanted.into_iter().zip(pmfs).collect();

    let tail = N::over_common(&[N::from_float(floor)]).0.remove(0);
    let sum = |a: &Pmf<N>, b: &Pmf<N>| a.and(b).without_tails(|weight| !N::EXACT && *weight < tail);
    // The cumulants are added up before any tail is dropped: at an extreme p they may lie wholly in the tails.
    let mut parts = vec![Pmf::certain(so_far)];
    let mut cumulants = Cumulants::zero();
    if !splits.is_empty() {
        let after = |split: &Split| split.count(&pmfs[&split.left], &pmfs[&split.right]);
        parts.push(Pmf::mix(splits.iter().map(|(chance, split)| (*chance, after(split)))));
        cumulants = parts[1].cumulants();
    }
    for (gap, count) in copies {
        context.check()?;
        cumulants.add_copies(count, &pmfs[&gap].cumulants());
        let one = sum(&pmfs[&gap], &Pmf::certain(0));
        parts.push(bits_from_top(count).fold(Pmf::certain(0), |half, odd| {
            let double = sum(&half, &half);
            if odd { sum(&double, &one) } else { double }
        }));
    }
    // Adding in pairs keeps the two sides of each convolution about equally wide.
    while parts.len() > 1 {
        let pairs = parts
            .chunks(2)
            .map(|pair| context.check().map(|()| sum(&pair[0], pair.get(1).unwrap_or(&Pmf::certain(0)))));
        parts = pairs.collect::<Result<_>>()?;
    }
    Distribution::new(&parts[0], mean, &cumulants, &least, context)
}
