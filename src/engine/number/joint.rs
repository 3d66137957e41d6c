//! The distribution of the napkinless and the frustrated together.

use super::{Number, Pmf, Tally};

/// Row k holds the chances of k napkinless diners together with each number of frustrated ones. The chances add up to 1
/// over all rows, and not within one.
#[derive(Clone)]
pub struct Joint<N: Number>(Vec<Pmf<N>>);

pub struct Cell<N> {
    pub napkinless: u64,
    pub frustrated: u64,
    pub probability: N,
}

impl<N: Number> Joint<N> {
    /// The cells that have a positive chance, ascending by napkinless and then by frustrated diners.
    pub fn cells(&self) -> Vec<Cell<N>> {
        let rows = (0..).zip(&self.0).flat_map(|(napkinless, row)| {
            row.masses().map(move |(frustrated, probability)| Cell { napkinless, frustrated, probability })
        });
        rows.filter(|cell| !cell.probability.is_zero()).collect()
    }

    /// The rows that have any chance.
    fn rows(&self) -> impl Iterator<Item = (usize, &Pmf<N>)> {
        self.0.iter().enumerate().filter(|(_, row)| row.width() > 0)
    }
}

impl<N: Number> Tally for Joint<N> {
    type Chance = N;

    fn certain(count: u64) -> Self {
        Self(vec![Pmf::certain(0)]).shifted(count)
    }
    fn shifted(mut self, count: u64) -> Self {
        self.0.splice(..0, (0..count).map(|_| Pmf::mix([])));
        self
    }
    fn frustrated(self) -> Self {
        Self(self.0.into_iter().map(|row| row.shifted(1)).collect())
    }
    fn and(&self, other: &Self) -> Self {
        let one = N::one();
        let row = |count: usize| {
            let pairs = self.rows().filter_map(|(ours, row)| Some((row, other.0.get(count.checked_sub(ours)?)?)));
            Pmf::mix(pairs.filter(|(_, theirs)| theirs.width() > 0).map(|(ours, theirs)| (&one, ours.and(theirs))))
        };
        Self((0..self.0.len() + other.0.len() - 1).map(row).collect())
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a N, Self)>) -> Self {
        let mut terms: Vec<Vec<(&N, Pmf<N>)>> = Vec::new();
        for (chance, Self(rows)) in parts {
            terms.resize_with(terms.len().max(rows.len()), Vec::new);
            let rows = terms.iter_mut().zip(rows).filter(|(_, row)| row.width() > 0);
            rows.for_each(|(terms, row)| terms.push((chance, row)));
        }
        Self(terms.into_iter().map(Pmf::mix).collect())
    }
}
