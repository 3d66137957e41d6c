//! What a computation is expected to cost.

/// The expected work, as a share of the most that is ever accepted (about two seconds).
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Cost(pub f64);

impl Cost {
    pub const NONE: Self = Self(0.0);
    /// About six milliseconds. Estimates are rough, and benches/limits.py allows them 16.
    pub const LIGHT: Self = Self(0.003);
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
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Load {
    /// None: it is known to be over in about the time that it takes to wake one.
    Tiny,
    Light,
    /// The cost decides how much of the queue this work takes while it waits.
    Heavy(Cost),
    /// Heavy work that can also use up to this many workers who are idle.
    Parallel(Cost, usize),
}

impl Load {
    /// Heavy work that holds this much memory while it waits counts as the full cost, however quick it is.
    const BYTES_AT_FULL_COST: u64 = 1 << 20;

    /// Returns the load of this work if it holds so many `bytes` while it waits. A long queue of large requests would
    /// otherwise use up the memory that their answers need.
    pub fn holding(self, bytes: usize) -> Self {
        let raised = |cost: Cost| Cost(cost.0.max(Cost::share(bytes as u64, Self::BYTES_AT_FULL_COST).0));
        match self {
            Self::Tiny | Self::Light => self,
            Self::Heavy(cost) => Self::Heavy(raised(cost)),
            Self::Parallel(cost, helpers) => Self::Parallel(raised(cost), helpers),
        }
    }
}

impl From<Cost> for Load {
    fn from(cost: Cost) -> Self {
        if cost.is_light() { Self::Light } else { Self::Heavy(cost) }
    }
}
