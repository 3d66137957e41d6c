//! Numbers as people write them, read exactly. Sizes are checked before any big number is built.

use dashu_int::UBig;
use dashu_ratio::RBig;

/// No number that is accepted needs more characters, nor a larger power of ten.
pub const LONGEST: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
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

/// The number after `e`. In a query string the `+` of `1e+6` arrives as a space.
fn exponent(text: &str) -> Result<i64, Unreadable> {
    let (sign, digits) = match text.strip_prefix(['-', '−']) {
        Some(digits) => (-1, digits),
        None => (1, text.strip_prefix(['+', ' ']).unwrap_or(text)),
    };
    if !is_digits(digits) {
        return Err(Unreadable::Malformed);
    }
    Ok(sign * i64::from(digits.parse::<u32>().unwrap_or(u32::MAX)))
}

/// `12`, `.3`, `0,3` or `3e-1`.
fn decimal(text: &str) -> Result<RBig, Unreadable> {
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
        _ => return Err(Unreadable::Malformed),
    };
    if power.unsigned_abs() > LONGEST as u64 {
        return Err(if power > 0 { Unreadable::Huge } else { Unreadable::TooLong });
    }
    let scale = UBig::from(10u8).pow(power.unsigned_abs() as usize);
    Ok(if power < 0 { RBig::from_parts(number.into(), scale) } else { RBig::from(number * scale) })
}

fn trimmed(text: &str) -> Result<&str, Unreadable> {
    Some(text.trim()).filter(|text| text.len() <= LONGEST).ok_or(Unreadable::TooLong)
}

/// A number that is not negative: a decimal, `3/10` or `30%`.
pub fn ratio(text: &str) -> Result<RBig, Unreadable> {
    let text = trimmed(text)?;
    let Some((above, below)) = text.strip_suffix('%').map(|percent| (percent, "100")).or(text.split_once('/')) else {
        return decimal(text);
    };
    // In `1/1,000` and `1/1.000` the mark may be a thousands separator.
    if text.contains('/') && [above, below].iter().any(|part| is_ambiguous(&part.trim().replace(',', "."))) {
        return Err(Unreadable::Ambiguous);
    }
    match (decimal(above)?, decimal(below)) {
        (_, Err(Unreadable::Huge)) => Err(Unreadable::TooLong),
        (above, Ok(below)) if !below.is_zero() => Ok(above / below),
        _ => Err(Unreadable::Malformed),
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

/// A whole number: `1e6`, `1_000_000`, `1,000,000`, `1 000 000` or `200.0`.
pub fn count(text: &str) -> Result<u64, Unreadable> {
    if let Ok(plain) = text.parse() {
        return Ok(plain);
    }
    let text = trimmed(text)?;
    if is_ambiguous(text) {
        return Err(Unreadable::Ambiguous);
    }
    let (whole, rest) = text.split_at(text.find(['.', 'e', 'E']).unwrap_or(text.len()));
    let groups: Vec<&str> = whole.split([',', ' ', '\u{a0}', '\u{202f}']).collect();
    if let [first, later @ ..] = groups.as_slice()
        && !later.is_empty()
        && !(is_first_group(first) && later.iter().all(|group| is_later_group(group)))
    {
        return Err(Unreadable::Malformed);
    }
    match decimal(&(groups.concat().replace('_', "") + rest)) {
        Ok(number) if number.is_int() => u64::try_from(number.numerator()).map_err(|_| Unreadable::Huge),
        Err(Unreadable::Huge) => Err(Unreadable::Huge),
        _ => Err(Unreadable::Malformed),
    }
}
