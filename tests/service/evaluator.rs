//! Evaluates the `text` of a formula as it is written, from left to right, in doubles or in fractions.

use std::ops::{Add, Div, Mul, Sub};

use dashu_ratio::RBig;

pub trait Arithmetic:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn whole(digits: &str) -> Self;
    fn power(self, exponent: i16) -> Self;
}

impl Arithmetic for f64 {
    fn whole(digits: &str) -> Self {
        digits.parse().unwrap()
    }
    fn power(self, exponent: i16) -> Self {
        self.powf(exponent.into())
    }
}

impl Arithmetic for RBig {
    fn whole(digits: &str) -> Self {
        digits.parse().unwrap()
    }
    fn power(self, exponent: i16) -> Self {
        self.pow(exponent.into())
    }
}

struct Reader<'a, N> {
    rest: &'a str,
    letters: &'a [(&'a str, N)],
}

impl<'a, N: Arithmetic> Reader<'a, N> {
    fn takes(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn digits(&mut self) -> &'a str {
        let digits;
        (digits, self.rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        assert!(digits == "0" || !digits.starts_with('0'), "Python reads no {digits}");
        digits
    }

    fn factor(&mut self) -> N {
        let base = if self.takes("(") {
            let sum = self.sum();
            assert!(self.takes(")"), "{}", self.rest);
            sum
        } else if let Some((_, value)) = self.letters.iter().find(|(letter, _)| self.takes(letter)) {
            value.clone()
        } else {
            N::whole(self.digits())
        };
        if self.takes("^") { base.power(self.digits().parse().unwrap()) } else { base }
    }

    fn product(&mut self) -> N {
        let mut product = self.factor();
        loop {
            product = match () {
                () if self.takes("*") => product * self.factor(),
                () if self.takes("/") => product / self.factor(),
                () => return product,
            };
        }
    }

    fn sum(&mut self) -> N {
        let mut sum = if self.takes("-") { N::whole("0") - self.product() } else { self.product() };
        loop {
            sum = match () {
                () if self.takes(" + ") => sum + self.product(),
                () if self.takes(" - ") => sum - self.product(),
                () => return sum,
            };
        }
    }
}

pub fn evaluate<N: Arithmetic>(text: &serde_json::Value, letters: &[(&str, N)]) -> N {
    let mut reader = Reader { rest: text.as_str().unwrap(), letters };
    let value = reader.sum();
    assert_eq!(reader.rest, "");
    value
}
