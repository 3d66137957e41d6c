//! Seating real diners, one at a time.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;

use super::reason;
use crate::engine::refusal::{Refusal, Result};
use crate::engine::table::{Dinner, Gap, Mark, PlacedGap, Side, State, Table};

/// A generator whose stream is the same in every release of its crate.
pub type Prng = Xoshiro256PlusPlus;

/// Where a diner sat, and what happened. A replay may hold a million steps, so each is packed into 9 bytes, not 16.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub struct Step {
    pub seat: u64,
    pub mark: Mark,
}

/// All that a host may see: the past. The diners to come, and the generator that makes them, are out of its reach.
pub struct Turn<'a> {
    pub table: &'a State,
    /// One step for each diner so far. The list is empty when a new dinner begins.
    pub steps: &'a [Step],
    pub rng: &'a mut Prng,
}

/// A maitre d' at work. One host may serve many dinners in a row.
pub trait Host {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64>;

    /// Explains in words why the host has just chosen `seat` on this turn.
    fn why(&self, turn: Turn<'_>, seat: u64) -> String;
}

/// A host who is also told the preference of the arriving diner, and of no later one.
pub trait ClairvoyantHost {
    fn seat(&mut self, turn: Turn<'_>, prefers: Side) -> u64;

    /// Explains in words why the host has just chosen `seat`.
    fn why(&self, seat: u64) -> String;
}

pub enum AnyHost {
    Ordinary(Box<dyn Host>),
    Clairvoyant(Box<dyn ClairvoyantHost>),
}

/// Makes a fresh host for each thread.
pub type Hosts = Box<dyn Fn() -> AnyHost + Sync>;

pub fn copies_of(host: impl Host + Clone + Sync + 'static) -> Hosts {
    Box::new(move || AnyHost::Ordinary(Box::new(host.clone())))
}

/// A host who fills the seats in an order that is known.
#[derive(Clone)]
pub struct FixedOrder {
    pub seats: Arc<[u64]>,
    pub why: &'static str,
}

impl Host for FixedOrder {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        Ok(self.seats[turn.steps.len()])
    }

    fn why(&self, _turn: Turn<'_>, _seat: u64) -> String {
        self.why.into()
    }
}

/// Napkin shunning serves gaps in the order of this key: first those with a napkin at an end, then from seat 1 on.
/// The second part is the gap's lowest-numbered seat, among its ends with a napkin if it has any.
#[inline]
pub fn urgency(placed: PlacedGap, n: u64) -> (bool, u64) {
    let first = placed.start;
    let last = placed.seat(placed.gap.length, n);
    match placed.gap.table {
        Table::Inner => (true, if last < first { 1 } else { first }),
        Table::Left | Table::Circle => (false, first),
        Table::Right => (false, last),
        Table::Outer => (false, first.min(last)),
    }
}

/// Makes hosts who serve the gaps in the `order` of a key like [`urgency`], at the place that `rule` names. `aim` is
/// the phrase, such as "set a trap", that explains a seat inside an `inner` gap.
pub fn by_gap_rule(
    dinner: &Dinner,
    order: impl Fn(PlacedGap, u64) -> (bool, u64) + Copy + Sync + 'static,
    aim: &'static str,
    rule: impl Fn(Gap) -> u64 + Send + Sync + 'static,
) -> Hosts {
    let whole = PlacedGap::whole(dinner.gap());
    let rule = Arc::new(rule);
    Box::new(move || {
        AnyHost::Ordinary(Box::new(GapHost {
            order,
            rule: rule.clone(),
            aim,
            waiting: Vec::new(),
            served: whole,
            whole,
        }))
    })
}

struct GapHost<O, R> {
    order: O,
    rule: Arc<R>,
    aim: &'static str,
    whole: PlacedGap,
    /// The gaps still to serve, the next one last. New pieces belong near that end, so a diner takes constant time.
    waiting: Vec<PlacedGap>,
    served: PlacedGap,
}

impl<O: Fn(PlacedGap, u64) -> (bool, u64), R: Fn(Gap) -> u64> Host for GapHost<O, R> {
    fn seat(&mut self, turn: Turn<'_>) -> Result<u64> {
        let n = self.whole.gap.length;
        if let Some(last) = turn.steps.last() {
            let PlacedGap { start, gap } = self.served;
            let split = gap.split(last.seat - start + 1, last.mark.took());
            for piece in [PlacedGap { start: last.seat + 1, gap: split.right }, PlacedGap { start, gap: split.left }] {
                if piece.gap.length > 0 {
                    let key = |placed| (self.order)(placed, n);
                    let ahead = self.waiting.iter().rev().take_while(|other| key(**other) < key(piece));
                    self.waiting.insert(self.waiting.len() - ahead.count(), piece);
                }
            }
        }
        let next = if turn.steps.is_empty() { Some(self.whole) } else { self.waiting.pop() };
        self.served = next.ok_or(Refusal::Internal("no gap is left for a diner"))?;
        Ok(self.served.seat((self.rule)(self.served.gap), n))
    }

    fn why(&self, _turn: Turn<'_>, _seat: u64) -> String {
        reason::of_place(self.served.gap, (self.rule)(self.served.gap), self.aim)
    }
}
