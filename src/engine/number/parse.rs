//! Numbers as people write them, read exactly. Sizes are checked before any big number is built.

use dashu_int::UBig;
use dashu_ratio::RBig;

/// The maximum length of a number, except for a plain fraction, and also the largest exponent of a power of ten.
pub const MAX_LENGTH: usize = 1000;

/// The most characters of a fraction in plain digits: enough for an exact answer that is sent back.
const MAX_FRACTION_LENGTH: usize = 12_001;

#[rustfmt::skip]
const FRACTIONS: [(char, u8, u8); 18] = [
    ('½', 1, 2), ('⅓', 1, 3), ('⅔', 2, 3), ('¼', 1, 4), ('¾', 3, 4), ('⅕', 1, 5), ('⅖', 2, 5), ('⅗', 3, 5), ('⅘', 4, 5),
    ('⅙', 1, 6), ('⅚', 5, 6), ('⅐', 1, 7), ('⅛', 1, 8), ('⅜', 3, 8), ('⅝', 5, 8), ('⅞', 7, 8), ('⅑', 1, 9), ('⅒', 1, 10),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    Malformed,
    /// `1.000`: one, or one thousand?
    Ambiguous,
    /// Too many digits, or too close to zero to write down.
    TooLong,
    /// Too large to write down.
    Huge,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The number after `e` or `^`. In a query string the `+` of `1e+6` arrives as a space.
fn exponent(text: &str) -> Result<i64, NumberError> {
    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(digits) => (-1, digits),
        None => (1, text.strip_prefix(['+', ' ']).unwrap_or(text)),
    };
    if !is_digits(digits) {
        return Err(NumberError::Malformed);
    }
    Ok(sign * i64::from(digits.parse::<u32>().unwrap_or(u32::MAX)))
}

/// `12`, `.3`, `0,3` or `3e-1`.
fn decimal(text: &str) -> Result<RBig, NumberError> {
    let text = text.trim();
    if let Ok(whole) = text.parse::<u64>() {
        return Ok(whole.into());
    }
    let (mantissa, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let digits = [whole.strip_prefix(['+', '-']).unwrap_or(whole), decimals].concat();
    let power = exponent(power)? - decimals.len() as i64;
    let number = match digits.parse::<UBig>() {
        Ok(number) if is_digits(&digits) && number.is_zero() => return Ok(RBig::ZERO),
        Ok(number) if is_digits(&digits) && !whole.starts_with('-') => number,
        _ => return Err(NumberError::Malformed),
    };
    scaled(number.into(), 10, power)
}

/// The base and the exponent of `10^6`, `10**6`, `10^{-6}` or `10⁶`.
fn split_power(text: &str) -> Option<(&str, String)> {
    if let Some((base, power)) = text.split_once('^').or(text.split_once("**")) {
        let inside = |(open, close)| power.trim().strip_prefix(open)?.strip_suffix(close);
        return Some((base, [('(', ')'), ('{', '}')].into_iter().find_map(inside).unwrap_or(power).trim().into()));
    }
    let lowered = |symbol| Some("⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|pair| pair.0 == symbol)?.1);
    let (base, power) = text.split_at(text.find(|symbol| lowered(symbol).is_some())?);
    Some((base, power.chars().map(lowered).collect::<Option<_>>()?))
}

/// A power of a whole number from 2 up, after a factor if `base` has one: `2.5×10⁶`.
fn power(base: &str, power: &str) -> Result<RBig, NumberError> {
    let (factor, base) = base.split_once(['*', '×', 'x', '·']).unwrap_or(("1", base));
    if factor.contains(',') {
        return Err(NumberError::Ambiguous);
    }
    let base = base.trim().parse::<u64>().ok().filter(|base| *base >= 2).ok_or(NumberError::Malformed)?;
    scaled(decimal(factor)?, base, exponent(power)?)
}

/// Returns `number` × `base`^`power`, unless the power would have too many digits.
fn scaled(number: RBig, base: u64, power: i64) -> Result<RBig, NumberError> {
    if power.unsigned_abs() * u64::from(base.ilog2()) > u64::from(10u8.ilog2()) * MAX_LENGTH as u64 {
        return Err(if power > 0 { NumberError::Huge } else { NumberError::TooLong });
    }
    let scale = UBig::from(base).pow(power.unsigned_abs() as usize);
    let (above, below) = number.into_parts();
    Ok(if power < 0 { RBig::from_parts(above, below * scale) } else { RBig::from_parts(above * scale, below) })
}

/// `½`, or `33⅓`.
fn mixed(text: &str) -> Option<RBig> {
    let (whole, above, below) =
        FRACTIONS.into_iter().find_map(|(sign, above, below)| Some((text.strip_suffix(sign)?.trim(), above, below)))?;
    let whole = if whole.is_empty() { 0 } else { whole.parse::<u64>().ok()? };
    Some(RBig::from(whole) + RBig::from_parts(above.into(), below.into()))
}

/// Reads a decimal, a power, or a number with a fraction sign such as `½`.
fn number(text: &str) -> Result<RBig, NumberError> {
    decimal(text).or_else(|fault| match split_power(text.trim()) {
        Some((base, exponent)) => power(base, &exponent),
        None => mixed(text.trim()).ok_or(fault),
    })
}

fn trimmed(text: &str) -> Result<&str, NumberError> {
    Some(text.trim()).filter(|text| text.len() <= MAX_LENGTH).ok_or(NumberError::TooLong)
}

/// `0.4554`, in up to 19 decimals: the usual way to write a chance, which needs no big numbers to be read.
fn short_decimal(text: &str) -> Option<RBig> {
    let decimals = text.strip_prefix("0.").filter(|decimals| is_digits(decimals))?;
    let below = 10u64.checked_pow(decimals.len().try_into().ok()?)?;
    Some(RBig::from_parts(decimals.parse::<u64>().ok()?.into(), below.into()))
}

/// A number that is not negative: a decimal, `3/10`, `30%`, `½` or `2^-3`.
pub fn ratio(text: &str) -> Result<RBig, NumberError> {
    if let Some(number) = short_decimal(text) {
        return Ok(number);
    }
    let is_plain = text.split_once('/').is_some_and(|(above, below)| is_digits(above) && is_digits(below));
    let text = if is_plain && text.len() <= MAX_FRACTION_LENGTH { text } else { trimmed(text)? };
    let fraction = text.split_once(['/', '⁄', '∕']);
    let Some((above, below)) = text.strip_suffix('%').map(|percent| (percent, "100")).or(fraction) else {
        return number(text);
    };
    // In `1/1,000` and `1/1.000` the mark may be a thousands separator.
    if fraction.is_some() && [above, below].iter().any(|part| is_ambiguous(&part.trim().replace(',', "."))) {
        return Err(NumberError::Ambiguous);
    }
    match (number(above)?, number(below)) {
        (_, Err(NumberError::Huge)) => Err(NumberError::TooLong),
        (above, Ok(below)) if !below.is_zero() => Ok(above / below),
        _ => Err(NumberError::Malformed),
    }
}

fn is_first_group(text: &str) -> bool {
    is_digits(text) && text.len() <= 3 && !text.starts_with('0')
}

fn is_later_group(text: &str) -> bool {
    is_digits(text) && text.len() == 3
}

fn is_ambiguous(text: &str) -> bool {
    text.split_once('.').is_some_and(|(first, rest)| is_first_group(first) && rest.split('.').all(is_later_group))
}

/// Whether a number begins as `1,500` or `-1,500` does, where the comma could separate thousands.
pub fn starts_with_thousands(text: &str) -> bool {
    text.trim_start_matches(['+', '-', '−', ' '])
        .split_once(',')
        .is_some_and(|(first, rest)| is_first_group(first) && rest.bytes().take_while(u8::is_ascii_digit).count() == 3)
}

/// A whole number: `1e6`, `10^6`, `1_000_000`, `1,000,000`, `1 000 000` or `200.0`.
pub fn count(text: &str) -> Result<u64, NumberError> {
    if let Ok(plain) = text.parse() {
        return Ok(plain);
    }
    let text = trimmed(text)?;
    let number = split_power(text).map_or_else(|| grouped_decimal(text), |(base, exponent)| power(base, &exponent));
    match number {
        Ok(number) if number.is_int() => u64::try_from(number.numerator()).map_err(|_| NumberError::Huge),
        Err(fault @ (NumberError::Huge | NumberError::Ambiguous)) => Err(fault),
        _ => Err(NumberError::Malformed),
    }
}

/// A decimal in which a comma or a space can only separate thousands.
fn grouped_decimal(text: &str) -> Result<RBig, NumberError> {
    if is_ambiguous(text) {
        return Err(NumberError::Ambiguous);
    }
    let (whole, rest) = text.split_at(text.find(['.', 'e', 'E']).unwrap_or(text.len()));
    let groups: Vec<&str> = whole.split([',', ' ', '\u{a0}', '\u{202f}']).collect();
    if let [first, later @ ..] = groups.as_slice()
        && !later.is_empty()
        && !(is_first_group(first) && later.iter().all(|group| is_later_group(group)))
    {
        return Err(NumberError::Malformed);
    }
    decimal(&(groups.concat().replace('_', "") + rest))
}
