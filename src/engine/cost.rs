//! What a computation is expected to cost.

/// The expected work, as a share of the most that is ever accepted (about two seconds).
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Cost(pub f64);

impl Cost {
    pub const NONE: Self = Self(0.0);
    /// About six milliseconds. Estimates are rough, and benches/limits.py allows them 16.
    const LIGHT: Self = Self(0.003);
    pub const FULL: Self = Self(1.0);

    /// For work that grows at least in step with `size`, and is the most accepted at `limit`.
    pub fn share(size: u64, limit: u64) -> Self {
        Self(size as f64 / limit as f64)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    pub fn times(self, factor: f64) -> Self {
        Self(self.0 * factor)
    }

    fn is_light(self) -> bool {
        self <= Self::LIGHT
    }
}

/// What kind of worker a computation needs, from the least work to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Load {
    /// None: it is known to be over in about the time that it takes to wake one.
    Tiny,
    Light,
    Heavy,
    /// Heavy work that can also use up to this many workers who are idle.
    Parallel(usize),
}

impl From<Cost> for Load {
    fn from(cost: Cost) -> Self {
        if cost.is_light() { Self::Light } else { Self::Heavy }
    }
}
