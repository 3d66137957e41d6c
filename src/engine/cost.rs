//! What a computation is expected to cost.

/// The expected work, in units of the *full cost*, which is about two seconds on one core. Most maximum sizes are set
/// near one unit, but a series of limits may cost three and a simulation more. docs/performance.md has their times.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Cost(pub f64);

impl Cost {
    pub const NONE: Self = Self(0.0);
    /// The most that a light job costs: about 6 ms. Estimates are rough, so benches/limits.py allows it 16 ms.
    pub const LIGHT: Self = Self(0.003);
    pub const FULL: Self = Self(1.0);

    /// The cost of work that grows at least in step with `size`, and has the full cost at the size `full`.
    pub fn share(size: u64, full: u64) -> Self {
        Self(size as f64 / full as f64)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    pub fn times(self, factor: f64) -> Self {
        Self(self.0 * factor)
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
        if cost <= Cost::LIGHT { Self::Light } else { Self::Heavy(cost) }
    }
}
