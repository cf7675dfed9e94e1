//! The names of a table's columns, and what they say that each holds.

use super::line::Line;
use super::quantity::{self, Quantity};
use super::rows::Rows;
use super::times;
use super::words::{Token, among, starts_among, tokens};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Time,
    /// The number of the sample.
    Index,
    /// A period or a frequency, which makes the table a spectrum.
    Frequency,
    Holds(Quantity),
    /// A direction, such as "NS" or "z", which does not name the quantity.
    Component,
    Text,
    Unknown,
}

const COMPONENTS: &str = "x y z n e u w l ns ew ud sn we du up north east south west vert vertical horiz horizontal long \
    longitudinal tran trans transverse radial fn fp";

fn role(name: &str) -> Role {
    let tokens = tokens(name);
    let mut words = tokens.iter().map(Token::word).filter(|word| !word.is_empty());
    let (named, word) = (words.clone().find_map(Quantity::of), words.next().unwrap_or_default());
    let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_channel = letters.len() == 3 && starts_among(letters, "hn hg hl bn en")
        || among(letters, "h ch chan channel comp component");
    let is_bearing = word.starts_with(['n', 's'])
        && word.ends_with(['e', 'w'])
        && word.contains(|c: char| c.is_ascii_digit());
    if let Some(other) =
        named.filter(|&named| named != Quantity::Acceleration).or(quantity::of_unit_in_name(name))
    {
        Role::Holds(other)
    } else if named.is_some()
        || among(letters, "a ag ax ay az")
        || !quantity::acceleration_units(name).is_empty()
    {
        Role::Holds(Quantity::Acceleration)
    } else if starts_among(word, "time zeit tiempo 時間 时间")
        || among(word, "t s sec secs seconds ms temps tempo")
    {
        Role::Time
    } else if starts_among(word, "index sample step point row")
        || among(word, "i no nr id")
        || tokens.is_empty()
    {
        Role::Index
    } else if starts_among(word, "period freq") {
        Role::Frequency
    } else if among(letters, COMPONENTS) || is_channel || is_bearing || word.is_empty() {
        Role::Component
    } else {
        Role::Unknown
    }
}

/// How many of the time unit in a column's name make a second, where it has one.
pub(super) fn per_second(name: &str) -> Option<f64> {
    tokens(name).iter().map(Token::word).find_map(|word| match word {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        _ if among(word, "ms msec msecs") || word.starts_with("millisec") => Some(1e3),
        _ if among(word, "us µs μs usec") || word.starts_with("microsec") => Some(1e6),
        _ => None,
    })
}

/// The `width` cells of a line, and whether blanks alone divide them.
pub(super) fn cells(line: &str, width: usize) -> Option<(Vec<String>, bool)> {
    let line = line.trim_start_matches(['#', '%', '!', '/', ' ']);
    let tidy = |name: &str| name.trim_matches([' ', '\t', '"', '\'']).to_string();
    for drop_empty in [false, true] {
        for mark in [";", "\t", ",", "|", "  "] {
            let cells = line.trim_end_matches(|c| c == ' ' || mark.contains(c)).split(mark).map(tidy);
            let cells: Vec<String> =
                cells.filter(|cell| !(drop_empty && cell.is_empty())).take(width + 1).collect();
            if cells.len() == width && (width > 1 && (mark != "  " || drop_empty)) {
                return Some((cells, false));
            }
        }
    }
    // Between blanks, a unit in brackets belongs to the name before it.
    let mut words: Vec<String> = Vec::new();
    for word in line.split_whitespace().take(3 * width + 1) {
        match words.last_mut() {
            Some(last) if word.starts_with(['(', '[']) && !last.starts_with(['(', '[']) => {
                *last = format!("{last} {word}")
            }
            _ => words.push(tidy(word.trim_matches([',', ';']))),
        }
    }
    (words.len() == width).then_some((words, true))
}

/// The columns' names. Both lists are empty where the header gives none.
#[derive(Default)]
pub(super) struct Names {
    pub texts: Vec<String>,
    pub roles: Vec<Role>,
    /// The lines that they come from.
    pub lines: Vec<usize>,
}

impl Names {
    /// From one of the last three lines of the header, with their units where the next line holds those.
    pub fn find(header: &[Line], rows: &Rows) -> Self {
        let names = Self::in_header(header, rows.first().width);
        // A title such as "Acceleration, NS" would give the times the name of a quantity.
        let is_times = |k: usize| k < rows.numbers.len() && times::look_like_times(rows.column(k), None);
        let names_times = names.roles.iter().position(|&role| role == Role::Time).is_some_and(is_times);
        let is_title = matches!(names.roles[..], [Role::Holds(_), _, ..])
            && rows.rows.len() > 3
            && is_times(0)
            && !names_times;
        if is_title { Self::default() } else { names }
    }

    fn in_header(header: &[Line], width: usize) -> Self {
        let mut found = header.iter().rev().take(3).filter_map(|line| Self::of_line(line, width));
        let (last, before) = (found.next().unwrap_or_default(), found.next().unwrap_or_default());
        let is_unit = |text: &String| {
            text.is_empty()
                || text.starts_with(['(', '['])
                || (text.contains('/') && !text.contains(['(', '[', ' ', '_']))
                || among(&text.to_lowercase(), "- s sec ms g gal mg %g m cm mm in")
        };
        if before.texts.is_empty() || !last.texts.iter().all(is_unit) {
            return last.with_symbols();
        }
        let texts: Vec<String> =
            before.texts.iter().zip(last.texts).map(|(name, unit)| format!("{name} ({unit})")).collect();
        Self {
            roles: texts.iter().map(|text| role(text)).collect(),
            texts,
            lines: [before.lines, last.lines].concat(),
        }
        .with_symbols()
    }

    /// `None` for a title that only happens to have `width` words.
    fn of_line(line: &Line, width: usize) -> Option<Self> {
        // Names may follow a key, as in "Columns: time, acceleration".
        let after_key = line.text.split_once(':').and_then(|(_, rest)| cells(rest, width));
        let (texts, by_blanks) = after_key.or_else(|| cells(line.text, width))?;
        let roles: Vec<Role> = texts.iter().map(|text| role(text)).collect();
        let is_prose = |text: &String| {
            text.contains([':', '='])
                || (by_blanks
                    && among(
                        &text.to_lowercase(),
                        "of in the at for from and history histories series record records",
                    ))
        };
        let is_known =
            |(text, role): (&String, &Role)| *role != Role::Unknown && text.contains(char::is_alphabetic);
        let known = texts.iter().zip(&roles).filter(|&pair| is_known(pair)).count();
        let is_credible = if width == 1 {
            !by_blanks || line.text.split_whitespace().count() <= 2
        } else {
            roles.contains(&Role::Time) || roles.contains(&Role::Index) && known > 0 || 2 * known > width
        };
        (is_credible && line.text.contains(char::is_alphabetic) && !texts.iter().any(is_prose))
            .then(|| Self { texts, roles, lines: vec![line.at] })
    }

    /// Beside directions, "v" is the vertical one. Otherwise "v" and "d" are symbols.
    fn with_symbols(mut self) -> Self {
        let has_components = self.roles.contains(&Role::Component);
        for (text, role) in self.texts.iter().zip(&mut self.roles).filter(|(_, role)| **role == Role::Unknown)
        {
            match tokens(text).first().map_or("", Token::word) {
                "v" if has_components => *role = Role::Component,
                "v" | "vg" | "vx" | "vy" | "vz" => *role = Role::Holds(Quantity::Velocity),
                "d" | "dg" | "dx" | "dy" | "dz" => *role = Role::Holds(Quantity::Displacement),
                _ => {}
            }
        }
        self
    }
}
