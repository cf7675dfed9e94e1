//! Finds out why a search ended without a design point, and says so.

use super::descent::{Cause, Halt};
use super::limit_state::{LimitState, Sample};
use super::roughness::{Jump, find_jump};
use crate::base::error::fail;
use crate::base::{Error, ErrorKind, Result};
use crate::stochastic::reliability::vector::Vector;

/// Noise may move β by this much, unless the options show that the user knows of it.
const MOST_NOISE: f64 = 0.01;

pub(crate) struct Diagnosis {
    pub error: Error,
    /// Whether the likely cause is that g never reaches 0.
    pub is_out_of_reach: bool,
}

/// The likeliest cause of a halt. It may run the host a few hundred times.
pub(crate) async fn explain(limit: &LimitState, halt: &Halt, tolerance: f64) -> Diagnosis {
    let Halt { cause, centre, iterations, failures, reason, .. } = halt;
    let place = format!(
        "the search stopped {:?} from the origin, where g = {:.3e}",
        centre.u.norm() as f32,
        limit.sign() * centre.g
    );
    let found = |error| Diagnosis { error, is_out_of_reach: false };
    if *failures > 0 && 4 * failures >= *iterations {
        let message = format!(
            "the host failed at {failures} of {iterations} steps ({reason}); {place}; make the host converge up to g = 0"
        );
        return found(Error::new(ErrorKind::HostFailed, message));
    }
    if !halt.was_cut_short()
        && let Err(error) = check_host(limit, halt, tolerance).await
    {
        return found(error);
    }
    let is_out_of_reach = limit.nearest_beyond().is_none() && halt.had_stalled;
    let (kind, what) = match cause {
        Cause::Blocked => (ErrorKind::Singular, "the gradient vanishes at every step".into()),
        _ => (ErrorKind::NotConverged, format!("no design point after {iterations} iterations")),
    };
    let cure = if is_out_of_reach {
        format!(
            "g never changed sign, so failure may be {}; check g, or give a \"start_point\" where g has the other sign",
            limit.verdict(1.0)
        )
    } else if limit.noise() > 0.0 {
        format!("{}; have the host give more digits, or raise \"tolerance\"", limit.noise_note(centre))
    } else if *cause == Cause::Blocked {
        "check g and its gradient".into()
    } else {
        "raise \"max_iterations\", \"starts\" or \"tolerance\", or check g and its gradient".into()
    };
    Diagnosis { error: Error::new(kind, format!("{what}; {place}; {cure}")), is_out_of_reach }
}

/// Refuses a host whose noise, jumps or wrong gradient explain the halt.
async fn check_host(limit: &LimitState, halt: &Halt, tolerance: f64) -> Result<()> {
    let centre = &halt.centre;
    check_noise(limit, centre, tolerance)?;
    let ahead = &centre.u + &centre.alpha * (2.0 * centre.gap()).clamp(-1.0, 1.0);
    for end in halt.rejected.iter().chain([&ahead]).chain(limit.nearest_beyond()) {
        check_continuity(limit, [&centre.u, end], tolerance * centre.slope.min(limit.scale())).await?;
    }
    check_gradient(limit, &halt.start).await
}

/// Refuses a response whose noise leaves the place of the surface in doubt.
pub(crate) fn check_noise(limit: &LimitState, sample: &Sample, tolerance: f64) -> Result<()> {
    let blur = limit.noise() / sample.slope;
    if blur > MOST_NOISE.max(tolerance).max(0.1 * limit.given_step()) {
        fail!(
            NotConverged,
            "g moves in jumps of about {:.1e}, as from a host that prints few digits, which leaves beta uncertain by \
             {blur:.1e}; have the host give more digits, or accept that by setting \"difference_step\" to 0.5 and \
             \"tolerance\" to 0.05, or use \"subset\" or \"monte_carlo\"",
            limit.noise()
        );
    }
    Ok(())
}

/// Refuses a g with a jump between two points that is too large for a search to converge, whose `tolerance` is
/// given here as a change in g.
pub(crate) async fn check_continuity(
    limit: &LimitState,
    [from, to]: [&Vector; 2],
    tolerance: f64,
) -> Result<()> {
    let negligible = (0.1 * tolerance).max(1e-6 * limit.scale()).max(3.0 * limit.noise());
    // Either end may lie right at the jump.
    let overhang = (to - from) * 0.01;
    let ends = [from - &overhang, to + &overhang];
    if let Some(Jump { u, size }) = find_jump(limit.function(), [&ends[0], &ends[1]], negligible, 1e-6).await
    {
        fail!(
            NotConverged,
            "g jumps by {size:.3e} at {:.4} from the origin, and the search needs a continuous g; remove the \
             discontinuity, or have the host give more digits if it is rounding, or use \"subset\" or \"monte_carlo\"",
            u.norm()
        );
    }
    Ok(())
}

/// Refuses a gradient that is far from the slope which the host's values have on both sides of the sample.
pub(crate) async fn check_gradient(limit: &LimitState, sample: &Sample) -> Result<()> {
    const STEP: f64 = 1e-3;
    if limit.given_step() > 0.0 || sample.slope * STEP < 1e-9 * limit.scale() {
        return Ok(());
    }
    let beside = [STEP, -STEP].map(|step| &sample.u + &sample.alpha * step);
    let Some([ahead, behind]) =
        limit.function().at_both(beside).await.map(|values| values.map(|value| limit.signed(value)))
    else {
        return Ok(());
    };
    let [forward, backward] = [sample.g - ahead, behind - sample.g].map(|fall| fall / STEP / sample.slope);
    if (forward - backward).abs() <= 0.1 * forward.abs() && !(0.5..2.0).contains(&forward) {
        fail!(
            NotConverged,
            "the host's gradient does not fit its values, which change {forward:.3e} times as fast as it says at {:.4} \
             from the origin; find the mistake with the method \"gradient_check\"",
            sample.u.norm()
        );
    }
    Ok(())
}
