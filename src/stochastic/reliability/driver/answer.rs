//! What the host gives back for one point.

/// What the host found at one point. Every number is finite.
#[derive(Debug)]
pub(crate) struct Response {
    pub values: Vec<f64>,
    /// Empty unless gradients were asked for.
    pub gradient: Vec<f64>,
}

/// A response, or why the host has none.
pub(crate) type Answer = Result<Response, String>;
