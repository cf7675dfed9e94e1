//! Names such as `section[2].material[0].fy`, and the paths that select them.
//!
//! A path is a full name with any of its qualifiers or indices left out.

use std::fmt;

use super::error::{Error, ErrorKind, Result, fail};

const DEPTH: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Step<'a> {
    word: &'a str,
    index: Option<usize>,
}

/// The full name of a parameter or a response, or a path.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Name<'a> {
    steps: [Step<'a>; DEPTH],
    depth: usize,
}

impl<'a> Name<'a> {
    pub(crate) fn then(self, word: &'a str) -> Self {
        self.push(Step { word, index: None })
    }

    pub(crate) fn at(self, word: &'a str, index: usize) -> Self {
        self.push(Step { word, index: Some(index) })
    }

    fn push(mut self, step: Step<'a>) -> Self {
        self.steps[self.depth] = step;
        self.depth += 1;
        self
    }

    fn steps(&self) -> &[Step<'a>] {
        &self.steps[..self.depth]
    }

    pub(crate) fn parse(path: &'a str) -> Option<Self> {
        path.split('.').try_fold(Self::default(), |name, step| match step.split_once('[') {
            _ if name.depth == DEPTH => None,
            None => Some(name.then(step)),
            Some((word, index)) => Some(name.at(word, index.strip_suffix(']')?.parse().ok()?)),
        })
    }

    pub(crate) fn selects(&self, full: &Name) -> bool {
        let fits = |own: &Step, step: &Step| {
            own.word == step.word && own.index.is_none_or(|i| step.index == Some(i))
        };
        let (mut own, mut steps) = (self.steps().iter().rev(), full.steps().iter().rev());
        own.next().zip(steps.next()).is_some_and(|(own, step)| fits(own, step))
            && own.all(|own| steps.any(|step| fits(own, step)))
    }

    /// What the name belongs to: "material", "shape", "node" and so on.
    pub(crate) fn owner(&self) -> &'a str {
        self.steps().iter().rev().nth(1).map_or("", |step| step.word)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (i, step) in self.steps().iter().enumerate() {
            write!(f, "{}{}", if i > 0 { "." } else { "" }, step.word)?;
            if let Some(index) = step.index {
                write!(f, "[{index}]")?;
            }
        }
        Ok(())
    }
}

/// Visits names, each with what it stands for.
pub(crate) type Names<'a, T> = &'a dyn Fn(&mut dyn FnMut(Name, T));

/// All that `path` selects. It must select something, and only things of one sort.
pub(crate) fn select<T>(what: &str, path: &str, names: Names<T>) -> Result<Vec<T>> {
    let (mut found, mut owners) = (Vec::new(), Vec::<String>::new());
    if let Some(query) = Name::parse(path) {
        names(&mut |name, item| {
            if query.selects(&name) {
                found.push(item);
                if !owners.iter().any(|owner| owner == name.owner()) {
                    owners.push(name.owner().into());
                }
            }
        });
    }
    if found.is_empty() {
        return Err(Error::unknown(what, path, patterns(names)));
    }
    if owners.len() > 1 {
        let leaf = path.rsplit('.').next().unwrap_or(path);
        let choices: Vec<String> = owners.iter().map(|owner| format!("\"{owner}.{leaf}\"")).collect();
        let message = format!("{what} \"{path}\" is ambiguous here; write {}", choices.join(" or "));
        return Err(Error::new(ErrorKind::UnknownName, message));
    }
    Ok(found)
}

/// The one thing that `path` selects.
pub(crate) fn select_one<T: Copy>(what: &str, path: &str, names: Names<T>) -> Result<T> {
    let found = select(what, path, names)?;
    if let [one] = found[..] {
        return Ok(one);
    }
    let (query, mut example) = (Name::parse(path).unwrap_or_default(), None);
    names(&mut |name, _| {
        if example.is_none() && query.selects(&name) {
            example = Some(name.to_string());
        }
    });
    let example = example.unwrap_or_default();
    fail!(UnknownName, "{what} \"{path}\" fits {} places; pick one, as in \"{example}\"", found.len());
}

/// The names with their indices folded into ranges: `section[0..3].material[0].fy`.
fn patterns<T>(names: Names<T>) -> Vec<String> {
    type Pattern = Vec<(String, Option<(usize, usize)>)>;
    let mut patterns: Vec<Pattern> = Vec::new();
    names(&mut |name, _| {
        let alike =
            |pattern: &&mut Pattern| pattern.iter().map(|p| &p.0).eq(name.steps().iter().map(|s| s.word));
        match patterns.iter_mut().find(alike) {
            None => {
                patterns.push(name.steps().iter().map(|s| (s.word.into(), s.index.map(|i| (i, i)))).collect())
            }
            Some(pattern) => {
                for ((_, range), step) in pattern.iter_mut().zip(name.steps()) {
                    *range = range.zip(step.index).map(|((least, most), i)| (least.min(i), most.max(i)));
                }
            }
        }
    });
    let show = |(word, range): &(String, Option<(usize, usize)>)| match *range {
        None => word.clone(),
        Some((least, most)) if least == most => format!("{word}[{least}]"),
        Some((least, most)) => format!("{word}[{least}..{most}]"),
    };
    patterns.iter().map(|pattern| pattern.iter().map(show).collect::<Vec<_>>().join(".")).collect()
}
