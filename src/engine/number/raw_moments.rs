//! The raw moments E[X], E[Y], E[X²], E[Y²] and E[XY] of the numbers of napkinless diners X and frustrated diners Y.

use super::Tally;

/// Raw moments are quicker than [`super::Moments`], as nothing is divided. The price is a difference of squares at the
/// end, so they are for short tables.
#[derive(Clone, Copy, Default)]
pub struct RawMoments {
    x: f64,
    y: f64,
    xx: f64,
    yy: f64,
    xy: f64,
}

impl RawMoments {
    pub fn variance(&self) -> f64 {
        self.xx - self.x * self.x
    }

    pub fn frustrated_mean(&self) -> f64 {
        self.y
    }

    pub fn frustrated_variance(&self) -> f64 {
        self.yy - self.y * self.y
    }

    pub fn covariance(&self) -> f64 {
        self.xy - self.x * self.y
    }
}

impl Tally for RawMoments {
    type Chance = f64;

    fn certain(count: u64) -> Self {
        let x = count as f64;
        Self { x, xx: x * x, ..Self::default() }
    }
    fn shifted(self, count: u64) -> Self {
        if count == 0 { self } else { self.and(&Self::certain(count)) }
    }
    fn frustrated(self) -> Self {
        self.and(&Self { y: 1.0, yy: 1.0, ..Self::default() })
    }
    fn and(&self, other: &Self) -> Self {
        Self {
            x: self.x + other.x,
            y: self.y + other.y,
            xx: self.xx + other.xx + 2.0 * self.x * other.x,
            yy: self.yy + other.yy + 2.0 * self.y * other.y,
            xy: self.xy + other.xy + self.x * other.y + self.y * other.x,
        }
    }
    #[inline]
    fn mix<'a>(parts: impl IntoIterator<Item = (&'a f64, Self)>) -> Self {
        parts.into_iter().fold(Self::default(), |sum, (chance, part)| Self {
            x: sum.x + chance * part.x,
            y: sum.y + chance * part.y,
            xx: sum.xx + chance * part.xx,
            yy: sum.yy + chance * part.yy,
            xy: sum.xy + chance * part.xy,
        })
    }
}
