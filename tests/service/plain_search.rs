//! The plain memoised search over (multiset of gaps, diners left): the oracle for sparse tables, and their baseline.
//!
//! It takes one shortcut. With k diners left, gaps of T(k) seats or more cannot be told apart, where T(1) = 2 and
//! T(k) = 2T(k − 1) + 1; without French diners T(2) = 4 serves.

use rustc_hash::FxHashMap;

/// The seats, and whether the left and the right end have a napkin.
pub type Gap = (u32, bool, bool);

pub struct PlainSearch {
    p: f64,
    french: f64,
    known: FxHashMap<(Vec<Gap>, u32), f64>,
}

impl PlainSearch {
    pub fn new(p: f64, french: f64) -> Self {
        Self { p, french, known: FxHashMap::default() }
    }

    fn longest(&self, diners: u32) -> u32 {
        match diners {
            0 | 1 => 2,
            2 if self.french == 0.0 => 4,
            _ => self.longest(diners - 1).saturating_mul(2).saturating_add(1),
        }
    }

    /// The maximal expectation on an empty circle.
    pub fn circle(&mut self, seats: u32, diners: u32) -> f64 {
        let [left, right] =
            [true, false].map(|took_left| self.value(vec![(seats - 1, took_left, !took_left)], diners - 1));
        self.p * left + (1.0 - self.p) * right
    }

    pub fn value(&mut self, mut gaps: Vec<Gap>, diners: u32) -> f64 {
        if diners == 0 {
            return 0.0;
        }
        let longest = self.longest(diners);
        gaps.retain(|gap| gap.0 > 0);
        gaps.iter_mut().for_each(|gap| gap.0 = gap.0.min(longest));
        gaps.sort_unstable();
        let key = (gaps, diners);
        if let Some(value) = self.known.get(&key) {
            return *value;
        }
        let gaps = &key.0;
        let mut best = 0.0;
        for index in (0..gaps.len()).filter(|index| *index == 0 || gaps[index - 1] != gaps[*index]) {
            for place in 1..=gaps[index].0 {
                best = self.value_of(gaps, index, place, diners).max(best);
            }
        }
        self.known.insert(key, best);
        best
    }

    /// The value of seating the next diner at `place` in the gap at `index`.
    pub fn value_of(&mut self, gaps: &[Gap], index: usize, place: u32, diners: u32) -> f64 {
        let (length, left_end, right_end) = gaps[index];
        let p = self.p;
        let q = 1.0 - self.p;
        let (take_left, take_right) = match (left_end || place > 1, right_end || place < length) {
            (true, true) => (p, q),
            (true, false) => (1.0 - q * self.french, 0.0),
            (false, true) => (0.0, 1.0 - p * self.french),
            (false, false) => (0.0, 0.0),
        };
        let neither = if take_left > 0.0 && take_right > 0.0 { 0.0 } else { 1.0 - take_left - take_right };
        let mut value = neither;
        for (chance, left_stays, right_stays) in
            [(take_left, false, true), (take_right, true, false), (neither, true, true)]
        {
            if chance > 0.0 {
                let mut next = gaps.to_vec();
                next[index] = (place - 1, left_end, left_stays);
                next.push((length - place, right_stays, right_end));
                value += chance * self.value(next, diners - 1);
            }
        }
        value
    }
}
