//! What a statistic of tail-equivalent systems is made of.

use super::system::Systems;
use crate::base::{Field, Kind, Result, Results};

/// The share of an impulse response's energy that may lie in its last fifth, where the rest of it is needed.
/// It is the last parameter of every statistic.
pub(super) const TAIL: Field = Field::number("tail", 0.01);

pub(super) struct Statistic {
    pub kind: Kind,
    pub compute: fn(&Systems, &[f64]) -> Result<Results>,
}
