//! Compares an evaluator's gradient with differences of its own values.

use super::verdict::{Evidence, Slopes, Verdict};
use crate::base::error::fail;
use crate::base::options::Options;
use crate::base::{Field, Kind, Result, Results, check};
use crate::stochastic::probability::Variables;
use crate::stochastic::reliability::driver::answer::Answer;
use crate::stochastic::reliability::driver::host::Host;
use crate::stochastic::reliability::driver::method::{Method, Task, fields_with};

pub(crate) const METHOD: Method = Method {
    kind: Kind {
        name: "gradient_check",
        parameters: &[],
        options: &[
            Field::number("responses", 1.0),
            Field::plain("point"),
            Field::number("step", 1e-2),
            Field::number("steps", 5.0),
            Field::number("tolerance", 1e-5),
        ],
        results: fields_with![counts; "summary", "wrong", "kinks", "unclear", "verdict", "error", "gradient", "forward", "backward"],
    },
    prepare,
};

/// The variables that one batch moves, which bounds its memory.
const BATCH: usize = 64;
/// An entry is judged relative to itself, or to this share of its response's largest entry.
const FLOOR: f64 = 1e-3;

struct Check {
    variables: Variables,
    point: Vec<f64>,
    /// The standard deviations. Steps are multiples of them, and entries are compared after scaling by them.
    scales: Vec<f64>,
    steps: Vec<f64>,
    tolerance: f64,
}

fn prepare(options: &Options, variables: Variables, host: Host) -> Result<Task> {
    let (n, m) = (variables.len(), options.responses()?);
    host.needs(n * (512 * m + 16 * BATCH));
    let point = match options.array("point")? {
        [] => variables.to_physical(&vec![0.0; variables.standard_len()])?,
        given => check::length("point", given.len(), variables.len()).map(|()| given.to_vec())?,
    };
    let scale = |i: usize| {
        let choices = [variables.moments(i).map_or(0.0, |moments| moments.1), point[i].abs()];
        choices.into_iter().find(|scale| scale.is_normal()).unwrap_or(1.0)
    };
    let (scales, largest) = ((0..point.len()).map(scale).collect(), options.number_in("step", 1e-10, 10.0)?);
    let steps = (0..options.whole("steps", 2, 12)?).map(|k| largest / 10_f64.powi(k as i32)).collect();
    let check =
        Check { variables, point, scales, steps, tolerance: options.number_in("tolerance", 1e-12, 0.5)? };
    Ok(Box::pin(async move {
        host.report(check.report(&check.gather(&host).await?));
        Ok(())
    }))
}

impl Check {
    /// The evidence on each entry, response after response. A variable's steps end once all its entries agree.
    async fn gather(&self, host: &Host) -> Result<Vec<Evidence>> {
        let n = self.point.len();
        let at_point = |answers: Vec<Answer>| match answers.into_iter().next() {
            Some(Ok(response)) => Ok(response),
            failed => {
                let reason = failed.and_then(Answer::err).map(String::from).unwrap_or_default();
                fail!(HostFailed, "the host has no answer at the point ({reason}); choose another \"point\"")
            }
        };
        let gradient = at_point(host.evaluate(self.point.clone(), true).await)?.gradient;
        let centre = at_point(host.evaluate(self.point.clone(), false).await)?.values;
        let mut entries: Vec<Evidence> = gradient.iter().map(|&claimed| Evidence::new(claimed)).collect();
        let mut open: Vec<usize> = (0..n).collect();
        for step in &self.steps {
            let moved = |i: usize, side: f64| self.point[i] + side * step * self.scales[i];
            for batch in open.chunks(BATCH) {
                let mut points = self.point.repeat(2 * batch.len());
                for (k, &i) in batch.iter().enumerate() {
                    (points[2 * k * n + i], points[(2 * k + 1) * n + i]) = (moved(i, 1.0), moved(i, -1.0));
                }
                for (&i, answers) in batch.iter().zip(host.evaluate(points, false).await.chunks(2)) {
                    let [Ok(above), Ok(below)] = answers else { continue };
                    for (r, centre) in centre.iter().enumerate() {
                        entries[r * n + i].add(Slopes {
                            forward: (above.values[r] - centre) / (moved(i, 1.0) - self.point[i]),
                            backward: (below.values[r] - centre) / (moved(i, -1.0) - self.point[i]),
                        });
                    }
                }
            }
            let floors = self.floors(&entries);
            let agrees = |k: usize| entries[k].judge(floors[k], self.tolerance).verdict == Verdict::Agrees;
            open.retain(|&i| !(i..entries.len()).step_by(n).all(agrees));
        }
        Ok(entries)
    }

    /// For each entry, the size below which it counts as small. The gradient under test has no say in that.
    fn floors(&self, entries: &[Evidence]) -> Vec<f64> {
        let floors = |response: &[Evidence]| {
            let largest = response
                .iter()
                .zip(&self.scales)
                .map(|(entry, scale)| entry.size() * scale)
                .fold(0.0, f64::max);
            self.scales.iter().map(move |scale| FLOOR * largest / scale)
        };
        entries.chunks(self.point.len()).flat_map(floors).collect()
    }

    fn report(&self, entries: &[Evidence]) -> Results {
        let n = self.point.len();
        let findings: Vec<_> = entries
            .iter()
            .zip(self.floors(entries))
            .map(|(e, floor)| e.judge(floor, self.tolerance))
            .collect();
        let count = |verdict| findings.iter().filter(|finding| finding.verdict == verdict).count();
        let [agree, kinks, unclear, wrong] =
            [Verdict::Agrees, Verdict::Kink, Verdict::Unclear, Verdict::Wrong].map(count);
        let mut summary = format!(
            "of {} derivatives, {agree} agree, {kinks} lie on a kink, {unclear} are unclear and {wrong} are wrong",
            entries.len()
        );
        let worst = findings
            .iter()
            .enumerate()
            .max_by(|a, b| a.1.verdict.cmp(&b.1.verdict).then(a.1.error.total_cmp(&b.1.error)));
        if let Some((k, finding)) = worst.filter(|(_, finding)| finding.verdict != Verdict::Agrees) {
            let name =
                self.variables.name(k % n).map_or(format!("x[{}]", k % n), |name| format!("\"{name}\""));
            let Slopes { forward, backward } = finding.slopes;
            summary += &format!(
                "; the worst is response {} by {name}: the host gives {:.6e}, and differences {backward:.6e} backwards and {forward:.6e} forwards",
                k / n,
                entries[k].claimed,
            );
        }
        let (mut results, shape) = (Results::default(), [n, entries.len() / n]);
        results.push_text("summary", &summary);
        for (name, count) in [("wrong", wrong), ("kinks", kinks), ("unclear", unclear)] {
            results.push_scalar(name, count as f64);
        }
        results.push_array("verdict", &shape, findings.iter().map(|f| f64::from(f.verdict as u8)).collect());
        results.push_array("error", &shape, findings.iter().map(|f| f.error).collect());
        results.push_array("gradient", &shape, entries.iter().map(|entry| entry.claimed).collect());
        results.push_array("forward", &shape, findings.iter().map(|f| f.slopes.forward).collect());
        results.push_array("backward", &shape, findings.iter().map(|f| f.slopes.backward).collect());
        results
    }
}
