//! Counts the runs with no answer by their cause, and warns of them.

use crate::base::Results;
use crate::stochastic::reliability::driver::answer::Cause;

/// Runs with no answer get a note from this share of a result on.
pub(crate) const NOTABLE_SHARE: f64 = 0.1;

/// How many samples had no answer.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FailedRuns {
    pub total: usize,
    invalid: usize,
    unconverged: usize,
}

impl FailedRuns {
    pub fn add(&mut self, cause: Cause) {
        self.total += 1;
        self.invalid += usize::from(cause == Cause::InvalidParameter);
        self.unconverged += usize::from(cause == Cause::NoEquilibrium);
    }

    /// Writes the counts and the `"note"`. That is empty unless there is a `warning`, to which it adds the causes
    /// and their cures.
    pub fn report(&self, results: &mut Results, warning: Option<String>) {
        results.push_scalar("failed_samples", self.total as f64);
        results.push_scalar("invalid_samples", self.invalid as f64);
        results.push_scalar("unconverged_samples", self.unconverged as f64);
        let causes = [
            (self.invalid, "had an invalid parameter (give its variable a distribution that stays in range)"),
            (
                self.unconverged,
                "found no equilibrium (check whether the structure collapsed or the solver gave up)",
            ),
            (self.total - self.invalid - self.unconverged, "gave no cause (check why the host failed)"),
        ];
        let listed =
            causes.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{count} {what}"));
        let note = warning
            .map(|warning| format!("{warning}; of these runs, {}", Vec::from_iter(listed).join(", and ")));
        results.push_text("note", &note.unwrap_or_default());
    }
}
