//! One diner at one seat.

use std::hash::{Hash, Hasher};

/// Left and right as the diner sees them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// Whether a napkin lies on each side of a seat, or at each end of a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Napkins {
    pub left: bool,
    pub right: bool,
}

impl Napkins {
    pub const BOTH: Self = Self { left: true, right: true };
    pub const NONE: Self = Self { left: false, right: false };

    pub fn on(self, side: Side) -> bool {
        match side {
            Side::Left => self.left,
            Side::Right => self.right,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diner {
    pub prefers: Side,
    pub french: bool,
}

impl Diner {
    /// The seating rule: take the preferred napkin, else the other (a French diner does not), else none.
    #[inline]
    pub fn reach(self, napkins: Napkins) -> Mark {
        if napkins.on(self.prefers) {
            Mark::Happy(self.prefers)
        } else if !self.french && napkins.on(self.prefers.other()) {
            Mark::Frustrated(self.prefers)
        } else {
            Mark::Napkinless(Some(self.prefers))
        }
    }
}

/// What happened at a seat. The side is always the preferred one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Empty,
    Happy(Side),
    Frustrated(Side),
    Napkinless(Option<Side>),
}

/// A mark hashes as many bytes as it occupies, because the cache takes the bytes hashed as the size of a key.
impl Hash for Mark {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let name = self.name().as_bytes();
        let bytes: [u8; size_of::<Self>()] = [name[0], name[name.len() - 1]];
        hasher.write(&bytes);
    }
}

impl Mark {
    /// Every mark, in the order in which outcomes are listed.
    pub const ALL: [Self; 8] = [
        Self::Happy(Side::Left),
        Self::Happy(Side::Right),
        Self::Frustrated(Side::Left),
        Self::Frustrated(Side::Right),
        Self::Napkinless(Some(Side::Left)),
        Self::Napkinless(Some(Side::Right)),
        Self::Napkinless(None),
        Self::Empty,
    ];

    /// The side of the napkin that was taken.
    pub fn took(self) -> Option<Side> {
        match self {
            Self::Happy(side) => Some(side),
            Self::Frustrated(side) => Some(side.other()),
            Self::Empty | Self::Napkinless(_) => None,
        }
    }

    pub fn is_napkinless(self) -> bool {
        matches!(self, Self::Napkinless(_))
    }

    pub fn is_frustrated(self) -> bool {
        matches!(self, Self::Frustrated(_))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "-",
            Self::Happy(Side::Left) => "L",
            Self::Happy(Side::Right) => "R",
            Self::Frustrated(Side::Left) => "L'",
            Self::Frustrated(Side::Right) => "R'",
            Self::Napkinless(Some(Side::Left)) => "L*",
            Self::Napkinless(Some(Side::Right)) => "R*",
            Self::Napkinless(None) => "X",
        }
    }
}
