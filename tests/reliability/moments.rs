//! FOSM by differences, its cross terms, and sampled distributions, against the 2010 paper and closed forms.

use fesra::{ErrorKind, Result, Results};

use crate::support::{assert_all_near, assert_near, assert_refused, run_where, standard, variables};
use crate::toolbox::analysis;

type Row = (f64, [f64; 3], [f64; 3], [f64; 3]);

/// Tables 1 and 2 of Barbato, Gu and Conte (2010), at base shears of 300, 450 and 600 kN. Each row has a variable's
/// coefficient of variation, its sensitivities times its mean and times its standard deviation over the mean
/// response, and its marginal shares of the variance in percent.
#[expect(clippy::approx_constant, reason = "the paper's 6.28 is a share, and not 2π")]
const TABLE: [Row; 10] = [
    (0.2, [-0.230, -0.313, -2.742], [-0.046, -0.063, -0.548], [6.01, 9.22, 36.21]),
    (0.2, [0.219, 0.284, 1.540], [0.044, 0.057, 0.308], [5.42, 7.44, 11.42]),
    (0.2, [0.0, 0.0, -0.006], [0.0, 0.0, -0.001], [0.0; 3]),
    (0.2, [0.0, 0.0, -0.003], [0.0, 0.0, -0.001], [0.0; 3]),
    (0.2, [-0.521, -0.605, -1.737], [-0.104, -0.121, -0.347], [30.74, 33.74, 14.53]),
    (0.2, [0.413, 0.305, -0.160], [0.083, 0.061, -0.032], [19.30, 8.56, 0.12]),
    (0.2, [0.0, -0.006, -1.142], [0.0, -0.001, -0.228], [0.0, 0.0, 6.28]),
    (0.106, [0.0, -0.063, -2.070], [0.0, -0.007, -0.219], [0.0, 0.10, 5.80]),
    (0.033, [-0.369, -0.417, -0.765], [-0.012, -0.014, -0.025], [0.42, 0.44, 0.08]),
    (0.2, [0.0, 0.0, -0.047], [0.0, 0.0, -0.010], [0.0, 0.0, 0.01]),
];

#[test]
fn the_published_sensitivities_give_the_published_shares_and_cross_term() {
    let means = [34.47, 0.005, 24.13, 0.02, 27.58, 0.002, 0.006, 307.46, 201e3, 0.02];
    let mut inputs = fesra::Variables::new();
    for (i, (mean, row)) in means.iter().zip(TABLE).enumerate() {
        inputs.add(&format!("x{i}"), "lognormal", &[*mean, row.0 * mean]).unwrap();
    }
    let strong = [(0, 2), (1, 3), (0, 4), (5, 6), (1, 5), (3, 6)].map(|pair| (pair, 0.8));
    for ((i, j), rho) in strong.into_iter().chain([(2, 4), (1, 6), (3, 5)].map(|pair| (pair, 0.64))) {
        inputs.correlate(i, j, rho).unwrap();
    }
    let mut fosm = analysis("fosm", &inputs, &[("responses", 3.0), ("differences", 2.0)]);
    // Products of powers, which have the published elasticities.
    let run = fosm.run_with(|x, responses, _| {
        for (j, response) in responses.iter_mut().enumerate() {
            *response = 0.07 * (0..10).map(|i| (x[i] / means[i]).powf(TABLE[i].1[j])).product::<f64>();
        }
        Ok(())
    });
    let results = run.and(fosm.results()).unwrap();
    let found = |name| results.get(name).unwrap();
    for (i, j) in (0..30).map(|k| (k % 10, k / 10)) {
        assert_near(found("mean_sensitivity")[i + 10 * j], TABLE[i].1[j], 1e-6, (i, j));
        assert_near(found("probabilistic_sensitivity")[i + 10 * j], TABLE[i].2[j], 6.1e-4, (i, j));
        // At 450 kN the published columns disagree: 0.313² / 0.605² is 0.268, and 9.22 / 33.74 is 0.273.
        let tolerance = if j == 1 { 0.6 } else { 0.06 };
        assert_near(100.0 * found("marginal_share")[i + 10 * j], TABLE[i].3[j], tolerance, (i, j));
    }
    assert_eq!((results.shape("pairs").unwrap(), &found("pairs")[2..4]), (&[2, 9][..], &[0.0, 4.0][..]));
    // The text gives 36.70% for the strengths of the core and the cover at 600 kN.
    assert_near(100.0 * found("pair_share")[1 + 18], 36.70, 0.03, "the cross term");
    assert_near(found("pair_over_mean")[1 + 18], 2.0 * 0.8 * 0.5484 * 0.3474, 1e-6, "over the squared mean");
    for j in 0..3 {
        let shares = found("pair_share")[9 * j..][..9].iter().chain(&found("marginal_share")[10 * j..][..10]);
        assert_near(shares.sum(), 1.0, 1e-9, "all shares");
    }
}

fn cubic(options: &[(&str, f64)], fails: fn(&[f64]) -> bool) -> Result<Results> {
    let inputs = variables(&[("normal", &[2.0, 0.5]), ("gumbel", &[3.0, 1.0])]);
    run_where(&mut analysis("fosm", &inputs, options), "x[0] * x[0] * x[0] + 5 * x[1]", fails)
}

#[test]
fn differences_give_the_derivative_with_small_steps_and_the_secant_over_one_deviation() {
    for (scheme, step, slope, runs) in
        [(1.0, 1e-6, 12.0, 3.0), (2.0, 1e-3, 12.0, 5.0), (2.0, 1.0, 12.25, 5.0), (1.0, 1.0, 15.25, 3.0)]
    {
        let results = cubic(&[("differences", scheme), ("difference_step", step)], |_| false).unwrap();
        assert_all_near(results.get("gradient").unwrap(), &[slope, 5.0], 1e-5, (scheme, step));
        assert_eq!(
            (results.scalar("evaluations"), results.scalar("gradient_evaluations")),
            (Ok(runs), Ok(0.0))
        );
    }
    let one_sided = cubic(&[("differences", 1.0)], |x| x[0] > 2.0).unwrap();
    assert_all_near(one_sided.get("gradient").unwrap(), &[12.0, 5.0], 4e-3, "from the other side");
    let collapsed = cubic(&[("differences", 2.0), ("difference_step", 1.0)], |x| x[0] < 1.6);
    assert_refused(collapsed, ErrorKind::HostFailed, "\"x0\"");
}

#[test]
fn differences_that_drown_in_a_hosts_few_digits_are_refused() {
    let printed = |digits: usize, step: f64| {
        let mut fosm = analysis("fosm", &standard(2), &[("differences", 2.0), ("difference_step", step)]);
        fosm.run_with(|x, r, _| {
            r[0] = format!("{:.digits$e}", 3.141_7 * (0.1 * x[0] + 0.07 * x[1]).exp()).parse().unwrap();
            Ok(())
        })?;
        fosm.results()?.scalar("sd")
    };
    for digits in [2, 3, 4] {
        assert_refused(printed(digits, 1e-3), ErrorKind::InvalidValue, "difference_step");
        assert_near(printed(digits, 1.0).unwrap(), 3.141_7 * 0.1_f64.hypot(0.07), 0.01, digits);
    }
    assert_near(printed(9, 1e-3).unwrap(), 3.141_7 * 0.1_f64.hypot(0.07), 1e-5, "ten digits");
}

#[test]
fn the_sampled_distribution_is_that_of_a_lognormal_response() {
    let mut moments =
        analysis("sampled_moments", &standard(1), &[("samples", 4000.0), ("latin_hypercube", 4000.0)]);
    let run = |moments: &mut fesra::Analysis| run_where(moments, "exp(x[0])", |_| false).unwrap();
    let by_default = run(&mut moments);
    assert_near(by_default.get("quantiles").unwrap()[18], 1.644_853_627_f64.exp(), 0.02, "95%");
    assert_eq!(by_default.shape("values").unwrap(), [1, 4000]);
    moments.set("probabilities", &[0.0, 0.5, 1.0]).and(moments.set("levels", &[1.0, 1_f64.exp()])).unwrap();
    let results = run(&mut moments);
    let expected = [results.scalar("minimum").unwrap(), 1.0, results.scalar("maximum").unwrap()];
    assert_all_near(results.get("quantiles").unwrap(), &expected, 1e-3, "quantiles");
    assert_all_near(results.get("cdf").unwrap(), &[0.5, 0.841_345], 3e-4, "cdf");
    assert_refused(moments.set("probabilities", &[1.5]), ErrorKind::InvalidValue, "from 0 to 1");
}
