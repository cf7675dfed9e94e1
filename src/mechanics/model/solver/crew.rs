//! Work on all elements, on several threads where the model allows them and is large enough.
//!
//! Threads do only what each element does alone. Sums over elements are made afterwards, in their order, so the
//! number of threads changes no bit.

use std::sync::{Mutex, PoisonError};

use super::in_element;
use crate::base::{Error, Result, threads};
use crate::mechanics::model::definition::Definition;
use crate::mechanics::part::Part;

/// An element costs about as much as this many fibres, beside its own.
const ELEMENT: usize = 32;
/// It does not pay to start a thread for fewer fibres than this.
const FEWEST_FIBRES: usize = 10_000;
/// Threads take this many lots each, on average, as yielding elements take longer than others.
const LOTS: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Crew {
    /// The threads beside the caller's.
    helpers: usize,
}

impl Crew {
    pub fn new(definition: &Definition) -> Self {
        let parts = || definition.elements.iter().map(|element| &element.part);
        // A host's law may be bound to the host's thread.
        if definition.threads == 1 || parts().any(Part::has_own_law) {
            return Self { helpers: 0 };
        }
        let fibres: usize = parts().map(|part| ELEMENT + part.laws()).sum();
        Self { helpers: definition.threads.min(fibres / FEWEST_FIBRES).min(parts().len()).saturating_sub(1) }
    }

    /// Has each part `work`, and `then` reads them in order. The error is the first fatal one, or else the first.
    ///
    /// After one that is not fatal the later parts work all the same, as they may have done on other threads:
    /// an element's last trial is the first guess of its next.
    #[inline(always)]
    pub fn each(
        self,
        parts: &mut [Part],
        work: impl Fn(usize, &mut Part) -> Result<()> + Sync,
        mut then: impl FnMut(usize, &Part),
    ) -> Result<()> {
        let helpers = if self.helpers == 0 { 0 } else { threads::affordable(self.helpers, 0) };
        let failure = if helpers == 0 {
            in_turn(0, parts, work, then)
        } else {
            at_once(helpers, parts, &work, &mut then)
        };
        failure.map_or(Ok(()), |(number, error)| Err(in_element(number)(error)))
    }
}

/// The number of the first part that has failed, and its error.
type Failure = Option<(usize, Error)>;

/// Works on parts whose numbers start at `first`.
#[inline(always)]
fn in_turn(
    first: usize,
    parts: &mut [Part],
    work: impl Fn(usize, &mut Part) -> Result<()>,
    mut then: impl FnMut(usize, &Part),
) -> Failure {
    let mut failure = None;
    for (number, part) in (first..).zip(parts) {
        match work(number, part) {
            Ok(()) => then(number, part),
            Err(error) if error.is_fatal() => return Some((number, error)),
            Err(error) => _ = failure.get_or_insert((number, error)),
        }
    }
    failure
}

fn at_once(
    helpers: usize,
    parts: &mut [Part],
    work: &(dyn Fn(usize, &mut Part) -> Result<()> + Sync),
    then: &mut dyn FnMut(usize, &Part),
) -> Failure {
    let size = parts.len().div_ceil(LOTS * (1 + helpers));
    let lots = Mutex::new(parts.chunks_mut(size).enumerate());
    let foremost = |(number, error): &(usize, Error)| (!error.is_fatal(), *number);
    let job = || {
        let taken = std::iter::from_fn(|| lots.lock().unwrap_or_else(PoisonError::into_inner).next());
        taken.filter_map(|(lot, parts)| in_turn(lot * size, parts, work, |_, _| ())).min_by_key(foremost)
    };
    let failure =
        threads::run(job, std::iter::repeat_n(job, helpers)).into_iter().flatten().min_by_key(foremost);
    if failure.is_none() {
        parts.iter().enumerate().for_each(|(number, part)| then(number, part));
    }
    failure
}
