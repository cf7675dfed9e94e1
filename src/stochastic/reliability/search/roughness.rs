//! Finds the jumps of a response: the single one of a discontinuous model, or the many of a host that prints few
//! digits or solves its equations roughly.
//!
//! Over an interval, a continuous function changes by the integral of its slope. What the trapezoidal rule leaves
//! unexplained shrinks with the interval on a smooth function or a kink, and stays where there is a jump.

use super::differences::HostFunction;
use crate::stochastic::reliability::vector::Vector;

/// The step that gives a local slope, over the distance from the origin or 1.
const TINY_STEP: f64 = 1e-10;
/// A jump is what stays the same through this many halvings.
const STEADY_HALVINGS: usize = 3;

pub(crate) struct Jump {
    pub u: Vector,
    pub size: f64,
}

/// A point of a segment, at the share `t` of its length.
#[derive(Clone, Copy)]
struct Node {
    t: f64,
    value: f64,
    /// The change over the tiny step.
    increment: f64,
}

/// A jump of more than `negligible` on the segment between two points. A rise over more than the width `finest`
/// is no jump. It takes two runs for each halving, and at most about 70.
pub(crate) async fn find_jump(
    function: HostFunction<'_>,
    [from, to]: [&Vector; 2],
    negligible: f64,
    finest: f64,
) -> Option<Jump> {
    let (span, length) = (to - from, from.metric_distance(to));
    let tiny = TINY_STEP * from.norm().max(1.0) / length;
    if tiny > 1e-3 {
        return None;
    }
    let at = |t: f64| from + &span * t;
    let node = async |t: f64| {
        let [value, beside] = function.at_both([at(t), at(t + tiny)]).await?;
        Some(Node { t, value, increment: beside - value })
    };
    let unexplained =
        |a: Node, b: Node| (b.value - a.value - 0.5 * (a.increment + b.increment) / tiny * (b.t - a.t)).abs();
    let (mut left, mut right) = (node(0.0).await?, node(1.0).await?);
    // No slope explains more than this over the tiny step.
    let abrupt = negligible.max(1e3 * tiny * (right.value - left.value).abs());
    let (mut size, mut steady) = (f64::INFINITY, 0);
    while right.t - left.t > 8.0 * tiny {
        let middle = node(0.5 * (left.t + right.t)).await?;
        let increments = [left, middle, right].map(|node| node.increment);
        let spread =
            increments.into_iter().fold(f64::MIN, f64::max) - increments.into_iter().fold(f64::MAX, f64::min);
        if spread > abrupt {
            return Some(Jump { u: at(middle.t), size: spread });
        }
        let halves = [unexplained(left, middle), unexplained(middle, right)];
        *(if halves[0] > halves[1] { &mut right } else { &mut left }) = middle;
        let larger = halves[0].max(halves[1]);
        if larger <= negligible {
            break;
        }
        steady = if (larger - size).abs() < 0.1 * larger { steady + 1 } else { 0 };
        size = larger;
        if steady >= STEADY_HALVINGS && (right.t - left.t) * length < finest {
            return Some(Jump { u: at(left.t), size });
        }
    }
    None
}

/// The size of the noise in the response around `u`, if it has jumps of more than `negligible` on both sides, as
/// far as `reach` goes. Jumps on one side only are the model's own.
pub(crate) async fn noise(
    function: HostFunction<'_>,
    u: &Vector,
    reach: &Vector,
    negligible: f64,
    finest: f64,
) -> Option<f64> {
    let mut sizes = [0.0; 2];
    for (size, side) in sizes.iter_mut().zip([1.0, -1.0]) {
        // The point itself often lies on a kink, which would only draw the search to it.
        let ends = [0.05, 1.0].map(|share| u + reach * (side * share));
        *size = find_jump(function, [&ends[0], &ends[1]], negligible, finest).await?.size;
    }
    let (smaller, larger) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
    Some(larger.min(10.0 * smaller))
}
