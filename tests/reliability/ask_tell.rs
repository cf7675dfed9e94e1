//! The ask/tell pair, stopping and going on, and the history.

use fesra::ErrorKind::{Cancelled, OutOfOrder, WrongSize};
use fesra::{Analysis, Error, Variables};

use crate::formula::evaluate;
use crate::support::{assert_near, assert_refused, beta, form, run_where, solve, variables};

const G: &str = "x[0]*x[1] - x[2]";

fn three() -> Variables {
    variables(&[("lognormal", &[40.0, 5.0]), ("weibull", &[50.0, 2.5]), ("gumbel", &[1000.0, 200.0])])
}

/// The right values and gradients for the next batch, if there is one.
fn answers(analysis: &mut Analysis) -> Option<(Vec<f64>, Vec<f64>)> {
    let batch = analysis.ask().unwrap()?;
    let mut gradients = vec![0.0; if batch.wants_gradients() { 3 * batch.points().len() } else { 0 }];
    let mut columns = gradients.chunks_mut(3);
    Some((batch.points().map(|x| evaluate(G, x, columns.next())).collect(), gradients))
}

#[test]
fn ask_and_tell_give_the_same_bits_as_run_despite_wrong_calls() {
    for (differences, widest) in [(0.0, 1), (1.0, 3)] {
        let options = [("differences", differences)];
        let (mut analysis, mut sizes) = (form(&three(), &options), Vec::new());
        assert_refused(analysis.results(), OutOfOrder, "no results yet");
        assert_refused(analysis.tell(&[1.0], &[1.0; 3], &[]), OutOfOrder, "ask first");
        while let Some((values, gradients)) = answers(&mut analysis) {
            assert_eq!(answers(&mut analysis), Some((values.clone(), gradients.clone())));
            assert_refused(analysis.tell(&[1.0; 7], &gradients, &[]), WrongSize, "values has 7");
            assert_refused(analysis.tell(&values, &gradients, &[false; 7]), WrongSize, "failed has 7");
            assert_refused(analysis.set("starts", &[2.0]), OutOfOrder, "under way");
            assert!(analysis.results().unwrap().get("beta").is_err());
            analysis.tell(&values, &gradients, &[]).unwrap();
            assert_eq!(analysis.tell(&values, &gradients, &[]).unwrap_err().kind(), OutOfOrder);
            sizes.push(values.len());
        }
        let results = analysis.results().unwrap();
        assert_eq!(results, solve(&three(), G, &options));
        assert_eq!(results.scalar("evaluations"), Ok(sizes.iter().sum::<usize>() as f64));
        assert_eq!(sizes.iter().max(), Some(&widest));
    }
}

#[test]
fn a_cancelled_run_goes_on_from_another_thread() {
    let (mut analysis, mut calls) = (form(&three(), &[]), 0);
    let stopped = analysis.run_with(|x, g, gradient| {
        calls += 1;
        g[0] = evaluate(G, x, gradient);
        if calls == 3 { Err(Error::new(Cancelled, "enough")) } else { Ok(()) }
    });
    assert_refused(stopped, Cancelled, "enough");
    assert_eq!(analysis.results().unwrap().scalar("evaluations"), Ok(2.0));
    let finished = std::thread::spawn(move || run_where(&mut analysis, G, |_| false)).join().unwrap();
    assert_eq!(finished, Ok(solve(&three(), G, &[])));
}

#[test]
fn a_second_run_starts_anew_on_the_analysis_own_copy_of_the_variables() {
    let mut v = variables(&[("normal", &[0.0, 2.0])]);
    let mut analysis = form(&v, &[]);
    v.add("later", "normal", &[0.0, 1.0]).unwrap();
    for (g, expected) in [("6 - x[0]", 3.0), ("x[0] - 2", -1.0)] {
        assert_near(beta(&run_where(&mut analysis, g, |x| x.len() != 1).unwrap()), expected, 1e-12, g);
    }
}

#[test]
fn the_history_holds_the_hosts_own_values_from_the_origin_on() {
    let g = format!("-({G})");
    let results = solve(&three(), &g, &[]);
    let [points, values, distances] =
        ["standard_history", "g_history", "distance_history"].map(|name| results.get(name).unwrap());
    assert_eq!(results.shape("standard_history").unwrap(), [3, values.len()]);
    for (u, value) in points.chunks(3).zip(values) {
        assert_eq!(evaluate(&g, &three().to_physical(u).unwrap(), None), *value);
    }
    assert_eq!(distances[0], 0.0);
    assert_near(distances[values.len() - 1], -beta(&results), 1e-3, "last point");
}
