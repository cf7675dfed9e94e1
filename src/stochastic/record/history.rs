//! What a file is read into.

/// The most points in a record.
pub(super) const MOST_POINTS: usize = 10_000_000;

/// A history of acceleration at even times.
pub(super) struct History {
    pub acceleration: Vec<f64>,
    pub dt: f64,
    pub start: f64,
    pub unit: Option<&'static str>,
}
