//! The mailbox between a running algorithm and whoever evaluates its points.

use std::future::poll_fn;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use crate::Results;

/// Points for the host to evaluate.
#[derive(Debug)]
pub(super) struct Request {
    /// One x after another.
    pub points: Vec<f64>,
    pub gradients: bool,
}

/// What the host found at one point. Every number is finite.
#[derive(Debug)]
pub(super) struct Response {
    pub values: Vec<f64>,
    /// Empty unless gradients were asked for.
    pub gradient: Vec<f64>,
}

/// A response, or why the host has none.
pub(super) type Answer = Result<Response, String>;

#[derive(Default)]
pub(super) struct Mailbox {
    pub request: Option<Request>,
    pub answers: Option<Vec<Answer>>,
    /// Gives the algorithm's results as they stand.
    pub reporter: Option<Box<dyn Fn() -> Results + Send>>,
}

/// An algorithm's way to the host.
#[derive(Clone, Default)]
pub(crate) struct Host(Arc<Mutex<Mailbox>>);

/// The locks of this module only make tasks `Send`: they are never contended, nor held across an `await`.
pub(crate) fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Host {
    pub(super) fn mailbox(&self) -> MutexGuard<'_, Mailbox> {
        lock(&self.0)
    }

    /// Suspends the algorithm until the host has answered at each point.
    pub(super) async fn evaluate(&self, points: Vec<f64>, gradients: bool) -> Vec<Answer> {
        if points.is_empty() {
            return Vec::new();
        }
        self.mailbox().request = Some(Request { points, gradients });
        poll_fn(|_| self.mailbox().answers.take().map_or(Poll::Pending, Poll::Ready)).await
    }

    /// Says how to make the results, whenever the caller wants them: under way, after an error, or at the end.
    pub fn report_with(&self, reporter: impl Fn() -> Results + Send + 'static) {
        self.mailbox().reporter = Some(Box::new(reporter));
    }
}
