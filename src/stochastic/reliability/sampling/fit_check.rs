//! Measures what the misfit of response surfaces does to pf, by a few runs of the host.
//!
//! Lines go through failures that are chosen in proportion to their weights. The host runs where each line meets the
//! surface. Its g there moves that point along the line, and so changes the line's probability by some share. The
//! mean of these shares is the relative error of pf.

use super::mixture::Failure;
use super::space::Space;
use super::surface::Surface;
use super::surrogate::Surrogate;
use crate::base::Result;
use crate::base::error::fail;
use crate::stochastic::probability::normal;
use crate::stochastic::probability::tally::Tally;
use crate::stochastic::reliability::vector::Vector;

/// A check adds rounds of lines until the error of pf is known to one of these, or there are `MOST_LINES`.
const PRECISION: f64 = 0.003;
const ROUGH_PRECISION: f64 = 0.1;
const MOST_LINES: usize = 128;
/// A failure this far beyond the host's own surface should be a failure for the host too.
const DEEP: f64 = 0.2;

/// A line along `alpha` from a `point` of a surface to a `failure`, at which the components `members` fail.
struct Line<'a> {
    failure: &'a Vector,
    point: Vector,
    alpha: Vector,
    members: &'a [usize],
}

/// One component's g along a line, to first order in the distance.
struct Ramp {
    value: f64,
    slope: f64,
}

/// The part of a line on which all `components` fail, as distances from the point at which they are given.
fn failing_part(components: impl Iterator<Item = Ramp>) -> [f64; 2] {
    let (mut from, mut to) = (f64::NEG_INFINITY, f64::INFINITY);
    for Ramp { value, slope } in components {
        if slope < 0.0 {
            from = from.max(-value / slope);
        } else if slope > 0.0 {
            to = to.min(-value / slope);
        } else if value > 0.0 {
            return [0.0; 2];
        }
    }
    [from, to]
}

/// What the check has found.
pub(crate) struct Misfit {
    /// The relative error of pf on each line.
    pub errors: Tally,
    /// The share of the fitted failure domain in which the host proved safe again, well inside it.
    pub safe_inside: f64,
}

/// Checks the lines of one round, or of as many as a `thorough` check takes.
pub(crate) async fn measure(
    surrogate: &Surrogate,
    real: &Space,
    failures: &[Failure],
    thorough: bool,
) -> Result<Misfit> {
    let count = (4 * real.size()).clamp(12, 32);
    let spacing = failures.iter().map(|failure| failure.weight).sum::<f64>() / count as f64;
    let (mut errors, mut deep) = (Tally::default(), Vec::new());
    'rounds: for round in 0_u32.. {
        // Steps of the golden ratio make each round choose other failures.
        let (mut lines, mut due) = (Vec::new(), spacing * (0.5 + 0.618_034 * f64::from(round)).fract());
        for failure in failures {
            due -= failure.weight;
            while due < 0.0 {
                due += spacing;
                if let Some(line) = Line::back_from(surrogate, &failure.u) {
                    lines.push(line);
                    continue;
                }
                errors.add(0.0);
                deep.extend((round == 0).then(|| (DEEP, failure.u.clone())));
            }
        }
        for half in lines.chunks(count / 2) {
            let points: Vec<Vector> = half.iter().map(|line| line.point.clone()).collect();
            for (line, found) in half.iter().zip(host_values(real, &points).await?) {
                let [fitted, found] = [surrogate.values(&line.point), found]
                    .map(|values| line.failing_part(surrogate, &values));
                let (probability, depth) =
                    (line.probability(fitted), line.alpha.dot(&(line.failure - &line.point)));
                errors.add(if probability > 0.0 { line.probability(found) / probability - 1.0 } else { 0.0 });
                if round == 0 && (found[0].max(0.0) + DEEP..found[1] - DEEP).contains(&depth) {
                    deep.push((depth, line.failure.clone()));
                }
            }
            // Where one exact surface stands for g, more lines would show nothing more.
            if surrogate.components.iter().map(Vec::len).sum::<usize>() == 1 && errors.standard_error() < 1e-9
            {
                break 'rounds;
            }
        }
        let precision = if thorough { PRECISION } else { ROUGH_PRECISION };
        if errors.standard_error() <= precision || errors.count + count > MOST_LINES {
            break;
        }
    }
    deep.sort_by(|a, b| b.0.total_cmp(&a.0));
    let safe = count_safe(surrogate, real, &Vec::from_iter(deep.into_iter().map(|(_, u)| u))).await?;
    Ok(Misfit { errors, safe_inside: safe as f64 / count as f64 })
}

/// At how many of the surrogate's `failures` the host is safe; it refuses more than one. The deepest comes first.
async fn count_safe(surrogate: &Surrogate, real: &Space, failures: &[Vector]) -> Result<usize> {
    let system_g = |values: &[f64]| values[surrogate.system.ruling(values).1];
    let mut safe = 0;
    for (k, u) in failures.iter().enumerate() {
        // A host may well have no answer this far beyond its surface.
        let Ok(response) = real.answers(std::slice::from_ref(u)).await?.remove(0) else { continue };
        let (found, fitted) = (system_g(&response.values), system_g(&surrogate.values(u)));
        // A fit that is exact at the deepest needs no further check.
        if k == 0 && (found - fitted).abs() <= 1e-6 * fitted.abs() {
            break;
        }
        safe += usize::from(found > 0.0);
    }
    if safe > 1 {
        fail!(
            NotConverged,
            "the host is safe at {safe} of {} points well inside the fitted failure domain; set a wider \"grid\" \
             or more \"directions\", or use \"importance_sampling\"",
            failures.len()
        );
    }
    Ok(safe)
}

/// The host's responses at points of the surfaces.
async fn host_values(real: &Space, points: &[Vector]) -> Result<Vec<Vec<f64>>> {
    let values = real.answers(points).await?.into_iter().map(|answer| match answer {
        Ok(response) => Ok(response.values),
        Err(reason) => fail!(
            HostFailed,
            "the host failed on the response surface ({reason}), so its fit is unknown; use \"importance_sampling\""
        ),
    });
    values.collect()
}

impl<'a> Line<'a> {
    /// Goes back from the failure `u` to the surface that rules there, against that surface's normal. `None` if the
    /// surface is not met, or is met inside another of its component, so that its place is of no account.
    fn back_from(surrogate: &'a Surrogate, u: &'a Vector) -> Option<Self> {
        let (members, component) = surrogate.system.ruling(&surrogate.values(u));
        let surface = Surface::ruling(&surrogate.components[component], u).0;
        let alpha = surface.alpha();
        let is_safe = |back: f64| surface.value(&(u - &alpha * back)) > 0.0;
        let mut safe = (1..=60).map(|k| 0.25 * f64::from(k)).find(|&back| is_safe(back))?;
        let mut failing = safe - 0.25;
        for _ in 0..20 {
            let middle = 0.5 * (safe + failing);
            *(if is_safe(middle) { &mut safe } else { &mut failing }) = middle;
        }
        let point = u - &alpha * safe;
        let rules = std::ptr::eq(Surface::ruling(&surrogate.components[component], &point).0, surface);
        rules.then_some(Self { failure: u, point, alpha, members })
    }

    /// Where the members fail, if they have `values` at the line's point and the slopes of their surfaces.
    fn failing_part(&self, surrogate: &Surrogate, values: &[f64]) -> [f64; 2] {
        failing_part(self.members.iter().map(|&member| {
            let surface = Surface::ruling(&surrogate.components[member], &self.point).0;
            Ramp { value: values[member], slope: surface.gradient(&self.point).dot(&self.alpha) }
        }))
    }

    /// The probability of a part of the line.
    fn probability(&self, [from, to]: [f64; 2]) -> f64 {
        let at_point = self.alpha.dot(&self.point);
        (normal::cdf(-at_point - from) - normal::cdf(-at_point - to)).max(0.0)
    }
}
