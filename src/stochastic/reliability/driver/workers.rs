//! Evaluates a batch of points, on several threads where there are evaluators for them.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::answer::{Answer, NoAnswer, screen};
use super::batch::Batch;
use crate::base::{Evaluator, Result, interrupt, threads};

/// Runs the evaluator at one point. Only an error that ends the analysis is returned as one.
fn answer(evaluator: &mut (impl Evaluator + ?Sized), x: &[f64], m: usize, wanted: bool) -> Result<Answer> {
    interrupt::check()?;
    let (mut values, mut gradient) = (vec![f64::NAN; m], vec![0.0; if wanted { x.len() * m } else { 0 }]);
    match evaluator.evaluate(x, &mut values, wanted.then_some(&mut gradient)) {
        Ok(()) => Ok(screen(values, gradient)),
        Err(error) if error.is_fatal() => Err(error),
        Err(error) => Ok(Err(NoAnswer::from_error(&error, values))),
    }
}

/// The points of a batch, which threads take one by one.
struct Queue<'a> {
    points: Vec<&'a [f64]>,
    next: AtomicUsize,
    responses: usize,
    gradients: bool,
}

impl Queue<'_> {
    fn work(&self, evaluator: &mut (impl Evaluator + ?Sized)) -> Result<Vec<(usize, Answer)>> {
        let taken = std::iter::repeat_with(|| self.next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&k| k < self.points.len());
        let answers: Result<_> = taken
            .map(|k| Ok((k, answer(evaluator, self.points[k], self.responses, self.gradients)?)))
            .collect();
        answers.inspect_err(|_| self.next.store(self.points.len(), Ordering::Relaxed))
    }
}

/// The answers, in the batch's order. `first` works on this thread, and each of `others` on one of its own,
/// which ends with the batch. A thread that the system refuses, or that would not leave `bytes` for the
/// answers, is done without.
pub(crate) fn evaluate(
    batch: Batch,
    responses: usize,
    bytes: usize,
    first: &mut (impl Evaluator + ?Sized),
    others: &mut [impl Evaluator + Send],
) -> Result<Vec<Answer>> {
    let (count, gradients) = (batch.points().len(), batch.wants_gradients());
    let helpers = threads::affordable(others.len().min(count - 1), bytes);
    if helpers == 0 {
        return batch.points().map(|x| answer(first, x, responses, gradients)).collect();
    }
    // The other threads may take every point, and only this one can ask the host.
    interrupt::check()?;
    let queue = &Queue { points: batch.points().collect(), next: AtomicUsize::new(0), responses, gradients };
    let jobs = others.iter_mut().take(helpers).map(|other| move || queue.work(other));
    let shares = threads::run(|| queue.work(first), jobs);
    let mut answers: Vec<_> = shares.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    answers.sort_by_key(|answer| answer.0);
    Ok(answers.into_iter().map(|answer| answer.1).collect())
}
