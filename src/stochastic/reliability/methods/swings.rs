//! What each variable does alone, with the others at their means: tornado and javelin diagrams
//! (Barbato 2007, chapter 10).

use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Kind, Result, Results, check, memory};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::answer::Response;
use crate::stochastic::reliability::driver::batch::BATCH_NUMBERS;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};

pub(crate) const METHOD: Method = Method {
    kind: Kind {
        name: "swings",
        parameters: &[],
        options: fields_with![threaded; "responses" = 1.0, "reanalysis" = 0.0, "points" = 19.0],
        results: fields_with![counts; "mean", "swing_sd", "swing_range", "javelin", "cdf", "pdf"],
    },
    prepare,
};

fn prepare(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (n, m, points) = (variables.len(), options.responses()?, options.whole("points", 3, 999)?);
    let reanalysis = options.whole("reanalysis", 0, 1)? == 1;

    memory::room("the swings", n, 16 * (4 + points))?;
    host.needs(n * (4 + points) * (64 * m + 16) + 24 * BATCH_NUMBERS.min(n * n * (4 + points)));
    let probabilities: Vec<f64> = (1..=points).map(|k| k as f64 / (points + 1) as f64).collect();
    // For each variable: the mean ± sd, the ends of its range, and its fractiles.
    let (mut means, mut levels) = (Vec::new(), Vec::new());
    for i in 0..n {
        let ((mean, sd), bounds) = (variables.moments(i)?, variables.support(i)?);
        let range = if check::all_finite(&bounds) {
            bounds
        } else {
            [variables.quantile(i, 0.1)?, variables.quantile(i, 0.9)?]
        };
        means.push(mean);
        levels.extend([mean - sd, mean + sd, range[0], range[1]]);
        levels.extend(probabilities.iter().map(|&p| variables.quantile(i, p)).collect::<Result<Vec<_>>>()?);
    }
    Ok(Box::pin(async move {
        let (each, mut found) = (4 + points, check::zeros("the swings", levels.len(), m)?);
        let Response { values, gradient } = match host.evaluate(means.clone(), !reanalysis).await.remove(0) {
            Ok(response) => response,
            Err(reason) => {
                fail!(HostFailed, "the host failed at the means ({reason}); make it converge there")
            }
        };
        for batch in (0..levels.len()).collect::<Vec<_>>().chunks((BATCH_NUMBERS / n.max(m)).max(1)) {
            let mut moved = means.repeat(if reanalysis { batch.len() } else { 0 });
            moved.chunks_mut(n).zip(batch).for_each(|(x, &k)| x[k / each] = levels[k]);
            let mut answers = host.evaluate(moved, false).await.into_iter();
            for &k in batch {
                let answer = answers.next();
                for r in 0..m {
                    found[k + levels.len() * r] = match &answer {
                        Some(answer) => answer.as_ref().map_or(f64::NAN, |response| response.values[r]),
                        None => values[r] + gradient[k / each + n * r] * (levels[k] - means[k / each]),
                    };
                }
            }
        }
        let (mut results, mut cdf, mut pdf) = (Results::default(), Vec::new(), Vec::new());
        for (column, curve) in found.chunks(each).map(|curve| &curve[4..]).enumerate() {
            let x = &levels[column % n * each + 4..][..points];
            // A response that turns, or stays level, is no one-to-one function of the variable.
            let rising = curve.is_sorted_by(|a, b| a < b);
            let known = if rising || curve.is_sorted_by(|a, b| a > b) { 1.0 } else { f64::NAN };
            for (k, p) in probabilities.iter().enumerate() {
                let (low, high) = (k.saturating_sub(1), (k + 1).min(points - 1));
                cdf.push(known * if rising { *p } else { 1.0 - p });
                pdf.push(
                    known
                        * variables.pdf(column % n, x[k])?
                        * ((x[high] - x[low]) / (curve[high] - curve[low])).abs(),
                );
            }
        }
        results.push_vector("mean", values);
        for (name, rows) in [("swing_sd", 0..2), ("swing_range", 2..4), ("javelin", 4..each)] {
            results.push_array(
                name,
                &[rows.len(), n, m],
                found.chunks(each).flat_map(|all| &all[rows.clone()]).copied().collect(),
            );
        }
        results.push_array("cdf", &[points, n, m], cdf);
        results.push_array("pdf", &[points, n, m], pdf);
        host.report(results);
        Ok(())
    }))
}
