//! Runs with no answer: their causes, their share of pf, and what is kept of them.

use fesra::{Error, ErrorKind, Model, Part, Results};

use crate::calibration;
use crate::support::{assert_all_near, assert_near, run_where, standard, variables};
use crate::toolbox::{analysis, assert_within_error};

/// Φ(−1) and Φ(−2).
const TAILS: [f64; 2] = [0.158_655_253_931_457, 0.022_750_131_948_179_2];

fn note(results: &Results) -> &str {
    results.text("note").unwrap().unwrap()
}

fn counts(results: &Results) -> [f64; 3] {
    ["invalid_samples", "unconverged_samples", "failed_samples"].map(|name| results.scalar(name).unwrap())
}

#[test]
fn runs_lost_all_over_the_space_leave_the_error_honest_for_100_seeds() {
    let problems = calibration::problems();
    let lossy = problems.iter().find(|problem| problem.name.ends_with("left out")).unwrap();
    let score = lossy.score("importance_sampling", 100, &[]).unwrap();
    assert!(score.within >= 95, "{score:?}");
}

#[test]
fn causes_are_counted_apart_by_callback_and_by_tell() {
    let cause = |x: &[f64]| match x[1] {
        ..-2.0 => Some(ErrorKind::InvalidValue),
        2.0.. if x[0] < 0.0 => Some(ErrorKind::Singular),
        2.0.. => Some(ErrorKind::HostFailed),
        _ => None,
    };
    let exact = 1.0 - (1.0 - TAILS[0]) * (1.0 - 2.0 * TAILS[1]);
    for method in ["monte_carlo", "importance_sampling", "subset"] {
        let (mut sampling, mut seen) = (analysis(method, &standard(2), &[("target_cov", 0.02)]), [0.0; 3]);
        let run = sampling.run_with(|x, g, gradient| {
            if let Some(kind) = cause(x) {
                seen[0] += f64::from(kind == ErrorKind::InvalidValue);
                seen[1] += f64::from(kind == ErrorKind::Singular);
                seen[2] += 1.0;
                return Err(Error::new(kind, "no answer"));
            }
            g[0] = 1.0 - x[0];
            gradient.into_iter().for_each(|gradient| gradient[0] = -1.0);
            Ok(())
        });
        let results = run.and(sampling.results()).unwrap();
        assert_within_error(&results, exact, method);
        assert_near(results.scalar("no_answer_share").unwrap(), 2.0 * TAILS[1] / exact, 0.04, method);
        // The runs of the search and of the scouts are no samples.
        assert!(counts(&results) == seen || method == "importance_sampling");
        assert!(
            ["invalid parameter", "no equilibrium", "no cause"]
                .iter()
                .all(|words| note(&results).contains(words))
        );

        sampling.reset().unwrap();
        while let Some(batch) = sampling.ask().unwrap() {
            let (values, errors): (Vec<_>, Vec<_>) = batch.points().map(|x| (1.0 - x[0], cause(x))).collect();
            sampling.tell_errors(&values, &[-1.0, 0.0].repeat(values.len()), &errors).unwrap();
        }
        assert_eq!(sampling.results().unwrap(), results);
    }
}

#[test]
fn the_note_appears_from_a_tenth_of_pf_whether_such_runs_count_or_not() {
    for method in ["monte_carlo", "importance_sampling", "subset"] {
        // The host fails with probability 0.0062 or 0.067, beside a pf of 0.16.
        for (counted, edge, words) in
            [(1.0, 2.5, ""), (0.0, 2.5, ""), (1.0, 1.5, "% of pf"), (0.0, 1.5, "left out")]
        {
            let mut sampling =
                analysis(method, &standard(2), &[("count_failed_runs", counted), ("target_cov", 0.02)]);
            let results = run_where(&mut sampling, "1 - x[0]", |x| x[1] > edge).unwrap();
            let note = note(&results);
            assert!(note.contains(words) && note.is_empty() == words.is_empty(), "{method} {edge}: {note}");
        }
    }
}

#[test]
fn a_history_counts_up_to_the_step_where_it_failed() {
    let (mut moments, mut runs) =
        (analysis("sampled_moments", &standard(2), &[("responses", 4.0)]), Vec::new());
    let run = moments.run_with(|x, values, _| {
        let reached = if x[0] > 1.0 {
            1
        } else if x[0] > 0.0 {
            2
        } else {
            3
        };
        values[..reached].copy_from_slice(&[1e6 + x[0], x[0] + x[1], x[0] * x[1]][..reached]);
        runs.push(values.to_vec());
        Err(Error::new(ErrorKind::NotConverged, "collapse"))
    });
    let results = run.and(moments.results()).unwrap();
    for (i, j) in (0..9).map(|k| (k % 3, k / 3)) {
        let both: Vec<_> = runs.iter().filter(|run| !run[i.max(j)].is_nan()).collect();
        let mean = |k: usize| both.iter().map(|run| run[k]).sum::<f64>() / both.len() as f64;
        let means = [mean(i), mean(j)];
        let products = both.iter().map(|run| (run[i] - means[0]) * (run[j] - means[1])).sum::<f64>();
        let found = results.get("covariance").unwrap()[i + 4 * j];
        assert_near(found, products / (both.len() - 1) as f64, 1e-8, (i, j));
        assert_near(results.get("mean").unwrap()[i.max(j)], mean(i.max(j)), 1e-7, "mean");
        assert_eq!(results.get("response_samples").unwrap()[i.max(j)], both.len() as f64);
    }
    assert!(results.get("mean").unwrap()[3].is_nan() && results.get("sd").unwrap()[3].is_nan());
    assert!(counts(&results) == [0.0, 1000.0, 1000.0] && note(&results).contains("100% of the runs"));
}

#[test]
fn a_model_tells_an_invalid_parameter_from_a_collapse_and_keeps_the_steps_before_it() {
    // A bar of unit area and length, with no hardening, under the loads 1, 2 and 3.
    let mut model = Model::new(1, "").unwrap();
    let ends = [0.0, 1.0].map(|x| model.add_node(&[x], 1).unwrap());
    model.add_constraint("fixed", &ends[..1], &[0]).unwrap();
    let steel = Part::material("bilinear", &[100.0, 4.0, 0.0]).unwrap();
    model.add_element("truss_1d", &ends, &[1.0], &[&steel], "").unwrap();
    let load = model.add_load("linear", &[]).unwrap();
    model.add_nodal_load(load, ends[1], &[1.0]).unwrap();
    model.add_stage("load_control", 4, &[1.0], "").unwrap();
    model.add_response("node[1].displacement[0]", &[]).unwrap();
    model.set_recorded_steps(&[1, 2, 3]).unwrap();
    model.add_variable("fy").and(model.add_variable("E")).unwrap();

    let inputs = variables(&[("normal", &[2.0, 1.0]), ("normal", &[100.0, 1e-6])]);
    let options = [("responses", 3.0), ("samples", 400.0), ("latin_hypercube", 400.0)];
    let mut moments = analysis("sampled_moments", &inputs, &options);
    let results = moments.run(&mut model).and(moments.results()).unwrap();
    let survivors = [1.0 - TAILS[0], 0.5, TAILS[0]].map(|share| 400.0 * share);
    assert_all_near(results.get("response_samples").unwrap(), &survivors, 1.0, "survivors");
    assert_all_near(results.get("mean").unwrap(), &[0.01, 0.02, 0.03], 1e-8, "elastic");
    let failed = 400.0 - survivors[2];
    assert_all_near(&counts(&results), &[400.0 * TAILS[1], failed - 400.0 * TAILS[1], failed], 2.0, "causes");

    let inputs = variables(&[("normal", &[3.5, 1.0]), ("normal", &[100.0, 10.0])]);
    let mut fosm = analysis("fosm", &inputs, &[("responses", 3.0)]);
    let results = fosm.run(&mut model).and(fosm.results()).unwrap();
    assert_all_near(results.get("sd").unwrap(), &[0.001, 0.002, 0.003], 1e-12, "first order");
}
