//! Brute force over literal seats and napkins. It knows nothing of gaps.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use dashu_ratio::RBig;

use crate::client::{JointPmf, of_the_napkinless, ratio};

/// Napkin i lies on the left of seat i, counted from 0. A row has one more place for a napkin than a circle.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Room {
    pub marks: Vec<&'static str>,
    napkins: Vec<bool>,
}

impl Room {
    pub fn empty(table: &str, n: usize) -> Self {
        let mut napkins = vec![true; n];
        napkins[0] = !matches!(table, "right" | "inner");
        napkins.extend((table != "circle").then_some(matches!(table, "right" | "outer")));
        Self { marks: vec!["-"; n], napkins }
    }

    pub fn free_seats(&self) -> Vec<usize> {
        (0..self.marks.len()).filter(|seat| self.marks[*seat] == "-").collect()
    }

    pub fn napkinless(&self) -> usize {
        self.marks.iter().filter(|mark| mark.ends_with('*')).count()
    }

    /// The napkinless, and the frustrated.
    pub fn moods(&self) -> (usize, usize) {
        (self.napkinless(), self.marks.iter().filter(|mark| mark.ends_with('\'')).count())
    }

    /// Whether the left and the right napkin of `seat` are there.
    pub fn napkins_at(&self, seat: usize) -> [bool; 2] {
        [seat, (seat + 1) % self.napkins.len()].map(|napkin| self.napkins[napkin])
    }

    pub fn with_diner(&self, seat: usize, prefers_left: bool, french: bool) -> Self {
        let mut room = self.clone();
        let left = seat;
        let right = (seat + 1) % self.napkins.len();
        let (first, second, marks) =
            if prefers_left { (left, right, ["L", "L'", "L*"]) } else { (right, left, ["R", "R'", "R*"]) };
        room.marks[seat] = if std::mem::take(&mut room.napkins[first]) {
            marks[0]
        } else if !french && std::mem::take(&mut room.napkins[second]) {
            marks[1]
        } else {
            marks[2]
        };
        room
    }
}

pub struct Brute {
    /// Whether a diner prefers left, whether that diner is French, and the chance of both.
    pub kinds: Vec<(bool, bool, RBig)>,
    known: Memo,
    goals: Memo,
}

/// By the free seats, the napkins, and the diners who are to come or the count that is needed.
type Memo = HashMap<(Vec<usize>, Vec<bool>, usize), RBig>;

impl Brute {
    pub fn new(p: &str, french: &str) -> Self {
        let chance = |of: &str, happens: bool| if happens { ratio(of) } else { RBig::ONE - ratio(of) };
        let kinds = [(true, true), (true, false), (false, true), (false, false)];
        let kinds = kinds.map(|(left, is_french)| (left, is_french, chance(p, left) * chance(french, is_french)));
        Self {
            kinds: kinds.into_iter().filter(|kind| !kind.2.is_zero()).collect(),
            known: Memo::new(),
            goals: Memo::new(),
        }
    }

    pub fn outcomes(&self, room: &Room, seat: usize) -> BTreeMap<Room, RBig> {
        let mut outcomes = BTreeMap::new();
        for (left, french, chance) in &self.kinds {
            *outcomes.entry(room.with_diner(seat, *left, *french)).or_default() += chance;
        }
        outcomes
    }

    /// Every room that any order of arrival leads to.
    pub fn reachable(&self, room: Room) -> BTreeSet<Room> {
        let mut seen = BTreeSet::from([room.clone()]);
        let mut open = vec![room];
        while let Some(room) = open.pop() {
            let next = room.free_seats().into_iter().flat_map(|seat| self.outcomes(&room, seat).into_keys());
            open.extend(next.filter(|next| seen.insert(next.clone())));
        }
        seen
    }

    /// The final count when the first of `to_come` diners takes `seat`, and play is optimal afterwards.
    pub fn value_of(&mut self, room: &Room, seat: usize, to_come: usize) -> RBig {
        let outcomes = self.outcomes(room, seat);
        outcomes.iter().fold(RBig::ZERO, |sum, (next, chance)| sum + chance * self.value(next, to_come - 1))
    }

    /// The maximal expected final count.
    pub fn value(&mut self, room: &Room, to_come: usize) -> RBig {
        let so_far = RBig::from(room.napkinless());
        let key = (room.free_seats(), room.napkins.clone(), to_come);
        if to_come == 0 {
            return so_far;
        }
        if !self.known.contains_key(&key) {
            let best = key.0.iter().map(|seat| self.value_of(room, *seat, to_come)).max().unwrap();
            self.known.insert(key.clone(), best - &so_far);
        }
        so_far + &self.known[&key]
    }

    /// The best chance of `goal` napkinless or more at a table that fills, when the next diner takes `seat`.
    pub fn goal_after(&mut self, room: &Room, seat: usize, goal: usize) -> RBig {
        self.outcomes(room, seat).iter().fold(RBig::ZERO, |sum, (next, chance)| sum + chance * self.goal(next, goal))
    }

    pub fn goal(&mut self, room: &Room, goal: usize) -> RBig {
        let key = (room.free_seats(), room.napkins.clone(), goal.saturating_sub(room.napkinless()));
        if !self.goals.contains_key(&key) {
            let best = key.0.iter().map(|seat| self.goal_after(room, *seat, goal)).max();
            self.goals.insert(key.clone(), best.unwrap_or(RBig::from(u8::from(key.2 == 0))));
        }
        self.goals[&key].clone()
    }

    /// The distribution of the final count, when each diner takes one of the seats that `choose` names, at random.
    pub fn distribution(
        &self,
        room: &Room,
        to_come: usize,
        choose: &impl Fn(&Room) -> Vec<usize>,
    ) -> BTreeMap<usize, RBig> {
        of_the_napkinless(&self.joint(room, to_come, choose))
    }

    /// The same for both moods.
    pub fn joint(&self, room: &Room, to_come: usize, choose: &impl Fn(&Room) -> Vec<usize>) -> JointPmf {
        if to_come == 0 {
            return [(room.moods(), RBig::ONE)].into();
        }
        let seats = choose(room);
        let mut pmf = BTreeMap::new();
        for (next, chance) in seats.iter().flat_map(|seat| self.outcomes(room, *seat)) {
            for (count, probability) in self.joint(&next, to_come - 1, choose) {
                *pmf.entry(count).or_default() += &chance * probability / RBig::from(seats.len());
            }
        }
        pmf
    }
}
