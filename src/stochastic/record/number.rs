//! Numbers as people and Fortran programs write them.

/// A value, and how it was printed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub value: f64,
    pub shape: Shape,
    /// The count of its significant digits.
    pub digits: u8,
}

/// The digits after the decimal mark, and the digits of the exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub decimals: u8,
    pub exponent: u8,
}

impl Number {
    /// Whether it is written as a count would be, with neither decimals nor an exponent.
    pub fn is_whole(&self) -> bool {
        self.shape == Shape { decimals: 0, exponent: 0 }
    }
}

/// Whether a character can stand between two numbers.
pub(super) fn is_separator(c: char) -> bool {
    matches!(c, ' ' | '\t' | ',' | ';' | '|' | '"' | '\'')
}

/// Whether a line holds numbers alone. NaN and infinity count, so that they are refused rather than skipped.
pub(super) fn is_numeric(line: &str) -> bool {
    let numeric = |word: &str| {
        let word = word.trim_start_matches(['+', '-']);
        let figures = word.starts_with(|c: char| c.is_ascii_digit() || c == '.')
            && word.contains(|c: char| c.is_ascii_digit());
        (figures && word.chars().all(|c| c.is_ascii_digit() || "+-.eEdD".contains(c)))
            || ["nan", "inf", "infinity", "na", "n/a", "#n/a", "null"]
                .iter()
                .any(|name| word.eq_ignore_ascii_case(name))
            || word.starts_with("1.#")
    };
    line.split(is_separator).filter(|word| !word.is_empty()).all(numeric)
}

/// One finite number, whose exponent may be marked by D and whose decimal mark may be a comma.
pub(super) fn parse(text: &str) -> Option<Number> {
    let value: f64 =
        text.parse().or_else(|_| text.replace(',', ".").replace(['d', 'D'], "e").parse()).ok()?;
    let (mantissa, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, ""));
    let count = |text: &str| text.bytes().filter(u8::is_ascii_digit).count().min(255) as u8;
    let shape = Shape {
        decimals: mantissa.split_once(['.', ',']).map_or(0, |parts| count(parts.1)),
        exponent: count(exponent),
    };
    value.is_finite().then(|| Number {
        value,
        shape,
        digits: count(mantissa.trim_start_matches(['+', '-', '0', '.', ','])),
    })
}

/// Appends the numbers of a word, which a fixed-width format may have run together at their signs.
/// Fails where a later one has no decimal mark: 1.5-101 could be an exponent, and 2020-01-02 a date.
pub(super) fn parse_run(word: &str, out: &mut Vec<Number>) -> Option<()> {
    let bytes = word.as_bytes();
    let starts =
        (1..bytes.len()).filter(|&i| matches!(bytes[i], b'+' | b'-') && !bytes[i - 1].is_ascii_alphabetic());
    let mut start = 0;
    for end in starts.chain([bytes.len()]) {
        let piece = &word[start..end];
        out.push(parse(piece).filter(|_| start == 0 || piece.contains(['.', ',', 'e', 'E', 'd', 'D']))?);
        start = end;
    }
    Some(())
}

/// Whether the last of numbers that share one fixed format has lost digits.
pub(super) fn last_is_cut<'a>(numbers: impl DoubleEndedIterator<Item = &'a Number>) -> bool {
    let shapes: Vec<Shape> = numbers.rev().take(200).map(|number| number.shape).collect();
    let [last, usual, rest @ ..] = &shapes[..] else { return false };
    // Where trailing zeros are dropped, one number in ten is short; so it takes many to show a fixed format.
    let fixed =
        rest.iter().all(|shape| shape == usual) && rest.len() >= if usual.exponent > 0 { 3 } else { 100 };
    fixed && (last.decimals < usual.decimals || last.exponent < usual.exponent)
}
