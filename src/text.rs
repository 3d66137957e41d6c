//! Writes numbers and names, and quotes what a user typed.

/// Returns the start of a user's `text`, cut to the length that an error message repeats.
pub fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 60;
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// Returns the [`excerpt`] of `text` between quotes, with its control characters escaped.
pub fn quoted(text: &str) -> String {
    let shown = |symbol: char| if symbol.is_control() { symbol.escape_debug().to_string() } else { symbol.into() };
    format!("\"{}\"", excerpt(text).chars().map(shown).collect::<String>())
}

/// Returns the name with the least Damerau–Levenshtein distance from `text` in lower case. Only names are considered
/// whose distance is at most a third of the length of the longer of the two.
pub fn near_miss<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let text = excerpt(text).to_lowercase();
    let slips = names.into_iter().map(|name| (strsim::damerau_levenshtein(&text, name), name));
    let near = slips.filter(|(slips, name)| 3 * slips <= name.len().max(text.chars().count()));
    near.min_by_key(|(slips, _)| *slips).map(|(_, name)| name)
}

/// Returns a sentence that suggests the [`near_miss`], with a space after it, or an empty string if there is none.
pub fn did_you_mean<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    near_miss(text, names).map(|name| format!("Did you mean `{name}`? ")).unwrap_or_default()
}

/// Writes a number with commas between its thousands, such as "1,234,567".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Writes a number with its `noun` in the singular or the plural, such as "1 seat" or "1,000 seats".
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// Writes `wide-traps` or `wide_traps` as `WideTraps`.
pub fn camel_case(name: &str) -> String {
    let capitalised =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect();
    name.split(['-', '_']).map::<String, _>(capitalised).collect()
}
