//! SORM, sampling, systems and moments, against reference answers and closed forms.

use fesra::{Analysis, Error, ErrorKind, Result, Results, Variables};
use serde_json::Value;

use crate::common::{data, numbers};
use crate::formula;
use crate::problems::{problems, variables_of};
use crate::support::{assert_all_near, assert_near, assert_refused, number, run_where, standard, variables};

const ALL: [&str; 4] = ["smooth", "kinked", "multiple", "system"];

pub fn analysis(method: &str, variables: &Variables, options: &[(&str, f64)]) -> Analysis {
    let mut analysis = Analysis::new(method, variables).unwrap();
    options.iter().for_each(|(name, value)| analysis.set(name, &[*value]).unwrap());
    analysis
}

fn run(method: &str, problem: &Value, options: &[(&str, f64)]) -> Result<Results> {
    run_where(&mut analysis(method, &variables_of(problem), options), problem["g"].as_str().unwrap(), |_| {
        false
    })
}

fn estimate(results: &Results) -> (f64, f64) {
    (results.scalar("pf").unwrap(), results.scalar("cov").unwrap())
}

#[track_caller]
pub fn assert_within_error(results: &Results, exact: f64, what: impl std::fmt::Debug) {
    let (pf, cov) = estimate(results);
    assert_near(pf, exact, 4.0 * cov * pf, what);
}

pub fn quadric_formula(file: &Value) -> String {
    let (q, l) = (&file["inputs"]["Q"], numbers(&file["inputs"]["L"]));
    let terms = (0..9).map(|k| format!("({}) * x[{}] * x[{}]", q[k / 3][k % 3], k / 3, k % 3));
    let terms: Vec<String> = terms.chain((0..3).map(|i| format!("({}) * x[{i}]", l[i]))).collect();
    format!("{} + {}", file["inputs"]["c"], terms.join(" + "))
}

/// SORM on β − u₀ + ½ Σ κ u², and the gradients that it took.
fn paraboloid(beta: f64, curvatures: &[f64], wanted: f64) -> Results {
    let mut sorm = analysis("sorm", &standard(1 + curvatures.len()), &[("curvatures", wanted)]);
    let run = sorm.run_with(|u, g, gradient| {
        g[0] = beta - u[0] + curvatures.iter().zip(&u[1..]).map(|(k, u)| 0.5 * k * u * u).sum::<f64>();
        let slopes = [-1.0].into_iter().chain(curvatures.iter().zip(&u[1..]).map(|(k, u)| k * u));
        gradient.into_iter().flatten().zip(slopes).for_each(|(out, slope)| *out = slope);
        Ok(())
    });
    run.and(sorm.results()).unwrap()
}

#[test]
fn form_lists_every_design_point_nearest_first() {
    for problem in problems(&["multiple", "system"])
        .iter()
        .filter(|p| ["rp28", "rp75", "four_branch"].iter().any(|name| p["name"] == *name))
    {
        let expected: Vec<f64> = problem["expected"]["design_points"]
            .as_array()
            .unwrap()
            .iter()
            .map(|p| number(&p["beta"]))
            .collect();
        let results = run("form", problem, &[("starts", 16.0)]).unwrap();
        assert_all_near(results.get("betas").unwrap(), &expected, 1e-3, &problem["name"]);
    }
}

#[test]
fn sorm_matches_the_references_and_refuses_where_it_is_undefined() {
    for problem in problems(&["smooth", "kinked"]) {
        let results = run("sorm", &problem, &[]);
        for name in ["pf_breitung", "pf_hohenbichler"] {
            let found = results.clone().and_then(|results| results.scalar(name));
            match problem["expected"][name].as_f64() {
                Some(pf) => assert_near(found.unwrap(), pf, 0.01 * pf, (&problem["name"], name)),
                None => assert!(found.is_err(), "{} {name}", problem["name"]),
            }
        }
    }
    assert_refused(run("sorm", &problems(&["kinked"])[0], &[]), ErrorKind::Singular, "kink");
}

#[test]
fn sorm_gives_the_recomputed_values_of_barbato() {
    let (table, quadric) =
        (data("papers/sorm_from_curvatures.json"), data("papers/analytical_limit_state.json"));
    let g = quadric_formula(&quadric);
    let found =
        run_where(&mut analysis("sorm", &standard(3), &[("tolerance", 1e-6)]), &g, |_| false).unwrap();
    assert_all_near(
        found.get("curvatures").unwrap(),
        &[0, 1].map(|i| number(&quadric["curvatures"][i]["recomputed"])),
        1e-5,
        "curvatures",
    );
    for (results, file) in
        [(found, &quadric), (paraboloid(2.048, &numbers(&table["inputs"]["curvatures"]), 0.0), &table)]
    {
        for (name, key) in [
            ("pf_form", "pf_form"),
            ("pf_breitung", "pf_sorm_breitung"),
            ("pf_hohenbichler", "pf_sorm_hohenbichler_rackwitz"),
        ] {
            assert_near(results.scalar(name).unwrap(), number(&file[key]["recomputed"]), 1e-6, name);
        }
    }
    let sampled =
        run_where(&mut analysis("importance_sampling", &standard(3), &[("target_cov", 0.01)]), &g, |_| false);
    assert_within_error(
        &sampled.unwrap(),
        number(&quadric["pf_exact_against_monte_carlo"]["recomputed"]),
        "quadric",
    );
}

#[test]
fn five_curvatures_in_600_dimensions_take_at_most_60_gradients() {
    let curvatures: Vec<f64> =
        (1..600).map(|i| f64::from(i).powf(-0.7) * if i % 3 == 0 { -0.2 } else { 0.2 }).collect();
    let results = paraboloid(3.0, &curvatures, 5.0);
    assert_all_near(results.get("curvatures").unwrap(), &curvatures[..5], 1e-7, "curvatures");
    assert!(results.scalar("gradient_evaluations").unwrap() <= 60.0);
}

#[test]
fn sampling_finds_the_true_probability_of_every_problem() {
    for problem in problems(&ALL) {
        let method = if problem["kind"] == "smooth" { "importance_sampling" } else { "subset" };
        let results = run(method, &problem, &[("target_cov", 0.05), ("max_samples", 4e5)]).unwrap();
        let (exact, (pf, cov)) = (number(&problem["expected"]["pf"]["value"]), estimate(&results));
        println!(
            "{}: {:.2} standard errors, cov {cov:.3}, {:?} samples",
            problem["name"],
            (pf - exact) / (cov * pf),
            results.scalar("samples")
        );
        assert_within_error(&results, exact, &problem["name"]);
        assert!(
            results.scalar("samples").unwrap() <= 4e5
                && results.scalar("reached_target") == Ok(f64::from(cov <= 0.05))
        );
    }
}

#[test]
fn the_scatter_over_seeds_matches_the_reported_error() {
    for (method, beta, target) in
        [("monte_carlo", 2.0, 0.1), ("importance_sampling", 4.0, 0.05), ("subset", 3.5, 0.1)]
    {
        let seeded = |seed| {
            let mut analysis =
                analysis(method, &standard(2), &[("seed", f64::from(seed)), ("target_cov", target)]);
            let run = analysis.run_with(|u, g, gradient| {
                g[0] = beta - u[0] + 0.1 * u[1] * u[1];
                gradient.into_iter().for_each(|gradient| gradient.copy_from_slice(&[-1.0, 0.2 * u[1]]));
                Ok(())
            });
            estimate(&run.and(analysis.results()).unwrap())
        };
        let runs: Vec<(f64, f64)> = (0..100).map(seeded).collect();
        let (mean, reported) =
            runs.iter().fold((0.0, 0.0), |sum, run| (sum.0 + run.0 / 100.0, sum.1 + run.1 / 100.0));
        let scatter = (runs.iter().map(|run| (run.0 / mean - 1.0).powi(2)).sum::<f64>() / 99.0).sqrt();
        println!("{method}: scatter {scatter:.4}, reported {reported:.4}");
        assert_near(scatter / reported, 1.0, 0.3, method);
        assert_eq!(seeded(7), runs[7]);
    }
}

#[test]
fn no_failure_gives_a_bound_and_failed_runs_count_as_the_user_says() {
    for method in ["monte_carlo", "subset"] {
        let mut rare = analysis(method, &standard(1), &[("max_samples", 3000.0)]);
        assert_refused(
            run_where(&mut rare, "9 - x[0]", |_| false),
            ErrorKind::NotConverged,
            "pf_upper_bound",
        );
        let results = rare.results().unwrap();
        assert!(results.scalar("pf").is_err() && results.scalar("pf_upper_bound").unwrap() < 0.01);
        assert_refused(run_where(&mut rare, "9 - x[0]", |_| true), ErrorKind::HostFailed, "all");
        assert_refused(rare.set("max_samples", &[1.0]), ErrorKind::InvalidValue, "max_samples");
    }
    // Failure has probability Φ(−1); the host fails where another variable is above 1.
    let p = 0.158_655_253_931_457;
    for method in ["monte_carlo", "importance_sampling", "subset"] {
        for (counted, exact) in [(1.0, 2.0 * p - p * p), (0.0, p)] {
            let mut sampling =
                analysis(method, &standard(2), &[("count_failed_runs", counted), ("target_cov", 0.02)]);
            let results = run_where(&mut sampling, "1 - x[0]", |x| x[1] > 1.0).unwrap();
            assert_within_error(&results, exact, (method, counted));
            assert!(
                results.scalar("conditional") == Ok(1.0 - counted)
                    && results.scalar("failed_samples").unwrap() > 0.0
            );
        }
    }
    assert!(
        run_where(&mut analysis("importance_sampling", &standard(1), &[]), "1 + x[0] * x[0]", |_| false)
            .is_err()
    );
}

#[test]
fn a_cancelled_run_has_its_estimate_so_far_and_goes_on_to_the_same_bits() {
    let [mut whole, mut broken] =
        [(); 2].map(|()| analysis("monte_carlo", &standard(1), &[("latin_hypercube", 64.0)]));
    let (expected, mut calls) = (estimate(&run_where(&mut whole, "2 - x[0]", |_| false).unwrap()), 0);
    let stopped = broken.run_with(|x, g, _| {
        (g[0], calls) = (2.0 - x[0], calls + 1);
        if calls == 2050 { Err(Error::new(ErrorKind::Cancelled, "enough")) } else { Ok(()) }
    });
    assert!(stopped.is_err() && estimate(&broken.results().unwrap()).1 > expected.1);
    assert_eq!(estimate(&run_where(&mut broken, "2 - x[0]", |_| false).unwrap()), expected);
}

#[test]
fn systems_of_planes_match_their_closed_forms() {
    let components = ["2 - x[0]", "2 - x[1]", "2 + x[0]", "3 - 2 * x[2]"];
    let (p, q) = (0.022_750_131_948_179_2, 0.066_807_201_268_858_1);
    let cases: [(&[f64], f64); 3] = [
        (&[], 1.0 - (1.0 - 2.0 * p) * (1.0 - p) * (1.0 - q)),
        (&[1.0, 1.0, 0.0, 0.0], p * p),
        (&[1.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 0.0], q * (2.0 * p - p * p)),
    ];
    for ((cut_sets, exact), method) in
        cases.into_iter().flat_map(|case| ["system", "subset", "monte_carlo"].map(|method| (case, method)))
    {
        let mut system = analysis(method, &standard(3), &[("responses", 4.0)]);
        assert_refused(system.set("cut_sets", &[1.0; 5]), ErrorKind::OutOfRange, "missing");
        assert!(cut_sets.is_empty() || system.set("cut_sets", cut_sets).is_ok());
        let run = system.run_with(|x, g, mut gradient| {
            for (i, component) in components.iter().enumerate() {
                g[i] = formula::evaluate(component, x, gradient.as_mut().map(|all| &mut all[3 * i..][..3]));
            }
            Ok(())
        });
        let results = run.and(system.results()).unwrap();
        match method {
            "system" => assert_near(results.scalar("pf").unwrap(), exact, 2e-3 * exact, cut_sets),
            _ => assert_within_error(&results, exact, (method, cut_sets)),
        }
    }
}

#[test]
fn moments_of_linear_responses_are_exact_to_first_order_and_near_by_sampling() {
    let mut inputs = variables(&[("lognormal", &[10.0, 2.0]), ("gumbel", &[4.0, 1.0])]);
    inputs.correlate(0, 1, 0.5).unwrap();
    let moments = |method, options: &[(&str, f64)]| {
        let mut analysis = analysis(method, &inputs, &[&[("responses", 2.0)], options].concat());
        let run = analysis.run_with(|x, r, gradient| {
            r.copy_from_slice(&[x[0] - 3.0 * x[1], x[1]]);
            gradient.into_iter().for_each(|gradient| gradient.copy_from_slice(&[1.0, -3.0, 0.0, 1.0]));
            Ok(())
        });
        run.and(analysis.results()).unwrap()
    };
    let (fosm, sampled) =
        (moments("fosm", &[]), moments("sampled_moments", &[("samples", 2e4), ("latin_hypercube", 2e4)]));
    for (name, exact, sampling_error) in
        [("mean", &[-2.0, 4.0][..], 0.01), ("covariance", &[7.0, -2.0, -2.0, 1.0], 0.3)]
    {
        assert_all_near(fosm.get(name).unwrap(), exact, 1e-12, name);
        assert_all_near(sampled.get(name).unwrap(), exact, sampling_error, name);
    }
    assert_all_near(
        fosm.get("marginal_share").unwrap(),
        &[4.0 / 7.0, 9.0 / 7.0, 0.0, 1.0],
        1e-12,
        "marginal",
    );
    assert_all_near(fosm.get("cross_share").unwrap(), &[-3.0 / 7.0, -3.0 / 7.0, 0.0, 0.0], 1e-12, "cross");
    assert_all_near(fosm.get("mean_sensitivity").unwrap(), &[-5.0, 6.0, 0.0, 1.0], 1e-12, "sensitivity");
    assert_near(fosm.get("variable_correlation").unwrap()[2], 0.5, 1e-12, "correlation");
}

#[test]
fn swings_by_gradient_and_by_reanalysis_match_their_closed_forms() {
    let inputs = variables(&[("normal", &[2.0, 0.5]), ("beta", &[3.0, 1.0, 0.0, 10.0])]);
    let swings = |reanalysis| {
        run_where(
            &mut analysis("swings", &inputs, &[("reanalysis", reanalysis)]),
            "x[1] * x[1] - 4 * x[0]",
            |_| false,
        )
        .unwrap()
    };
    let (linear, exact, fractile) = (swings(0.0), swings(1.0), 2.0 * 1.281_551_565_544_6);
    assert_all_near(linear.get("swing_sd").unwrap(), &[3.0, -1.0, -5.0, 7.0], 1e-12, "linear");
    assert_all_near(
        exact.get("swing_range").unwrap(),
        &[1.0 + fractile, 1.0 - fractile, -8.0, 92.0],
        1e-12,
        "exact",
    );
    assert_all_near(
        &[exact.get("cdf").unwrap()[0], exact.get("pdf").unwrap()[9]],
        &[0.95, 0.199_471_140_200_716],
        1e-12,
        "javelin",
    );
}
