//! Many dinners with random diners, seated by the same code as a replay.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Admitted;
use super::admission::{admit_hosts, admit_sparse_seats};
use super::play::{Replay, arrivals, generators};
use super::remedy::with_remedies;
use crate::engine::context::{Context, in_this_span};
use crate::engine::cost::{Cost, Load};
use crate::engine::refusal::{Measure, Quantity, Result};
use crate::engine::strategy::host::Hosts;
use crate::engine::strategy::{Strategy, Trial};
use crate::engine::table::Dinner;

pub const MAX_SEATINGS: u64 = 100_000_000;

/// The cost of [`MAX_SEATINGS`] on one thread. More than the full cost is accepted, because idle workers help.
const COST_AT_MAX_SEATINGS: f64 = 3.0;

/// Starting a trial costs as much as up to this many seatings, which matters where the diners are few.
const SEATINGS_PER_START: f64 = 4.0;

/// A batch has its own generators and at least this many seatings. Threads take whole batches, and only integers are
/// added up, so the number of threads cannot change the answer.
const BATCH_SEATINGS: u64 = 1 << 16;

/// A map from a number of diners, napkinless or frustrated, to the number of trials that had so many.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Histogram(pub BTreeMap<u64, u64>);

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub napkinless: Histogram,
    pub frustrated: Histogram,
}

impl Histogram {
    fn add(&mut self, diners: u64, dinners: u64) {
        *self.0.entry(diners).or_default() += dinners;
    }

    fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(diners, dinners)| self.add(diners, dinners));
    }

    fn power_sum(&self, power: u32) -> u128 {
        self.0.iter().map(|(diners, dinners)| u128::from(*diners).pow(power) * u128::from(*dinners)).sum()
    }

    pub fn mean(&self) -> f64 {
        self.power_sum(1) as f64 / self.power_sum(0) as f64
    }

    /// The standard error of the mean, √(sample variance / trials), or 0 for a single trial.
    pub fn standard_error(&self) -> f64 {
        let [trials, sum, squares] = [0, 1, 2].map(|power| self.power_sum(power));
        ((trials * squares - sum * sum) as f64 / (trials * trials * (trials - 1)).max(1) as f64).sqrt()
    }
}

pub struct SimulationQuestion {
    pub strategy: Box<dyn Strategy>,
    pub dinner: Dinner,
    pub trials: u64,
    pub seed: u64,
}

impl SimulationQuestion {
    pub fn admit(self) -> Result<Admitted<Counts>> {
        Quantity::Trials.within(self.trials, 1..=u64::MAX)?;
        let (dinner, cost) =
            with_remedies(&*self.strategy, &self.dinner, |strategy, dinner| self.lay(strategy, dinner))?;
        let load = match cost.into() {
            Load::Heavy(cost) => Load::Parallel(cost, usize::MAX),
            load => load,
        };
        let laid = Self { dinner, ..self };
        Ok(Admitted::new(load, move |context| laid.answer(context)))
    }

    /// The dinner without the seats that could never matter, and the cost of its trials.
    fn lay(&self, strategy: &dyn Strategy, dinner: &Dinner) -> Result<(Dinner, Cost)> {
        admit_sparse_seats(dinner)?;
        let Trial { seats, effort } = strategy.trial(dinner);
        let diners = dinner.diners();
        let dinner = Dinner::new(dinner.table, seats.min(dinner.n()), diners, dinner.habits.clone())?;
        let hosts = admit_hosts(strategy, &dinner)?;
        let most = MAX_SEATINGS / effort / diners;
        Quantity::Trials.at_most(self.trials, most, Measure::Plain)?;
        let seatings = Cost::share(self.trials, most).and(Cost::share(dinner.n(), MAX_SEATINGS));
        let with_starts = 1.0 + SEATINGS_PER_START / diners as f64;
        Ok((dinner, hosts.and(seatings.times(COST_AT_MAX_SEATINGS * with_starts))))
    }

    fn answer(&self, context: &Context) -> Result<Counts> {
        let hosts = self.strategy.hosts(&self.dinner, context)?;
        let next_batch = AtomicU64::new(0);
        let work = || self.run_batches(&hosts, &next_batch, context);
        std::thread::scope(|scope| {
            let helpers: Vec<_> = (0..context.extra_threads()).map(|_| scope.spawn(in_this_span(work))).collect();
            let mut all = work()?;
            for helper in helpers {
                let counts = helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                all.napkinless.merge(counts.napkinless);
                all.frustrated.merge(counts.frustrated);
            }
            Ok(all)
        })
    }

    fn run_batches(&self, hosts: &Hosts, next_batch: &AtomicU64, context: &Context) -> Result<Counts> {
        let dinner = &self.dinner;
        // Building the empty table costs about as much as filling it, so a batch has at least n seatings too.
        let batch_trials = BATCH_SEATINGS.max(dinner.n()).div_ceil(dinner.diners());
        let mut counts = Counts::default();
        loop {
            let batch = next_batch.fetch_add(1, Ordering::Relaxed);
            let trials = self.trials.saturating_sub(batch * batch_trials).min(batch_trials);
            if trials == 0 {
                return Ok(counts);
            }
            let (diners_rng, host_rng) = generators(self.seed, batch);
            let mut queue = arrivals(&dinner.habits, diners_rng);
            let mut replay = Replay::new(dinner, hosts(), host_rng);
            for _ in 0..trials {
                context.check()?;
                replay.serve(queue.by_ref().take(dinner.diners() as usize))?;
                let marks = replay.steps.iter().map(|step| step.mark);
                counts.napkinless.add(marks.clone().filter(|mark| mark.is_napkinless()).count() as u64, 1);
                counts.frustrated.add(marks.filter(|mark| mark.is_frustrated()).count() as u64, 1);
            }
        }
    }
}
