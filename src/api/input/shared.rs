//! The parameters that several endpoints read together.

use super::Input;
use crate::api::parameter::{DINERS, FRENCH, N, P, SEED, STRATEGY, TABLE, WIDTH};
use crate::engine::dinner::{Dinner, Habits};
use crate::engine::offer::ENDLESS;
use crate::engine::refusal::{Refusal, Result, at_most};
use crate::engine::strategy::{self, Strategy};
use crate::engine::table::Table;

const TABLE_ALIASES: &[(&str, &str)] = &[
    ("c", "circle"),
    ("l", "left"),
    ("r", "right"),
    ("i", "inner"),
    ("o", "outer"),
    ("circular", "circle"),
    ("left-leaning", "left"),
    ("right-leaning", "right"),
    ("inner-facing", "inner"),
    ("outer-facing", "outer"),
];

impl Input<'_> {
    pub fn table(&mut self) -> Result<Table> {
        self.choice(&TABLE, &Table::ALL, Table::name, TABLE_ALIASES)
    }

    /// `strategy`, and its `width`.
    pub fn strategy(&mut self) -> Result<(&'static dyn Strategy, u64)> {
        let strategy = self.choice(&STRATEGY, strategy::ALL, |strategy| strategy.about().name, &[])?;
        if strategy.about().has_width {
            self.default_to(&WIDTH, Habits::BEST_WIDTH);
            return Ok((strategy, self.count(&WIDTH)?));
        }
        if self.has(&WIDTH) {
            let fault = format!("`{}` has no `width`", strategy.about().name);
            return Err(Refusal::Invalid("width", format!("{fault}. Leave it out, or use strategy=wide-traps.")));
        }
        Ok((strategy, Habits::BEST_WIDTH))
    }

    /// `p` and `french`.
    pub fn habits(&mut self, width: u64) -> Result<Habits> {
        Ok(Habits { p: self.chance(&P)?, french: self.chance(&FRENCH)?, width })
    }

    /// `diners`, at a table of `n` seats.
    pub fn diners(&mut self, n: u64) -> Result<u64> {
        self.default_to(&DINERS, n);
        self.count_within(&DINERS, 1..=n)
    }

    /// `table`, `n`, `diners`, `p` and `french`.
    pub fn dinner(&mut self, width: u64) -> Result<Dinner> {
        let (table, n) = (self.table()?, self.count(&N)?);
        // The limits of a question count its diners. With fewer of them, this is the only bound on the seats.
        if self.has(&DINERS) {
            at_most("n", n, ENDLESS, "seats")?;
        }
        Ok(Dinner { table, n, diners: self.diners(n)?, habits: self.habits(width)? })
    }

    /// `seed`: any 64-bit number but the one that stands for all larger ones.
    pub fn seed(&mut self) -> Result<u64> {
        self.count_within(&SEED, 0..=u64::MAX - 1)
    }
}
