//! The time step and the count of points, as a header states them.

use super::history::MOST_POINTS;
use super::line::Line;
use super::words::{Token, among, tokens};
use crate::base::Result;
use crate::base::error::fail;

// The keys are written without their blanks, so "Time step", "time_step" and "TimeStep" are one.
const STEP_KEYS: &str = "dt δt deltat timestep timestepsize timeinterval timeincrement samplinginterval sampleinterval \
    samplingperiod sampleperiod samplespacing samplingstep zeitschritt pasdetemps pasodetiempo";
/// These mean the time step only where they stand alone, as in "delta: 0.01" or "at equal spacing of 0.02 sec".
const LOOSE_STEP_KEYS: &str = "delta step stepsize interval intervals spacing increment increments";
const RATE_KEYS: &str = "samplingrate samplerate samplingfrequency samplingfreq samplefrequency samplefreq sampledat \
    samplespersecond sps fs abtastrate";
const COUNT_KEYS: &str = "npts ndata npoints nsamples nsamp nsteps numpts numpoints numsamples numberofdata numberofpoints \
    numberofdatapoints numberofsamples numberofvalues numberofsteps numberoftimesteps noofpoints noofdatapoints \
    noofsamples samplecount";
const LOOSE_COUNT_KEYS: &str = "n points samples count datapoints";

const SECONDS: &str = "s sec secs second seconds";
const MILLISECONDS: &str = "ms msec msecs millisecond milliseconds";
const POINTS: &str = "points pts samples values";

/// A number of the header, and its line.
#[derive(Clone, Copy)]
pub(super) struct Stated {
    pub at: usize,
    pub value: f64,
}

/// A header can state several of each, as where it tells how a record was resampled.
#[derive(Default)]
pub(super) struct Statements {
    pub steps: Vec<Stated>,
    pub counts: Vec<Stated>,
}

/// A number of a line, with the words around it.
struct Phrase<'a> {
    /// The words since the last number.
    before: Vec<&'a str>,
    /// How many of them belong to the number's own field, which a comma starts.
    own: usize,
    value: f64,
    after: &'a [Token],
}

impl Phrase<'_> {
    fn next_word(&self, index: usize) -> &str {
        let words = self.after.iter().take_while(|token| matches!(token, Token::Word(_) | Token::Mark('/')));
        words
            .map(|token| if *token == Token::Mark('/') { "per" } else { token.word() })
            .nth(index)
            .unwrap_or("")
    }

    /// Whether the words before it end in a key, but for units. Then it gives the word before the key, if the same
    /// field has one.
    fn key(&self, keys: &str) -> Option<&str> {
        let is_filler = |word: &str| {
            [SECONDS, MILLISECONDS, "hz khz sps of is in per samples"].iter().any(|list| among(word, list))
        };
        let (words, field) = (&self.before, self.before.len() - self.own);
        let fillers = words.iter().rev().take_while(|word| is_filler(word)).count();
        (words.len() - fillers..=words.len()).find_map(|end| {
            let start =
                (end.saturating_sub(4)..end).find(|&start| among(&words[start..end].concat(), keys))?;
            Some(if start > field { words[start - 1] } else { "" })
        })
    }

    /// Whether one of these units follows the number, or stands just before it as in "dt (ms): 5".
    fn has_unit(&self, units: &str) -> bool {
        among(self.next_word(0), units) || self.before.last().is_some_and(|word| among(word, units))
    }

    fn is_per_second(&self) -> bool {
        among(self.next_word(0), POINTS) && self.next_word(1) == "per" && among(self.next_word(2), SECONDS)
    }

    fn step(&self) -> Option<f64> {
        let (in_seconds, in_milliseconds) = (self.has_unit(SECONDS), self.has_unit(MILLISECONDS));
        let time = if in_milliseconds { self.value / 1e3 } else { self.value };
        let rate = self.value * if self.has_unit("khz") { 1e3 } else { 1.0 };
        let (in_hertz, bare) = (self.has_unit("hz khz sps"), self.next_word(0).is_empty());
        let loose = self
            .key(LOOSE_STEP_KEYS)
            .is_some_and(|word| word.is_empty() || among(word, "at a equal constant uniform"));
        if self.is_per_second() || self.next_word(0) == "sps" {
            Some(rate.recip())
        } else if self.key(STEP_KEYS).is_some() {
            Some(if in_hertz { rate.recip() } else { time })
        } else if self.key(RATE_KEYS).is_some() {
            // Many write "sampling rate" for the step, so a number below 1 needs its unit.
            match (in_hertz || (rate >= 10.0 && bare && !in_milliseconds), in_seconds || in_milliseconds) {
                (true, _) => Some(rate.recip()),
                (false, timed) => (timed && time < 1.0).then_some(time),
            }
        } else {
            (loose && !in_hertz && time > 0.0 && time < 1.0 && (in_seconds || in_milliseconds || bare))
                .then_some(time)
        }
    }

    /// `is_prominent` says that it starts its line, or that the line states a step too.
    fn count(&self, is_prominent: bool) -> Option<f64> {
        let named = self.key(LOOSE_COUNT_KEYS) == Some("") && !self.before.contains(&"per");
        let noun = usize::from(among(self.next_word(0), "data acceleration"));
        let counted = among(self.next_word(noun), POINTS)
            && !among(self.next_word(noun + 1), "per across to a each on");
        let is_likely = self.value >= 10.0 && self.value.fract() == 0.0;
        let loose = is_likely
            && ((named && self.own > 0 && self.next_word(0).is_empty()) || (counted && is_prominent));
        (self.key(COUNT_KEYS).is_some() || loose).then_some(self.value)
    }
}

fn phrases(tokens: &[Token]) -> Vec<Phrase<'_>> {
    let (mut phrases, mut before, mut own, mut i) = (Vec::new(), Vec::new(), 0, 0);
    while i < tokens.len() {
        match &tokens[i..] {
            [Token::Word(word), ..] => {
                // A comma between a key and its number, as a spreadsheet writes it, starts no field.
                own = if i > 0 && tokens[i - 1] == Token::Mark(',') { 1 } else { own + 1 };
                before.push(&word[..]);
            }
            [Token::Number(1.0), Token::Mark('/'), Token::Number(below), after @ ..] => {
                phrases.push(Phrase {
                    before: std::mem::take(&mut before),
                    own: std::mem::take(&mut own),
                    value: below.recip(),
                    after,
                });
                i += 2;
            }
            [Token::Number(value), after @ ..] => {
                phrases.push(Phrase {
                    before: std::mem::take(&mut before),
                    own: std::mem::take(&mut own),
                    value: *value,
                    after,
                });
            }
            _ => {}
        }
        i += 1;
    }
    phrases
}

impl Statements {
    /// Adds what a line states.
    pub fn read(&mut self, line: Line) {
        let (tokens, stated) = (tokens(line.text), |value: f64| Stated { at: line.at, value });
        // PEER's old form is "7997 0.0050 NPTS, DT".
        let plain: Vec<&Token> =
            tokens.iter().filter(|token| !matches!(token, Token::Mark(_))).take(4).collect();
        if let [Token::Number(count), Token::Number(step), key, rest @ ..] = &plain[..]
            && key.word() == "npts"
            && !matches!(rest, [Token::Number(_)])
        {
            self.counts.push(stated(*count));
            return self.steps.push(stated(*step));
        }
        let mut phrases = phrases(&tokens);
        phrases.retain(|phrase| {
            !phrase.before[phrase.before.len() - phrase.own..].iter().any(|word| among(word, "original orig"))
                || phrase.key("npts dt").is_some_and(|word| !among(word, "original orig"))
        });
        let steps = self.steps.len();
        self.steps.extend(phrases.iter().filter_map(Phrase::step).map(stated));
        for (k, phrase) in phrases.iter().enumerate() {
            let is_prominent = self.steps.len() > steps || (k == 0 && phrase.before.is_empty());
            self.counts.extend(phrase.count(is_prominent).map(stated));
        }
    }

    /// Whether a line states a step or a count.
    pub fn are_in(line: Line) -> bool {
        let mut statements = Self::default();
        statements.read(line);
        !(statements.steps.is_empty() && statements.counts.is_empty())
    }

    /// Refuses a count or a step that no record can have.
    pub fn check(&self) -> Result<()> {
        for &Stated { at, value } in &self.counts {
            if value > MOST_POINTS as f64 {
                fail!(
                    TooLarge,
                    "line {at}: the header promises {value} points, and the limit is {MOST_POINTS}; check NPTS"
                );
            }
            if value < 1.0 || value.fract() != 0.0 {
                fail!(
                    BadData,
                    "line {at}: the count of points is {value}; it must be a positive whole number"
                );
            }
        }
        if let Some(Stated { at, value }) =
            self.steps.iter().find(|step| !(step.value.is_normal() && step.value > 0.0))
        {
            fail!(BadData, "line {at}: the time step is {value}; it must be a positive time");
        }
        Ok(())
    }

    pub fn promises(&self, count: usize) -> bool {
        self.counts.iter().any(|stated| stated.value == count as f64)
    }

    /// The time step of a file with no times, from the header or else from the option. `first` is the first line of
    /// numbers, and `lack` says what they lack.
    pub fn step(&self, given: Option<f64>, first: usize, lack: &str) -> Result<f64> {
        let near = |step: &Stated, dt: f64| (step.value / dt - 1.0).abs() <= 1e-4;
        let Some(&stated) = self.steps.first() else {
            return match (given, self.counts.first()) {
                (Some(dt), _) => Ok(dt),
                (None, Some(Stated { at, .. })) => fail!(
                    BadData,
                    "line {at}: the header gives the count of points but no DT; give the time step as the option dt"
                ),
                (None, None) => fail!(BadData, "line {first}: {lack}; give its time step as the option dt"),
            };
        };
        if let Some(chosen) = self.steps.iter().find(|step| given.is_some_and(|dt| near(step, dt))) {
            return Ok(chosen.value);
        }
        if let Some(other) = self.steps.iter().find(|step| !near(step, stated.value)) {
            fail!(
                BadData,
                "line {}: the header gives two time steps, {} and {}; give the right one as the option dt",
                other.at,
                stated.value,
                other.value
            );
        }
        Ok(stated.value)
    }

    /// Refuses a header whose step, as far as it is printed, is not that of the times below it.
    pub fn check_step(&self, dt: f64) -> Result<()> {
        match self.steps.first() {
            Some(Stated { at, value })
                if self.steps.iter().all(|step| (step.value / dt - 1.0).abs() > 5e-3) =>
            {
                fail!(
                    BadData,
                    "line {at}: DT is {value} but the times below step by {dt}; correct one of them"
                )
            }
            _ => Ok(()),
        }
    }
}
