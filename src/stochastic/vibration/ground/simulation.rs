//! The table of ways to simulate a process.

use super::interpolated::Oscillators;
use super::motion::{Motion, times};
use super::spectral::Series;
use crate::base::kind::{self, fields};
use crate::base::{Error, Field, Kind, Result, Results, check, interrupt, memory};
use crate::stochastic::probability::Variables;
use crate::stochastic::probability::stream::{FastStream, LARGEST_SEED, Stream};
use crate::stochastic::vibration::arrays::array;

/// The most realisations that may be skipped.
const MOST_SKIPPED: usize = 1 << 52;

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Filter,
    InterpolatedFilter,
    Cosines,
    Fft,
}

const FILTER: &[Field] =
    &[Field::number("count", 1.0), Field::number("seed", 0.0), Field::number("skip", 0.0)];
const SPECTRAL: &[Field] =
    &[FILTER[0], FILTER[1], FILTER[2], Field::number("terms", 0.0), Field::number("cutoff", 0.0)];

/// A method, with the results of every one and then these.
macro_rules! method {
    ($name:literal, $parameters:expr $(, $result:literal)*) => {
        Kind {
            name: $name,
            parameters: $parameters,
            options: &[],
            results: fields!["time", "realisations", "energy_error", "peak_error" $(, $result)*],
        }
    };
}

static METHODS: [(Kind, Method); 4] = [
    (method!("filter", FILTER), Method::Filter),
    (method!("interpolated_filter", FILTER, "variance"), Method::InterpolatedFilter),
    (method!("cosines", SPECTRAL, "variance", "terms", "cutoff"), Method::Cosines),
    (method!("fft", SPECTRAL, "variance", "terms", "cutoff"), Method::Fft),
];

pub(crate) fn kinds() -> Vec<Kind> {
    METHODS.iter().map(|method| method.0).collect()
}

/// Realisations of the one process that `process` holds. `values` are their count, the seed, and how many to
/// skip: a realisation depends on its seed and its place alone, so batches may be drawn in any order.
///
/// `"filter"` is the process's own map from standard normal space. `"interpolated_filter"`, `"cosines"` and
/// `"fft"` are approximations for `"conte_peng"`, and the last two also take the number of terms and a cutoff.
///
/// ```
/// let mut ground = fesra::Variables::new();
/// ground.add_process("a", "conte_peng", &[500.0, 0.02, 1.5, 2.0, 1.0, 0.0, 2.0, 12.0])?;
/// let [three, third] = [[3.0, 7.0, 0.0], [1.0, 7.0, 2.0]].map(|values| fesra::simulate("filter", &ground, &values));
/// assert_eq!(&three?.get("realisations")?[1000..], third?.get("realisations")?);
/// # Ok::<(), fesra::Error>(())
/// ```
pub fn simulate(method: &str, process: &Variables, values: &[f64]) -> Result<Results> {
    let (kind, how) = kind::find("simulation", method, &METHODS, |method| method.0.name)?;
    let done = kind.complete(values).and_then(|values| run(*how, process, &values));
    done.map_err(|error| error.within(format_args!("simulation \"{method}\"")))
}

fn run(method: Method, variables: &Variables, values: &[f64]) -> Result<Results> {
    let process = variables.only_process()?;
    let (count, steps) = (check::whole("count", values[0], 0, u32::MAX as usize)?, process.steps());
    let seed = check::whole("seed", values[1], 0, LARGEST_SEED)? as u64;
    let skip = check::whole("skip", values[2], 0, MOST_SKIPPED)?;
    let (mut realisations, mut results) = (array("the realisations", &[steps, count])?, Results::default());
    memory::room("a realisation", process.pulses() + 8 * steps, 8)?;
    let mut fill = |levels: &[f64], draw: &mut dyn FnMut(&mut FastStream, &mut [f64]) -> Result<()>| {
        for (k, x) in realisations.chunks_exact_mut(steps).enumerate() {
            interrupt::check()?;
            draw(&mut Stream::new(seed, (skip + k) as u64).fast(), x)?;
            x.iter_mut()
                .zip(levels)
                .zip(process.mean())
                .for_each(|((x, level), mean)| *x = *x * level + mean);
        }
        Ok::<(), Error>(())
    };
    results.push_vector("time", times(&process));
    let errors = match method {
        Method::Filter => {
            let mut u = vec![0.0; process.pulses()];
            fill(&vec![1.0; steps], &mut |stream, x| {
                stream.fill_normals(&mut u);
                x.copy_from_slice(&process.fluctuation(&u));
                Ok(())
            })?;
            [0.0; 2]
        }
        Method::InterpolatedFilter => {
            let motion = Motion::of(&process)?;
            let oscillators = Oscillators::new(motion);
            fill(&motion.levels(), &mut |stream, x| {
                oscillators.draw(stream, x);
                Ok(())
            })?;
            errors(motion, &oscillators.variances(), &mut results)
        }
        Method::Cosines | Method::Fft => {
            let motion = Motion::of(&process)?;
            let mut series = Series::new(motion, values[3], values[4], method == Method::Fft)?;
            fill(&motion.levels(), &mut |stream, x| series.draw(stream, x))?;
            results.push_scalar("terms", series.terms as f64);
            results.push_scalar("cutoff", series.terms as f64 * series.spacing);
            errors(motion, &series.variances(), &mut results)
        }
    };
    check::finite("a realisation", &realisations)?;
    results.push_array("realisations", &[steps, count], realisations);
    results.push_scalar("energy_error", errors[0]);
    results.push_scalar("peak_error", errors[1]);
    Ok(results)
}

/// Reports the variance of a method that gives the components these, and returns its energy and peak errors
/// (Barbato 2007, equations 7.39 and 7.40).
fn errors(motion: Motion, variances: &[f64], results: &mut Results) -> [f64; 2] {
    let (target, loss) = (motion.variance(|_| 1.0), motion.variance(|k| 1.0 - variances[k]));
    let peak = |values: &[f64]| values.iter().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
    results.push_vector("variance", motion.variance(|k| variances[k]));
    [
        loss.iter().sum::<f64>() / target.iter().sum::<f64>().max(f64::MIN_POSITIVE),
        peak(&loss) / peak(&target),
    ]
}
