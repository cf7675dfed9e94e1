//! Catches variables that an evaluator knows by the same names, but in another order.

use std::collections::HashMap;

use super::set::Variables;
use crate::base::Result;
use crate::base::error::fail;

/// The last part of a path, such as `fy` of `element[3].fy`.
fn last_part(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// A name whose indices count from 1, as they do in Fortran and MATLAB, with its indices counted from 0.
fn counted_from_zero(name: &str) -> String {
    let lowered = |piece: &str| {
        let (index, rest) = piece.split_once(']')?;
        Some(format!("{}]{rest}", index.parse::<usize>().ok()?.checked_sub(1)?))
    };
    name.split('[').map(|piece| lowered(piece).unwrap_or_else(|| piece.into())).collect::<Vec<_>>().join("[")
}

/// How the variables' names compare with the evaluator's paths.
#[derive(Default)]
struct Comparison {
    /// How many names are a path, wherever it stands.
    known: usize,
    in_place: usize,
    /// The index of a variable, and that of the path which it names.
    misplaced: Option<(usize, usize)>,
}

impl Comparison {
    /// One name that is the whole path of another index is misplaced. A name that is only a path's last part, such
    /// as `A`, may mean something else, so it takes two of those.
    fn new(names: &[(usize, String)], paths: &[&str]) -> Self {
        let whole: HashMap<&str, usize> = paths.iter().copied().zip(0..).collect();
        let short: HashMap<&str, usize> = paths.iter().map(|path| last_part(path)).zip(0..).collect();
        let (mut comparison, mut doubtful) = (Self::default(), Vec::new());
        for (index, name) in names {
            let elsewhere = whole.get(name.as_str());
            comparison.known += usize::from(elsewhere.is_some());
            if name == paths[*index] || name == last_part(paths[*index]) {
                comparison.in_place += 1;
            } else if let Some(&other) = elsewhere {
                comparison.misplaced.get_or_insert((*index, other));
            } else if let Some(&other) = short.get(name.as_str()) {
                doubtful.push((*index, other));
            }
        }
        comparison.misplaced = comparison.misplaced.or((doubtful.len() > 1).then(|| doubtful[0]));
        comparison
    }
}

impl Variables {
    /// Refuses an evaluator that has the name of one of these variables at another index. `path` gives its names.
    pub(crate) fn check_order<'a>(&self, path: &dyn Fn(usize) -> Option<&'a str>) -> Result<()> {
        if self.places.is_empty() || (0..self.len()).all(|index| path(index).is_none()) {
            return Ok(());
        }
        crate::base::memory::room("the names", self.bytes() + 128 * self.len(), 1)?;
        let paths: Vec<&str> = (0..self.len()).map(|index| path(index).unwrap_or_default()).collect();
        // Paths count from 0 by the time they come here, and names count as the user's language does.
        let [plain, lowered] = [str::to_owned, counted_from_zero].map(|read| {
            let names: Vec<_> = self.places.iter().map(|place| (place.x.start, read(place.name()))).collect();
            Comparison::new(&names, &paths)
        });
        let best =
            if (lowered.known, lowered.in_place) > (plain.known, plain.in_place) { lowered } else { plain };
        if let Some((index, other)) = best.misplaced {
            fail!(
                InvalidValue,
                "\"{}\" is random variable {index}, but variable {other} of the model, both counted from 0; they are \
                 bound by position, so add them in the same order, or rename the random one if it is another quantity",
                self.name(index)?
            );
        }
        Ok(())
    }
}
