//! The length and the local axes of a member, as generic functions of its coordinates.

use crate::base::Result;
use crate::base::error::fail;
use crate::base::real::Real;
use crate::base::vector::{from_fn, largest, map};

/// The most coordinates: two nodes in space, and `xz`.
pub(super) const COORDINATES: usize = 9;

/// Local x runs from the first node to the second. In a plane local y is x turned anticlockwise;
/// in space y = `xz` × x and z = x × y.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame<S> {
    pub length: S,
    pub axes: [[S; 3]; 3],
}

fn cross<S: Real>(a: [S; 3], b: [S; 3]) -> [S; 3] {
    from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn norm<S: Real>([x, y, z]: [S; 3]) -> S {
    (x * x + y * y + z * z).sqrt()
}

impl<S: Real> Frame<S> {
    /// From the coordinates of both nodes and then, for a beam in space, `xz`. A spring has none.
    pub(super) fn new(coordinates: &[S]) -> Self {
        let (zero, one, dimension) = (S::from(0.0), S::from(1.0), (coordinates.len() / 2).min(3));
        let chord = match dimension {
            0 => [one, zero, zero],
            _ => from_fn(|i| if i < dimension { coordinates[dimension + i] - coordinates[i] } else { zero }),
        };
        let length = norm(chord);
        let x = map(&chord, |c| c / length);
        let y = match coordinates.last_chunk::<3>() {
            Some(&xz) if coordinates.len() == COORDINATES => {
                let normal = cross(xz, x);
                map(&normal, |c| c / norm(normal))
            }
            _ => [-x[1], x[0], zero],
        };
        Self { length, axes: [x, y, cross(x, y)] }
    }

    #[inline(always)]
    pub(super) fn to_local(self, [a, b, c]: [S; 3]) -> [S; 3] {
        map(&self.axes, |axis| axis[0] * a + axis[1] * b + axis[2] * c)
    }

    #[inline(always)]
    pub(super) fn to_global(self, [a, b, c]: [S; 3]) -> [S; 3] {
        from_fn(|i| self.axes[0][i] * a + self.axes[1][i] * b + self.axes[2][i] * c)
    }
}

/// Refuses coordinates that give no length or no axes.
pub(super) fn check(coordinates: &[f64]) -> Result<()> {
    let frame = Frame::new(coordinates);
    let size = largest(coordinates.iter().take(6).copied());
    if frame.length <= 4.0 * f64::EPSILON * size {
        fail!(InvalidValue, "the element has zero length; move its nodes apart, or use a spring");
    }
    if !frame.length.is_finite() {
        fail!(InvalidValue, "the element's length overflows; check its coordinates");
    }
    if let Ok([.., x, y, z]) = <[f64; COORDINATES]>::try_from(coordinates) {
        let sine = norm(cross([x, y, z], frame.axes[0])) / norm([x, y, z]);
        if sine.is_nan() || sine < 1e-8 {
            fail!(
                InvalidValue,
                "xz ({x}, {y}, {z}) is zero or lies along the member; give a vector across it"
            );
        }
    }
    Ok(())
}
