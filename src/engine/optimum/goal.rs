//! The best chance of at least so many napkinless diners, at a table that fills.
//!
//! How much risk to take in one gap depends on the others, so the whole position is searched. Let G(S, k) be the best
//! chance of a count of k or more from the gaps S. Then G(S, k) = max over the seats of E[G(S′, k − x)], where S′ is
//! the gaps that the next diner leaves, and x is 1 if that diner is napkinless and else 0.
//!
//! A *coin* is a set of gaps whose count, with those who have already sat in it, is m or m + 1 under any play. It
//! starts as one gap, and its pieces remain one coin when a diner splits it. The search plays a coin out at once by the
//! advice. Let c be the best chance of m + 1, which the play with the best expectation reaches. Playing the coin first
//! gives c·G(R, k − m − 1) + (1 − c)·G(R, k − m), where R is the other gaps. No move raises that sum on average: one in
//! R cannot raise either G, and one in the coin cannot raise c, the weight of the larger G. So, by induction on the
//! empty seats, no play does better.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::Policy;
use super::code::{Code, Codes, seats};
use crate::engine::context::Context;
use crate::engine::number::{ByCount, Fraction, Number, Ring, Tally};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Habits, Odds, Rows};

/// The least and the largest count that can happen.
#[derive(Clone, Copy)]
struct Span {
    least: u64,
    most: u64,
}

impl Tally for Span {
    type Chance = IBig;

    fn certain(count: u64) -> Self {
        Self { least: count, most: count }
    }
    fn shifted(self, count: u64) -> Self {
        self.and(&Self::certain(count))
    }
    fn and(&self, other: &Self) -> Self {
        Self { least: self.least + other.least, most: self.most + other.most }
    }
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a IBig, Self)>) -> Self {
        let hull = |a: Self, b: Self| Self { least: a.least.min(b.least), most: a.most.max(b.most) };
        parts.into_iter().map(|(_, span)| span).reduce(hull).unwrap_or(Self::certain(0))
    }
}

/// The search for G. A chance over s seats is held as an integer *weight*: the chance is the weight times `unit`ˢ.
pub struct GoalSearch<'a> {
    odds: Odds<IBig>,
    /// The weight of the chance 1, indexed by the number of seats.
    certain: Vec<IBig>,
    unit: Fraction,
    /// The range of each row's count over all plays. A row is a coin if the two ends differ by at most 1.
    spans: Rows<Span>,
    advised: Rows<ByCount<IBig>>,
    /// The memo of G, keyed by the gaps, none of them a coin, and by the count that is needed.
    known: FxHashMap<(Codes, u64), IBig>,
    context: &'a Context,
}

impl<'a> GoalSearch<'a> {
    /// Prepares a search over gaps that have this many `seats` in all.
    pub fn new(habits: &Habits, seats: u64, context: &'a Context) -> Result<Self> {
        let (odds, denominator, unit) = habits.odds::<Fraction>().numerators();
        let rule = Policy::new(habits, context)?.rule();
        let spans = Rows::up_to(seats, context, |rows, gap| {
            Span::mix((1..=gap.length).map(|place| (&denominator, rows.seating_at(&odds, gap, place))))
        })?;
        let advised = Rows::under_rule(&odds, seats, context, |gap| rule.place(gap))?;
        let certain = (0..=seats).map(|seats| denominator.power(seats)).collect();
        Ok(Self { odds, certain, unit, spans, advised, known: FxHashMap::default(), context })
    }

    fn chance(&self, weight: IBig, gaps: &[Gap]) -> Fraction {
        Fraction::from_numerator(weight).times(&self.unit.power(gaps.iter().map(|gap| gap.length).sum()))
    }

    /// The chance of `needed` or more from the `gaps`, when every diner gets the seat with the best expectation.
    pub fn by_advice(&self, gaps: &[Gap], needed: u64) -> Fraction {
        let counts = gaps.iter().fold(ByCount::certain(0), |all, gap| all.and(&self.advised.of(&self.odds, *gap)));
        self.chance(counts.terms().filter(|(count, _)| *count >= needed).map(|(_, weight)| weight).sum(), gaps)
    }

    /// The best chance of a count of `needed` or more, when the next diner sits at `place` in `gaps[index]`.
    pub fn after(&mut self, gaps: &[Gap], index: usize, place: u64, needed: u64) -> Result<Fraction> {
        let others: Codes = gaps[..index].iter().chain(&gaps[index + 1..]).map(|gap| Code::of(*gap).0).collect();
        let weight = self.seating(&others, gaps[index], place, needed)?;
        Ok(self.chance(weight, gaps))
    }

    fn seating(&mut self, others: &[u16], gap: Gap, place: u64, needed: u64) -> Result<IBig> {
        let mut sum = IBig::ZERO;
        for outcome in 0.. {
            let Some((chance, split)) = self.odds.splits(gap, place).nth(outcome) else { break };
            let mut tossed = ByCount::mix([(chance, ByCount::certain(split.napkinless.into()))]);
            let mut open = Codes::new();
            for gap in others.iter().map(|code| Code(*code).gap()).chain([split.left, split.right]) {
                match self.spans.row(gap) {
                    Span { least, most } if most - least > 1 => open.push(Code::of(gap).0),
                    _ => tossed = tossed.and(self.advised.row(gap)),
                }
            }
            open.sort_unstable();
            for (count, weight) in tossed.terms() {
                sum.add_product(weight, &self.best(&open, needed.saturating_sub(count))?);
            }
        }
        Ok(sum)
    }

    /// The weight of G(`gaps`, `needed`). The gaps must be sorted.
    fn best(&mut self, gaps: &Codes, needed: u64) -> Result<IBig> {
        let span = gaps.iter().fold(Span::certain(0), |all, code| all.and(self.spans.row(Code(*code).gap())));
        if needed <= span.least {
            return Ok(self.certain[seats(gaps) as usize].clone());
        }
        if needed > span.most {
            return Ok(IBig::ZERO);
        }
        let key = (gaps.clone(), needed);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        self.context.check()?;
        let mut best = IBig::ZERO;
        for index in (0..gaps.len()).filter(|index| *index == 0 || gaps[index - 1] != gaps[*index]) {
            let mut others = gaps.clone();
            let gap = Code(others.remove(index)).gap();
            for place in 1..=gap.length {
                best = best.max(self.seating(&others, gap, place, needed)?);
            }
        }
        self.known.insert(key, best.clone());
        Ok(best)
    }
}
