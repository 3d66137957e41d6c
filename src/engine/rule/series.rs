//! The exact distribution under Algorithm B without French diners, in a number of steps that grows like n.
//!
//! **One fraction.** Take p = a/b ≤ 1/2, q = 1 − p and c = b − a. Let Fₙ(x) = E[x^count] at a table of n seats; bⁿ⁻¹Fₙ
//! has whole coefficients. Write Lₙ, Rₙ, Iₙ, Oₙ and Cₙ for Fₙ at the tables `left`, `right`, `inner`, `outer` and
//! `circle`. As in the paper's section 5, they obey
//!
//! ```text
//! Lₙ = p·Lₙ₋₁ + q·Iₙ₋₁    Oₙ = p·Oₙ₋₁ + q·Rₙ₋₁    Iₙ = p(p + qx)·Iₙ₋₃ + qx·Rₙ₋₃
//! Rₙ = q·Rₙ₋₁ + p·Iₙ₋₁    Cₙ = p·Lₙ₋₁ + q·Rₙ₋₁    I₁ = I₂ = I₃ = x,  R₁ = 1.
//! ```
//!
//! Summing over n ≥ 1, in a new variable w, gives
//!
//! ```text
//! Σ bⁿ⁻¹Fₙ(x)·wⁿ⁻¹ = (N₀ + x·N₁) / ((1 − aw)(P − xQ)),   P = (1 − cw)(1 − a²bw³),   Q = abc·w³(1 + aw),
//! ```
//!
//! where only the short polynomials N₀ and N₁ depend on the table. Expand it in x: the count k has the series
//! N₀Kₖ + N₁Kₖ₋₁, with Kₖ = Qᵏ/((1 − aw)Pᵏ⁺¹). So of each Kₖ only the six coefficients up to wⁿ⁻¹ are needed.
//!
//! **From one count to the next.** Write θ for w·d/dw, which multiplies the coefficient of wᵐ by m, and S = (1 − aw)P.
//! The logarithmic derivative of Kₖ is θKₖ/Kₖ = k(3 + aw/(1 + aw)) − θS/S − k·θP/P. With
//! E = S·θKₖ + (θS + k((1 − aw)θP − 3S))·Kₖ, that says
//!
//! ```text
//! (1 + aw)E − k·aw·S·Kₖ = 0,   and so, as Kₖ/Kₖ₋₁ = Q/P,   k·aw·P·Kₖ − E = 2k·a²·abc·w⁵·Kₖ₋₁.
//! ```
//!
//! The first identity extends six coefficients of Kₖ by five more. The second turns those eleven into the six of Kₖ₋₁.
//! The descent starts at the largest k with 3k < n, from the first term (abc)ᵏw³ᵏ of Kₖ. Every division is exact.

use dashu_int::IBig;

use crate::engine::context::Context;
use crate::engine::number::{Fraction, Number, Pmf, Polynomial, Probability, Ring};
use crate::engine::refusal::Result;
use crate::engine::table::{Gap, Table};

/// The shortest gap that this method serves. The series for a circle does not hold at one seat.
pub const MIN_LENGTH: u64 = 2;

/// The coefficients of Kₖ are held from this far below wⁿ⁻¹ to as far above it.
const REACH: i64 = 5;

const ZERO: &IBig = &IBig::ZERO;
const ONE: &IBig = &IBig::ONE;

/// Consecutive coefficients of a series in w, from that of w^`first` up.
struct Window {
    first: i64,
    coefficients: Vec<IBig>,
}

impl Window {
    /// The coefficient of wᵐ in `derived`·θK + `plain`·K, where K is this series and is 0 outside the window.
    fn coefficient(&self, [derived, plain]: [&Polynomial; 2], m: i64) -> IBig {
        let mut sum = IBig::ZERO;
        for (power, held) in (self.first..=m).zip(&self.coefficients) {
            let shift = (m - power) as usize;
            sum.add_product(&(derived.coefficient(shift) * power + plain.coefficient(shift)), held);
        }
        sum
    }
}

/// A polynomial in w, from its constant term up.
fn in_w<const LENGTH: usize>(coefficients: [&IBig; LENGTH]) -> Polynomial {
    Polynomial::new(coefficients.map(IBig::clone).into())
}

/// The distribution of a `gap` of at least [`MIN_LENGTH`] seats, where 0 < `p` < 1.
pub fn distribution<N: Number>(gap: Gap, p: &Probability, context: &Context) -> Result<Pmf<N>> {
    let table = if p.is_above_half() { gap.table.mirrored() } else { gap.table };
    let weights = Series::new(&p.rarer()).weights(table, gap.length, context)?;
    let unit = Fraction::new(IBig::ONE, p.denominator().clone()).power(gap.length - 1);
    let chance = |weight| N::from_fraction(&Fraction::from_numerator(weight).times(&unit));
    Ok(Pmf::new(0, &weights.into_iter().map(chance).collect::<Vec<N>>()))
}

struct Series {
    a: IBig,
    b: IBig,
    c: IBig,
    /// The polynomials aw and P of this file's header.
    aw: Polynomial,
    p: Polynomial,
}

impl Series {
    fn new(rarer: &Probability) -> Self {
        let [a, c] = rarer.odds();
        let b = &a + &c;
        let p = in_w([ONE, &-&c]).times(&in_w([ONE, ZERO, ZERO, &-(&a * &a * &b)]));
        Self { aw: in_w([ZERO, &a]), a, b, c, p }
    }

    /// The polynomials N₀ and N₁ for this `table`.
    fn numerators(&self, table: Table) -> [Polynomial; 2] {
        let Self { a, b, c, aw, p } = self;
        let cw = in_w([ZERO, c]);
        // The numerators for `inner` and `right` rows, over P − xQ alone. `bare` supplies their factor 1 − aw.
        let inner = [Polynomial::zero(), in_w([ONE, a, &(a * b)])];
        let right = [in_w([ONE, ZERO, ZERO, &-(a * a * b)]), aw.times(&in_w([ONE, b, &(a * b)]))];
        let q = in_w([ZERO, ZERO, ZERO, &(a * b * c)]).times(&Polynomial::one().plus(aw));
        let denominator = [p.clone(), Polynomial::zero().minus(&q)];
        [0, 1].map(|part| {
            let bare = |row: &[Polynomial; 2]| row[part].minus(&aw.times(&row[part]));
            let with_left_napkin = |row: &[Polynomial; 2]| denominator[part].plus(&cw.times(&row[part]));
            match table {
                Table::Inner => bare(&inner),
                Table::Right => bare(&right),
                Table::Left => with_left_napkin(&inner),
                Table::Outer => with_left_napkin(&right),
                Table::Circle => aw.times(&with_left_napkin(&inner)).plus(&cw.times(&bare(&right))),
            }
        })
    }

    /// The chance of each count from 0, times bⁿ⁻¹.
    fn weights(&self, table: Table, n: u64, context: &Context) -> Result<Vec<IBig>> {
        let Self { a, b, c, aw, p } = self;
        let [own, next] = self.numerators(table);
        let abc = a * b * c;
        let none = Polynomial::zero();
        let one_plus_aw = Polynomial::one().plus(aw);
        let one_less_aw = Polynomial::one().minus(aw);
        let s = one_less_aw.times(p);
        let per_count = one_less_aw.times(&p.theta()).minus(&s.times(&Ring::whole(3)));

        let last = n as i64 - 1;
        let top = last / 3;
        let mut weights = vec![IBig::ZERO; top as usize + 2];
        let mut window = Window { first: 3 * top, coefficients: vec![abc.pow(top as usize)] };
        for k in (0..=top).rev() {
            context.check()?;
            let count = Polynomial::whole(k as u64);
            let in_e = s.theta().plus(&count.times(&per_count));
            let k_aw = count.times(aw);
            // In the first identity at wᵐ, the unknown coefficient of wᵐ in Kₖ has the factor m − 3k.
            let onward = [one_plus_aw.times(&s), one_plus_aw.times(&in_e).minus(&k_aw.times(&s))];
            for m in window.first + window.coefficients.len() as i64..=last + REACH {
                window.coefficients.push(window.coefficient(onward.each_ref(), m) / (3 * k - m));
            }
            weights[k as usize] += window.coefficient([&none, &own], last);
            weights[k as usize + 1] += window.coefficient([&none, &next], last);
            if k > 0 {
                let downward = [&s, &in_e.minus(&k_aw.times(p))];
                let divisor = a * a * &abc * (-2 * k);
                let lower = (last..=last + REACH).map(|m| window.coefficient(downward, m) / &divisor);
                window = Window { first: last - REACH, coefficients: lower.collect() };
            }
        }
        Ok(weights)
    }
}
