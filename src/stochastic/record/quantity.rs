//! Which quantity a file holds, and in which unit.

use super::line::Line;
use super::words::{Token, among, starts_among, tokens};
use crate::base::Result;
use crate::base::error::fail;

const ACCELERATION_UNITS: [&str; 9] = ["g", "%g", "mg", "gal", "m/s2", "cm/s2", "mm/s2", "in/s2", "ft/s2"];
const VELOCITY_UNITS: &str = "m/s cm/s mm/s nm/s um/s µm/s in/s ft/s kine ips";
const LENGTH_UNITS: &str = "m cm mm nm um µm inch inches ft meter meters metre metres";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    Acceleration,
    Velocity,
    Displacement,
}

impl Quantity {
    /// The quantity that a word in lower case names, in the languages of most strong-motion networks.
    pub fn of(word: &str) -> Option<Self> {
        let is_other_word = starts_among(
            word,
            "accum accur accord access accept account accid accomp accelerometer accelerograph",
        );
        if (starts_among(word, "acc acel accél beschl ivme ускор") && !is_other_word)
            || word.contains("加速度")
            || word.ends_with("accel")
            || word.ends_with("acceleration")
            || word.ends_with("acc")
        {
            Some(Self::Acceleration)
        } else if among(word.trim_end_matches(|c: char| c.is_ascii_digit() || "xyz".contains(c)), "vel velo")
            || starts_among(word, "veloc vitesse geschw скорост")
            || word.contains("速度")
            || word.ends_with("velocity")
        {
            Some(Self::Velocity)
        } else if among(
            word.trim_end_matches(|c: char| c.is_ascii_digit() || "xyz".contains(c)),
            "dis disp dsp displ",
        ) || starts_among(word, "displac desplaz déplac deplac spostam verschieb")
            || word.contains("変位")
            || word.contains("位移")
            || word.ends_with("displacement")
        {
            Some(Self::Displacement)
        } else {
            None
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Acceleration => "acceleration",
            Self::Velocity => "velocity",
            Self::Displacement => "displacement",
        }
    }
}

/// The words of a text with its units spelled in one way. It starts with "(", which also stands for each bracket.
fn unit_words(text: &str) -> Vec<String> {
    const SPELLINGS: [(&str, &str); 17] = [
        ("²", "2"),
        ("â2", "2"),
        ("^", ""),
        ("**", ""),
        (" / ", "/"),
        (" per ", "/"),
        ("seconds", "s"),
        ("second", "s"),
        ("sec", "s"),
        ("/s/s", "/s2"),
        ("/s 2", "/s2"),
        ("/s squared", "/s2"),
        ("inch/", "in/"),
        (" s-2", "/s2"),
        (" s-1", "/s"),
        ("(", " ( "),
        ("[", " ( "),
    ];
    let text: String = text.chars().take(2000).flat_map(char::to_lowercase).collect();
    let text = SPELLINGS.iter().fold(text, |text, (from, to)| text.replace(from, to));
    let words =
        text.split(|c: char| !c.is_alphanumeric() && !"/%(".contains(c)).filter(|word| !word.is_empty());
    ["("].into_iter().chain(words).map(String::from).collect()
}

/// The units of acceleration that a text names, leaving out those of figures such as "PGA 0.3 g".
pub(super) fn acceleration_units(text: &str) -> Vec<&'static str> {
    let named = |pair: &[String]| {
        let unit = ACCELERATION_UNITS.into_iter().find(|&name| name == pair[1])?;
        let announced = among(&pair[0], "( of in is are en unit units amplitudeunit a ag")
            || Quantity::of(&pair[0]) == Some(Quantity::Acceleration);
        (announced || (unit.contains('/') && !pair[0].ends_with(|c: char| c.is_ascii_digit())))
            .then_some(unit)
    };
    unit_words(text).windows(2).filter_map(named).collect()
}

/// Velocity or displacement, where a column's name ends in a unit of one, as "NS (cm/s)" does.
pub(super) fn of_unit_in_name(name: &str) -> Option<Quantity> {
    match &unit_words(name)[..] {
        [.., last] if among(last, VELOCITY_UNITS) => Some(Quantity::Velocity),
        [_, .., before, last] if among(before, "m cm mm in") && last == "s" => Some(Quantity::Velocity),
        [_, _, .., last] if among(last, LENGTH_UNITS) => Some(Quantity::Displacement),
        [_, .., before, last] if before == "(" && last == "in" => Some(Quantity::Displacement),
        _ => None,
    }
}

/// The unit in the column's own name, or else the only one in the header.
pub(super) fn unit(column: Option<&str>, header: &[Line]) -> Option<&'static str> {
    let all: Vec<_> = header.iter().flat_map(|line| acceleration_units(line.text)).collect();
    let only = all.first().filter(|first| all.iter().all(|unit| unit == *first));
    column.and_then(|name| acceleration_units(name).first().copied()).or(only.copied())
}

/// How firmly a line says which quantity the numbers are. Where lines disagree, the firmest decides.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Evidence {
    /// The word occurs in a title.
    Mention,
    Unit,
    /// "VELOCITY TIME SERIES", or "DATA_TYPE: VELOCITY".
    Declaration,
}

/// Words that make a figure or a property of the site out of a quantity, as in "peak velocity".
const FIGURES: &str = "peak max maximum min initial final residual permanent absolute cumulative spectral shear wave rupture \
    pgv pgd vs vs30 rms";

fn evidence(line: &Line) -> Vec<(Evidence, Quantity)> {
    let (tokens, units, mut found) = (tokens(line.text), unit_words(line.text), Vec::new());
    let word = |i: usize| tokens.get(i).map_or("", Token::word);
    let is_figure = |i: usize| {
        let qualified = (i.saturating_sub(2)..i)
            .any(|before| among(word(before), FIGURES) && (word(before) != "absolute" || before + 1 < i));
        let has_value = matches!(tokens[i + 1..], [Token::Mark(':'), Token::Number(_), ..]);
        qualified || has_value || starts_among(word(i + 1), "pulse sensor meter model transducer peak max")
    };
    let first = (0..tokens.len()).find_map(|i| Some((i, Quantity::of(word(i)).filter(|_| !is_figure(i))?)));
    if let Some((i, quantity)) = first {
        let is_value = i > 1
            && matches!(tokens[i - 1], Token::Mark(_))
            && among(word(i - 2), "type datatype quantity content data");
        let is_heading = (0..i).all(|k| among(word(k), "ground corrected uncorrected"))
            && (i + 1 == tokens.len() || among(word(i + 1), "time record history series data"));
        found
            .push((if is_value || is_heading { Evidence::Declaration } else { Evidence::Mention }, quantity));
    }
    let has_figures =
        tokens.iter().any(|token| matches!(token, Token::Number(_)) || among(token.word(), FIGURES));
    if !acceleration_units(line.text).is_empty()
        && !tokens.iter().any(|token| among(token.word(), "pga peak max maximum"))
    {
        found.push((Evidence::Unit, Quantity::Acceleration));
    }
    for i in 1..units.len() {
        let key = units[..i].iter().rposition(|word| !among(word, "( of in is are"));
        let is_announced = key.is_some_and(|key| {
            among(&units[key], "unit units amplitudeunit")
                && (key == 0 || !among(&units[key - 1], "depth distance elevation length"))
        });
        let follows_name = key.is_some_and(|key| {
            among(&units[key], "values data amplitude") || first.is_some_and(|(k, _)| word(k) == units[key])
        });
        if among(&units[i], VELOCITY_UNITS) && (is_announced || follows_name || !has_figures) {
            found.push((Evidence::Unit, Quantity::Velocity));
        } else if among(&units[i], LENGTH_UNITS)
            && (is_announced || follows_name)
            && units.get(i + 1).is_none_or(|next| !among(next, "s s2 kn n kip kips"))
        {
            found.push((Evidence::Unit, Quantity::Displacement));
        }
    }
    found
}

/// Refuses a file whose header, or else whose extension, says that it holds velocities or displacements.
pub(super) fn refuse_other_quantities(header: &[Line], file_name: &str) -> Result<()> {
    let mut firmest: Option<(Evidence, Quantity, &Line)> = None;
    for line in header {
        for (strength, quantity) in evidence(line) {
            // Between equals, a declaration of another quantity stands, and otherwise the acceleration does.
            let wins_tie = (quantity == Quantity::Acceleration) != (strength == Evidence::Declaration);
            if firmest.is_none_or(|(known, ..)| strength > known || (strength == known && wins_tie)) {
                firmest = Some((strength, quantity, line));
            }
        }
    }
    match firmest {
        Some((_, Quantity::Acceleration, _)) => Ok(()),
        Some((_, quantity, line)) => fail!(
            BadData,
            "line {}: \"{}\" says that this is a record of {}; read the file of accelerations, such as PEER's AT2",
            line.at,
            line.excerpt(),
            quantity.name()
        ),
        None => {
            let file_name = file_name.to_lowercase();
            for extension in file_name.rsplit('.').take(2.min(file_name.matches('.').count())) {
                let quantity = match extension {
                    "vt2" | "vel" => Quantity::Velocity,
                    "dt2" | "dis" | "disp" | "dsp" => Quantity::Displacement,
                    _ => continue,
                };
                fail!(
                    BadData,
                    "\".{extension}\" in its name says that this is a record of {}; read the file of accelerations, such as PEER's AT2",
                    quantity.name()
                );
            }
            Ok(())
        }
    }
}

/// The same for a column that is named as an acceleration, which only a declaration can gainsay.
pub(super) fn refuse_other_declaration(header: &[Line]) -> Result<()> {
    let declares =
        |line: &Line| evidence(line).iter().any(|&(strength, _)| strength == Evidence::Declaration);
    refuse_other_quantities(&header.iter().copied().filter(declares).collect::<Vec<_>>(), "")
}

/// Refuses a comment among the numbers that heads a block of another quantity.
pub(super) fn refuse_further_block(comment: &Line) -> Result<()> {
    match evidence(comment)
        .into_iter()
        .find(|&(strength, quantity)| strength > Evidence::Mention && quantity != Quantity::Acceleration)
    {
        Some((_, quantity)) => fail!(
            BadData,
            "line {}: a block of {} starts here; keep only the accelerations in the file",
            comment.at,
            quantity.name()
        ),
        None => Ok(()),
    }
}
