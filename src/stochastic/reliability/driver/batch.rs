//! The points that an analysis asks the host to evaluate.

/// The most numbers in one batch of points.
pub(crate) const BATCH_NUMBERS: usize = 1 << 20;

/// Points for the host to evaluate.
#[derive(Debug)]
pub(crate) struct Request {
    /// One x after another.
    pub points: Vec<f64>,
    pub gradients: bool,
}

/// The points that an analysis wants evaluated. They do not depend on each other's answers.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    pub(super) request: &'a Request,
    pub(super) size: usize,
}

impl<'a> Batch<'a> {
    /// Each x, in the order in which to answer. There is at least one.
    pub fn points(&self) -> impl ExactSizeIterator<Item = &'a [f64]> + use<'a> {
        self.request.points.chunks_exact(self.size)
    }

    /// All points, one after another.
    pub(crate) fn numbers(&self) -> &'a [f64] {
        &self.request.points
    }

    /// Whether gradients are wanted as well as values.
    pub fn wants_gradients(&self) -> bool {
        self.request.gradients
    }
}
