//! A polynomial as computer algebra systems read it, and in LaTeX.

/// Its `coefficients` are whole numbers or fractions, from that of the power 0 up.
pub struct Polynomial {
    pub variable: char,
    pub coefficients: Vec<String>,
}

impl Polynomial {
    /// The polynomial 0 has one coefficient.
    pub fn new(variable: char, coefficients: Vec<String>) -> Self {
        Self { variable, coefficients: if coefficients.is_empty() { vec!["0".into()] } else { coefficients } }
    }

    /// Writes the polynomial like `4*p - 1/6*p^2`.
    pub fn text(&self) -> String {
        self.written("*", str::to_owned, |power| format!("^{power}"))
    }

    /// Writes the polynomial like `4p - \frac{1}{6}p^{2}`.
    pub fn latex(&self) -> String {
        let size = |size: &str| match size.split_once('/') {
            Some((above, below)) => format!("\\frac{{{above}}}{{{below}}}"),
            None => size.into(),
        };
        self.written("", size, |power| format!("^{{{power}}}"))
    }

    fn written(&self, times: &str, number: impl Fn(&str) -> String, raised: impl Fn(usize) -> String) -> String {
        let mut written = String::new();
        for (power, coefficient) in self.coefficients.iter().enumerate().filter(|(_, it)| *it != "0") {
            let size = coefficient.trim_start_matches('-');
            written += match (written.is_empty(), size == coefficient) {
                (true, true) => "",
                (true, false) => "-",
                (false, true) => " + ",
                (false, false) => " - ",
            };
            let variable = format!("{}{}", self.variable, if power == 1 { String::new() } else { raised(power) });
            written += &match power {
                0 => number(size),
                _ if size == "1" => variable,
                _ => format!("{}{times}{variable}", number(size)),
            };
        }
        if written.is_empty() { "0".into() } else { written }
    }
}
