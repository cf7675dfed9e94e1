//! What the words above the numbers say: the unit, the quantity and the columns' names.

use super::Line;
use crate::base::Result;
use crate::base::error::fail;

/// What a column's name says that it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Time,
    Acceleration,
    /// The number of the sample.
    Index,
    /// Velocity or displacement.
    Motion,
    Unknown,
}

pub(super) fn role(name: &str) -> Role {
    let name = name.to_lowercase();
    let word = name.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or_default();
    let starts = |starts: &[&str]| starts.iter().any(|start| word.starts_with(start));
    if ["acc", "acel", "beschl"].iter().any(|part| name.contains(part)) || matches!(word, "a" | "ag") {
        Role::Acceleration
    } else if starts(&["time", "zeit", "temp", "tiempo"]) || matches!(word, "t" | "s" | "sec" | "seconds") {
        Role::Time
    } else if starts(&["index", "sample", "step", "point", "row"])
        || matches!(word, "" | "i" | "n" | "no" | "nr" | "id")
    {
        Role::Index
    } else if starts(&["vel", "disp", "geschw", "verschieb"]) {
        Role::Motion
    } else {
        Role::Unknown
    }
}

/// The names of `width` columns, where a line has that many.
pub(super) fn names(line: &str, width: usize) -> Option<Vec<String>> {
    let line = line.trim_start_matches(['#', '%', '!', '/', ' ']);
    let tidy = |name: &str| name.trim_matches([' ', '\t', '"', '\'']).to_string();
    let by_mark = [';', '\t', ',', '|']
        .map(|mark| line.trim_end_matches([mark, ' ']).split(mark).map(tidy).collect::<Vec<_>>());
    // Between blanks, a unit in brackets belongs to the name before it.
    let mut words: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        match words.last_mut() {
            Some(last) if word.starts_with(['(', '[']) => *last = format!("{last} {word}"),
            _ => words.push(tidy(word)),
        }
    }
    let filled = by_mark.clone().map(|names| names.into_iter().filter(|name| !name.is_empty()).collect());
    by_mark.into_iter().chain(filled).chain([words]).find(|names| names.len() == width)
}

/// How many of the time unit that `text` names make a second.
pub(super) fn per_second(text: &str) -> f64 {
    let text = text.to_lowercase();
    let milli = |word: &str| matches!(word, "ms" | "msec" | "msecs") || word.starts_with("millisec");
    if text.split(|c: char| !c.is_alphabetic()).any(milli) { 1e3 } else { 1.0 }
}

/// The units of acceleration that a text names, leaving out those of figures such as "PGA 0.3 g".
fn units(text: &str) -> Vec<&'static str> {
    const NAMES: [&str; 9] = ["g", "%g", "mg", "gal", "m/s2", "cm/s2", "mm/s2", "in/s2", "ft/s2"];
    let spellings = [
        ("²", "2"),
        ("^", ""),
        ("**", ""),
        ("sec", "s"),
        ("/s/s", "/s2"),
        ("inch/", "in/"),
        (" s-2", "/s2"),
        ("(", " ( "),
        ("[", " ( "),
    ];
    let text = spellings.iter().fold(text.to_lowercase(), |text, (from, to)| text.replace(from, to));
    let words =
        text.split(|c: char| !c.is_alphanumeric() && !"/%(".contains(c)).filter(|word| !word.is_empty());
    let words: Vec<&str> = ["("].into_iter().chain(words).collect();
    let named = |pair: &[&str]| {
        let unit = NAMES.into_iter().find(|&name| name == pair[1])?;
        let announced = matches!(pair[0], "(" | "of" | "in" | "is" | "are" | "en" | "unit" | "units")
            || role(pair[0]) == Role::Acceleration;
        (announced || (unit.contains('/') && !pair[0].ends_with(|c: char| c.is_ascii_digit())))
            .then_some(unit)
    };
    words.windows(2).filter_map(named).collect()
}

/// The unit in the column's own name, or else the only one in the header.
pub(super) fn unit(column: Option<&str>, header: &[Line]) -> Option<&'static str> {
    let all: Vec<_> = header.iter().flat_map(|line| units(line.1)).collect();
    let only = all.first().filter(|first| all.iter().all(|unit| unit == *first));
    column.and_then(|name| units(name).first().copied()).or(only.copied())
}

/// Refuses the velocity and displacement files that come with a PEER record.
pub(super) fn check_quantity(header: &[Line]) -> Result<()> {
    for (at, line) in header {
        let line = line.trim_start().to_lowercase();
        if let Some(quantity) =
            ["velocity", "displacement"].into_iter().find(|word| line.starts_with(&format!("{word} time")))
        {
            fail!(BadData, "line {at}: this is a record of {quantity}; read the acceleration file (AT2)");
        }
    }
    Ok(())
}

/// Whether a line only says that the data end here.
pub(super) fn is_end_mark(line: &str) -> bool {
    let line = line.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    matches!(&line[..], "end" | "eof" | "end data" | "end of data" | "end of file" | "end of record")
}
