//! Makes sure that a refusal's remedy works: the remedy is tried first, and any further refusals are added.

use super::admission::{capabilities, changes};
use crate::engine::number::Probability;
use crate::engine::refusal::{Change, Instead, Measure, Quantity, Refusal, Result};
use crate::engine::strategy::{About, Capability, Optimal, Strategy};
use crate::engine::table::Dinner;

/// No question has more faults than this.
const MAX_CAUSES: usize = 8;

pub type Checked<T> = std::result::Result<T, Vec<Refusal>>;
type Question<'a> = (&'a dyn Strategy, &'a Dinner, LeftOut);
type Check<'a> = &'a dyn Fn(&Dinner, LeftOut) -> Option<Refusal>;

/// The parts of a question that the advice of earlier refusals has taken out of it.
#[derive(Clone, Copy, Default)]
pub struct LeftOut {
    pub exact: bool,
    pub bounds: bool,
    pub distribution: bool,
    pub all_seats: bool,
    pub descriptions: bool,
    pub french_diners: bool,
    /// Whether the diners who cannot come under p and f are taken to have been put right.
    pub impossible_diners: bool,
}

impl LeftOut {
    /// Adds the option that `refusal` asks to leave out, or returns None if it asks for no such thing.
    fn after(mut self, refusal: &Refusal) -> Option<Self> {
        *match refusal {
            Refusal::NoExactBounds => &mut self.exact,
            Refusal::NoBounds { .. } => &mut self.bounds,
            Refusal::NoDistributionWithBounds => &mut self.distribution,
            Refusal::TooLarge(Quantity::ValuedSeats, ..) => &mut self.all_seats,
            Refusal::TooLarge(Quantity::DescribedSeats, ..) => &mut self.descriptions,
            Refusal::NoFrenchDiners { .. } => &mut self.french_diners,
            Refusal::ImpossibleDiner { .. } => &mut self.impossible_diners,
            _ => return None,
        } = true;
        Some(self)
    }
}

/// Runs `admit` on this strategy and dinner. If it refuses, the refusal lists every cause.
pub fn with_remedies<T>(
    strategy: &dyn Strategy,
    dinner: &Dinner,
    admit: impl Fn(&dyn Strategy, &Dinner) -> Result<T>,
) -> Result<T> {
    with_all_remedies(strategy, dinner, |strategy, dinner, _| admit(strategy, dinner))
}

/// Does what [`with_remedies`] does, for a question with options that a refusal may ask to leave out. `admit` must
/// ignore the options that are [`LeftOut`].
pub fn with_all_remedies<T>(
    strategy: &dyn Strategy,
    dinner: &Dinner,
    admit: impl Fn(&dyn Strategy, &Dinner, LeftOut) -> Result<T>,
) -> Result<T> {
    let nothing = LeftOut::default();
    admit(strategy, dinner, nothing).map_err(|refusal| {
        let check = |dinner: &Dinner, left_out| admit(strategy, dinner, left_out).err();
        let causes = causes(refusal, (strategy, dinner, nothing), &check, MAX_CAUSES);
        several(causes, strategy.about(), || admit(&Optimal, dinner, nothing).is_ok())
    })
}

/// Like [`with_remedies`], for a question without a dinner. Its `admit` finds all the causes of a refusal by itself.
pub fn with_causes<T>(strategy: &dyn Strategy, admit: impl Fn(&dyn Strategy) -> Checked<T>) -> Result<T> {
    admit(strategy).map_err(|causes| several(causes, strategy.about(), || admit(&Optimal).is_ok()))
}

/// Runs `admit` with the given `bounds`. If it refuses only because they are off, the refusal suggests them.
pub fn suggesting_bounds<T>(bounds: bool, admit: impl Fn(bool) -> Result<T>) -> Result<T> {
    admit(bounds).map_err(|refusal| {
        if !bounds && admit(true).is_ok() { Refusal::OnlyWithBounds(refusal.into()) } else { refusal }
    })
}

/// Joins the `causes` in one refusal. Unless the first is about size, it suggests `optimal` if that `is_accepted`.
pub fn several(mut causes: Vec<Refusal>, about: &About, is_accepted: impl FnOnce() -> bool) -> Refusal {
    let first = causes.remove(0);
    let instead = (!is_about_size(&first) && is_accepted()).then_some(Instead { without: about.new.setting() });
    Refusal::Several { first: first.into(), further: causes, instead }
}

fn is_about_size(refusal: &Refusal) -> bool {
    matches!(
        refusal,
        Refusal::TooLarge(..)
            | Refusal::OutOfRange(..)
            | Refusal::LevelTooFine
            | Refusal::TooManyDigits { .. }
            | Refusal::LongFixedChance { .. }
            | Refusal::OrderTooHigh { .. }
    )
}

/// Lists `refusal` and the refusals that follow as each remedy is applied, up to `most` in all.
fn causes(refusal: Refusal, (asked, dinner, left_out): Question<'_>, check: Check<'_>, most: usize) -> Vec<Refusal> {
    let (left_out, is_about_an_option) = left_out.after(&refusal).map_or((left_out, false), |more| (more, true));
    let followed = |refusal: Refusal, mended: Option<Dinner>| {
        let next = mended.filter(|_| most > 1).and_then(|dinner| Some((check(&dinner, left_out)?, dinner)));
        let further =
            next.map_or(Vec::new(), |(next, dinner)| causes(next, (asked, &dinner, left_out), check, most - 1));
        let is_superseded = matches!(
            (&refusal, further.first()),
            (
                Refusal::TooLarge(Quantity::Diners, ..),
                Some(Refusal::SearchTooLarge { .. } | Refusal::TooLongToFollow { .. })
            )
        );
        (!is_superseded).then_some(refusal).into_iter().chain(further).collect::<Vec<_>>()
    };
    let Refusal::NotOffered { strategy, .. } = refusal else {
        let mended = if is_about_an_option { Some(dinner.clone()) } else { resized(&refusal, dinner) };
        return followed(refusal, mended);
    };
    // Choose the capability that needs the fewest changes in all. On a tie, prefer to keep the number of diners.
    let to_capability = |capability: &Capability| {
        let changes = changes(capability, dinner);
        let (count, mended) = (changes.len(), changed(dinner, &changes, capability));
        let causes = followed(Refusal::NotOffered { strategy, changes }, mended);
        ((count + causes.len(), capability.sparse != dinner.is_sparse()), causes)
    };
    capabilities(asked).map(to_capability).min_by_key(|(order, _)| *order).map_or(vec![refusal], |(_, causes)| causes)
}

/// The dinner after the remedy of `refusal`, if that remedy changes the seats or the diners.
fn resized(refusal: &Refusal, dinner: &Dinner) -> Option<Dinner> {
    let (n, diners) = match *refusal {
        Refusal::TooLarge(_, Measure::Points | Measure::ListedDigits, _) => return None,
        Refusal::TooLarge(Quantity::Seats | Quantity::Diners, _, most) if !dinner.is_sparse() => (most, most),
        Refusal::TooLarge(Quantity::Seats, _, most) => (most, dinner.diners().min(most - 1)),
        Refusal::TooLarge(Quantity::Diners, _, most) => (dinner.n(), most),
        Refusal::SearchTooLarge { .. } | Refusal::TooLongToFollow { .. } => (dinner.n(), 1),
        Refusal::BoundsTooLarge { max_diners, .. } => (dinner.n(), dinner.diners().min(max_diners)),
        Refusal::TooFewSeats { needed, .. } => (needed, dinner.diners()),
        Refusal::NoSparseDistribution | Refusal::NoSparseJoint => (dinner.n(), dinner.n()),
        _ => return None,
    };
    Dinner::new(dinner.table, n, diners, dinner.habits.clone()).ok()
}

/// `dinner` after the `changes` that fit it to `capability`.
fn changed(dinner: &Dinner, changes: &[Change], capability: &Capability) -> Option<Dinner> {
    let mut dinner = dinner.clone();
    for change in changes {
        match change {
            Change::Table(_) => dinner.table = *capability.tables.first()?,
            Change::NoFrench => dinner.habits.french = Probability::ZERO,
            Change::FullTable => dinner = Dinner::new(dinner.table, dinner.n(), dinner.n(), dinner.habits).ok()?,
            Change::SparseTable => dinner = Dinner::new(dinner.table, dinner.n().max(2), 1, dinner.habits).ok()?,
        }
    }
    Some(dinner)
}
