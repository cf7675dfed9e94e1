//! The host's response at points of standard normal space, and its gradient by finite differences.

use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::vector::Vector;

/// The host's first response as a function of u.
#[derive(Clone, Copy)]
pub(crate) struct HostFunction<'a> {
    pub variables: &'a Variables,
    pub host: &'a Host,
}

/// A point with its x and the response there.
pub(crate) struct Base<'a> {
    pub u: &'a Vector,
    pub x: &'a [f64],
    pub value: f64,
}

impl HostFunction<'_> {
    /// The response at two points, if the host has both. They are asked for one after the other, since a host
    /// that gives gradients may count on a search asking for one point at a time.
    pub async fn at_both(self, [first, second]: [Vector; 2]) -> Option<[f64; 2]> {
        Some([self.at(&first).await?, self.at(&second).await?])
    }

    async fn at(self, u: &Vector) -> Option<f64> {
        let x = self.variables.to_physical(u.as_slice()).ok()?;
        Some(self.host.evaluate(x, false).await.remove(0).ok()?.values[0])
    }

    /// The gradient by forward or central differences. Where the host fails on one side, the other side serves.
    pub async fn gradient(self, base: &Base<'_>, step: f64, central: bool) -> Result<Vec<f64>, String> {
        let all: Vec<usize> = (0..base.u.len()).collect();
        let mut slopes = self.one_sided(base, &all, step).await?;
        let again: Vec<usize> = all.into_iter().filter(|&i| central || slopes[i].is_err()).collect();
        for (&i, behind) in again.iter().zip(self.one_sided(base, &again, -step).await?) {
            if let Ok(behind) = behind {
                slopes[i] = Ok(slopes[i].as_ref().map_or(behind, |ahead| 0.5 * (ahead + behind)));
            }
        }
        slopes.into_iter().collect()
    }

    /// The slope along each of `axes`, or why the host has none. A step that leaves x as it is, as that of a
    /// constant does, costs no run.
    async fn one_sided(
        self,
        base: &Base<'_>,
        axes: &[usize],
        step: f64,
    ) -> Result<Vec<Result<f64, String>>, String> {
        let mut slopes = Vec::with_capacity(axes.len());
        for batch in axes.chunks((BATCH_NUMBERS / self.variables.len()).max(1)) {
            let (mut points, mut asked) = (Vec::new(), Vec::new());
            for &i in batch {
                let mut moved = base.u.clone();
                moved[i] += step;
                let x = self.variables.to_physical(moved.as_slice()).map_err(|error| error.to_string())?;
                if x != base.x {
                    points.extend(x);
                    asked.push(slopes.len());
                }
                slopes.push(Ok(0.0));
            }
            for (k, answer) in asked.into_iter().zip(self.host.evaluate(points, false).await) {
                slopes[k] = answer
                    .map(|response| (response.values[0] - base.value) / step)
                    .map_err(|failure| failure.to_string());
            }
        }
        Ok(slopes)
    }
}
