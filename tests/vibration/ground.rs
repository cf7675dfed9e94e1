//! The ground motion of Conte and Peng: its statistics, its realisations, and its use in the analyses.

use std::array::from_fn;
use std::f64::consts::PI;

use fesra::ErrorKind::{InvalidValue, TooLarge, UnknownName, WrongSize};
use fesra::{Analysis, Part, Results, Variables, process_statistic, simulate, statistic};
use nalgebra::Complex;

use crate::common::{data, gap, largest};
use crate::exact::monte_carlo::{self, Sample};
use crate::exact::oracle::amplitude;
use crate::exact::structures::{QUAKE, Structure, quake};
use crate::host::Host;
use crate::support::{assert_close, assert_refused, column, dot, modified, process, solve, telm};

const METHODS: [&str; 4] = ["filter", "interpolated_filter", "cosines", "fft"];
const DT: f64 = 0.02;

/// The covariance of the ordinates i and j, where a component's autocorrelation is `own(component, lag)`.
fn covariance(i: usize, j: usize, own: impl Fn(&[f64; 6], f64) -> f64) -> f64 {
    let [t, s] = [i, j].map(|step| (step + 1) as f64 * DT);
    QUAKE
        .iter()
        .map(|component| amplitude(component, t) * amplitude(component, s) * own(component, (t - s).abs()))
        .sum()
}

/// Barbato (2007), equation 7.3.
fn autocorrelation(&[.., nu, eta]: &[f64; 6], lag: f64) -> f64 {
    (-nu * lag).exp() * (eta * lag).cos()
}

/// Equation 7.4.
fn density(&[.., nu, eta]: &[f64; 6], omega: f64) -> f64 {
    [eta, -eta].iter().map(|centre| nu / (2.0 * PI) / (nu * nu + (omega - centre).powi(2))).sum()
}

fn drawn(method: &str, ground: &Variables, values: &[f64]) -> Vec<f64> {
    simulate(method, ground, values).unwrap().get("realisations").unwrap().to_vec()
}

#[test]
fn the_filters_of_table_7_1_are_reproduced() {
    let table = data("papers/ground_motion_filters.json");
    let rows: Vec<_> = table["earthquakes"]
        .as_object()
        .unwrap()
        .values()
        .flat_map(|rows| rows.as_array().unwrap())
        .collect();
    let each = |name: &str| Vec::from_iter(rows.iter().map(|row| row[name].as_f64().unwrap()));
    let components =
        each("nu").into_iter().zip(each("eta")).flat_map(|(nu, eta)| [1.0, 1.0, 1.0, 0.0, nu, eta]);
    let ground = process("conte_peng", &Vec::from_iter([10.0, DT].into_iter().chain(components)));
    let found = process_statistic("filters", &ground, &[]).unwrap();
    assert_eq!(rows.len(), 47);
    for (name, theirs) in [("omega", "omega0"), ("zeta", "zeta"), ("inverse_gamma", "inverse_gamma")] {
        assert!(gap(found.get(name).unwrap(), &each(theirs), 0.0) < 1e-9, "{name}");
    }
}

#[test]
fn the_map_from_standard_space_has_the_models_exact_covariance() {
    let ground = quake(60, DT);
    let origin = vec![0.0; ground.standard_len()];
    for j in [0, 25, 59] {
        let unit = Vec::from_iter((0..60).map(|i| f64::from(i == j)));
        let found = ground.to_physical(&ground.gradient_to_standard(&origin, &unit).unwrap()).unwrap();
        assert!(
            gap(&found, &Vec::from_iter((0..60).map(|i| covariance(i, j, autocorrelation))), 0.0) < 1e-13
        );
    }
}

#[test]
fn the_mean_square_and_the_spectrum_match_their_equations() {
    let (ground, omegas) = (modified(quake(60, DT), "envelope", &[2.0]), [0.0, 14.0, -32.0, 500.0]);
    let squares = process_statistic("mean_square", &ground, &[]).unwrap();
    let spectrum = process_statistic("spectrum", &ground, &omegas).unwrap();
    for step in 0..60 {
        assert_close(
            squares.get("mean_square").unwrap()[step],
            4.0 * covariance(step, step, |_, _| 1.0),
            1e-13,
        );
        let expected =
            omegas.map(|omega| 4.0 * covariance(step, step, |component, _| density(component, omega)));
        assert!(gap(column(&spectrum, "spectrum", step), &expected, 0.0) < 1e-13);
    }
    for zeta in [0.6, 1.0, 3.0] {
        let found =
            process_statistic("spectrum", &process("kanai_tajimi", &[1.0, DT, 0.3, 15.0, zeta]), &[15.0])
                .unwrap();
        assert_close(found.scalar("spectrum").unwrap(), 0.3 * (1.0 + 0.25 / (zeta * zeta)), 1e-8);
    }
}

/// The density at the time steps of the thesis's two oscillators, whose noises are linear between the steps.
fn interpolated_density(&[.., nu, eta]: &[f64; 6], omega: f64) -> f64 {
    let (natural, kept) =
        (nu.hypot(eta), |omega: f64| ((0.5 * omega * DT).sin() / (0.5 * omega * DT)).powi(2));
    let aliases = (-1000..=1000).map(|m| omega + f64::from(m) * 2.0 * PI / DT);
    let gain = |w: f64| kept(w) / Complex::new(natural * natural - w * w, 2.0 * nu * w);
    let [x, v] = aliases.fold([Complex::from(0.0); 2], |[x, v]: [Complex<f64>; 2], w| {
        [x + gain(w) * natural, v + gain(w) * w]
    });
    nu / PI * (x.norm_sqr() + v.norm_sqr()) / kept(natural).powi(2)
}

/// The autocorrelation that a method gives a component at lags of 0 to 29 steps, from the density that it leaves.
fn truncated(method: &str, found: &Results, component: &[f64; 6]) -> [f64; 30] {
    let lines: Vec<[f64; 2]> = match method {
        "filter" => return from_fn(|lag| autocorrelation(component, lag as f64 * DT)),
        "interpolated_filter" => {
            let omegas = (0..400).map(|n| (f64::from(n) + 0.5) * PI / (400.0 * DT));
            omegas.map(|omega| [omega, PI / (400.0 * DT) * interpolated_density(component, omega)]).collect()
        }
        _ => {
            let [terms, cutoff] = ["terms", "cutoff"].map(|name| found.scalar(name).unwrap());
            let omegas = (1..terms as usize).map(|n| n as f64 * cutoff / terms);
            omegas.map(|omega| [omega, cutoff / terms * density(component, omega)]).collect()
        }
    };
    from_fn(|lag| lines.iter().map(|[omega, power]| 2.0 * power * (omega * lag as f64 * DT).cos()).sum())
}

#[test]
fn ten_thousand_realisations_have_the_models_mean_square_and_autocorrelation() {
    let ground = quake(100, DT);
    for method in METHODS {
        let values = &[1e4, 3.0, 0.0, 256.0][..if method.contains("filter") { 3 } else { 4 }];
        let found = simulate(method, &ground, values).unwrap();
        let tables = QUAKE.map(|component| truncated(method, &found, &component));
        let (x, own) = (found.get("realisations").unwrap(), |i, j| {
            covariance(i, j, |c, lag| tables[usize::from(*c == QUAKE[1])][(lag / DT).round() as usize])
        });
        let [model, stated] = [
            Vec::from_iter((0..100).map(|i| covariance(i, i, autocorrelation))),
            (0..100).map(|i| own(i, i)).collect(),
        ];
        let lost = Vec::from_iter(model.iter().zip(&stated).map(|(model, stated)| model - stated));
        let errors = ["energy_error", "peak_error"].map(|name| found.scalar(name).unwrap());
        let expected =
            [lost.iter().sum::<f64>() / model.iter().sum::<f64>(), largest(&lost) / largest(&model)];
        assert!(gap(&errors, &expected, 1.0) < 1e-8, "{method}");
        assert!(method == "filter" || gap(found.get("variance").unwrap(), &stated, 0.0) < 1e-8);

        let mut scores = Vec::new();
        for (i, j) in (0..100)
            .map(|i| (i, i))
            .chain([0, 30, 70].into_iter().flat_map(|i| (1..30).map(move |lag| (i, i + lag))))
        {
            let (sampled, expected) = (x.chunks(100).map(|x| x[i] * x[j]).sum::<f64>() / 1e4, own(i, j));
            scores.push((sampled - expected) / ((stated[i] * stated[j] + expected * expected) / 1e4).sqrt());
            assert!(
                (expected - covariance(i, j, autocorrelation)).abs()
                    <= 1.5 * errors[1] * largest(&model) + 1e-12
            );
        }
        println!(
            "{method}: errors {errors:.4?}; within {:.1} standard errors at {} points",
            largest(&scores),
            scores.len()
        );
        assert!(largest(&scores) < 4.0);
    }
}

#[test]
fn a_realisation_depends_on_its_seed_and_place_alone() {
    let ground = modified(quake(70, DT), "mean", &[0.5]);
    for method in METHODS {
        let all = drawn(method, &ground, &[5.0, 9.0]);
        assert_eq!(
            all,
            [drawn(method, &ground, &[2.0, 9.0]), drawn(method, &ground, &[3.0, 9.0, 2.0])].concat()
        );
        assert_ne!(all[..70], drawn(method, &ground, &[1.0, 10.0]));
    }
    for values in [&[2.0, 1.0][..], &[2.0, 1.0, 0.0, 35.0], &[2.0, 1.0, 0.0, 99.0, 60.0]] {
        assert!(gap(&drawn("cosines", &ground, values), &drawn("fft", &ground, values), 0.0) < 1e-12);
    }
}

#[test]
fn the_filters_extend_a_realisation_in_time() {
    for method in &METHODS[..2] {
        // The second component arrives only in the longer one.
        let [short, long] = [15, 400].map(|steps| drawn(method, &quake(steps, DT), &[1.0, 4.0, 6.0]));
        assert_eq!(short, long[..15]);
    }
}

#[test]
fn crossing_rates_match_the_count_in_realisations() {
    let (ground, barrier) = (quake(150, DT), 2.5);
    let x = drawn("filter", &ground, &[2e4, 8.0]);
    let counts = Vec::from_iter(
        x.chunks(150)
            .map(|x| x.windows(2).filter(|pair| pair[0] <= barrier && pair[1] > barrier).count() as f64),
    );
    let mean = counts.iter().sum::<f64>() / 2e4;
    let error = ((dot(&counts, &counts) / 2e4 - mean * mean) / 2e4).sqrt();
    let crossings = |kind: &str, ground: &Variables, barrier: f64| {
        *process_statistic(kind, ground, &[barrier]).unwrap().get("crossings").unwrap().last().unwrap()
    };
    let [exact, thesis] =
        ["sampled_crossing_rate", "crossing_rate"].map(|kind| crossings(kind, &ground, barrier));
    println!(
        "crossings: {mean:.3} ± {error:.3} counted, {exact:.3} between ordinates, {thesis:.3} by the thesis"
    );
    assert!((exact - mean).abs() < 3.0 * error);
    // Where the band is narrow, the two agree.
    let narrow = process("conte_peng", &[600.0, 0.005, 9.0, 2.0, 2.0, 0.0, 1e-4, 12.0]);
    assert_close(
        crossings("crossing_rate", &narrow, barrier),
        crossings("sampled_crossing_rate", &narrow, barrier),
        1e-3,
    );
    for kind in ["sampled_crossing_rate", "crossing_rate"] {
        assert_eq!(crossings(kind, &ground, 1e300), 0.0);
    }
}

#[test]
fn form_sampling_crossing_rates_and_telm_agree_with_the_exact_response() {
    let (steps, dt, omega, zeta) = (400, monte_carlo::DT, 12.0, 0.1_f64);
    let (ground, exact) = (quake(steps, dt), Structure::oscillator(omega, zeta).system());
    let sd = exact.statistic("moments", &quake(40, 0.05), &[]).unwrap().get("variance").unwrap()[40].sqrt();
    let barrier = 2.5 * sd;
    let passage = exact.statistic("first_passage", &quake(40, 0.05), &[barrier]).unwrap();

    // Duhamel's integral at the last step, and a little later.
    let damped = omega * (1.0 - zeta * zeta).sqrt();
    let weights = [0.0, 1e-5].map(|shift| {
        let weight = |t: f64| dt * (-zeta * omega * t).exp() * (damped * t).sin() / damped;
        Vec::from_iter((0..steps).rev().map(|k| weight(k as f64 * dt + shift)))
    });
    let run = |method: &str, options: &[(&str, f64)]| {
        let mut analysis = Analysis::new(method, &ground).unwrap();
        options.iter().for_each(|(name, value)| analysis.set(name, &[*value]).unwrap());
        solve(analysis, &mut |x: &[f64], values: &mut [f64], gradient: Option<&mut [f64]>| {
            values.iter_mut().zip(&weights).for_each(|(g, weights)| *g = barrier - dot(weights, x));
            gradient
                .into_iter()
                .flatten()
                .zip(weights.iter().flatten())
                .for_each(|(slope, weight)| *slope = -weight);
            Ok(())
        })
    };
    assert_close(run("form", &[]).scalar("beta").unwrap(), 2.5, 1e-3);
    for method in ["monte_carlo", "importance_sampling", "subset"] {
        let found = run(method, &[("target_cov", 0.08)]);
        assert_close(found.scalar("pf").unwrap(), 6.2097e-3, 3.5 * found.scalar("cov").unwrap());
    }
    assert_close(
        run("crossing_rate", &[("shift", 1e-5)]).scalar("crossing_rate").unwrap(),
        passage.get("crossing_rate").unwrap()[40],
        3e-3,
    );

    let mut host =
        Host::oscillator(Part::material("elastic", &[omega * omega]).unwrap(), 1.0, 2.0 * zeta * omega, dt);
    let own = solve(telm(&ground, &[barrier, -barrier], &[]), &mut host);
    assert_close(own.get("beta").unwrap()[0], 2.5, 3e-3);
    let [sampled, error] = Sample::new(&Structure::oscillator(omega, zeta), &ground, barrier).probability();
    let white =
        solve(telm(&process("white_noise", &[steps as f64, dt, 1.0]), &[barrier, -barrier], &[]), &mut host);
    for systems in [own, white] {
        assert_close(
            statistic("distribution", &systems, &ground, &[]).unwrap().get("sd").unwrap()[0],
            sd,
            3e-3,
        );
        let series = statistic("series", &systems, &ground, &[barrier, -barrier]).unwrap();
        let [pf, cov] = ["pf", "cov"].map(|name| series.scalar(name).unwrap());
        assert!((pf - sampled).abs() < 3.0 * error.hypot(pf * cov), "{pf} {sampled}");
        assert_refused(
            statistic("stationary", &systems, &ground, &[barrier]),
            InvalidValue,
            "not stationary",
        );
    }
}

#[test]
fn bad_components_and_simulations_are_refused() {
    let add = |dt: f64, components: &[f64]| {
        Variables::new().add_process("a", "conte_peng", &[&[50.0, dt], components].concat())
    };
    assert_refused(
        add(0.1, QUAKE.as_flattened()),
        InvalidValue,
        "component 0: the time step 0.1 is too long for its filter",
    );
    assert_refused(add(DT, &QUAKE[0][..5]), WrongSize, "nu and eta for each");
    assert_refused(add(DT, &[]), WrongSize, "components");
    assert_refused(add(DT, &QUAKE[0].repeat(101)), TooLarge, "101 components");
    for (place, value, words) in [
        (0, 0.0, "alpha"),
        (0, 1e300, "overflows"),
        (1, -1.0, "beta"),
        (2, -1.0, "gamma"),
        (3, 9.0, "theta"),
        (4, 0.0, "nu"),
        (5, -1.0, "eta"),
    ] {
        let mut component = QUAKE[0];
        component[place] = value;
        assert_refused(add(DT, &component), InvalidValue, words);
    }
    let (ground, noise) = (quake(500, DT), process("white_noise", &[5.0, DT, 1.0]));
    assert_refused(simulate("srm", &ground, &[]), UnknownName, "fft");
    assert_refused(simulate("fft", &noise, &[]), InvalidValue, "conte_peng");
    assert_refused(simulate("fft", &ground, &[1.0, 0.0, 0.0, 100.0]), InvalidValue, "give at least 250");
    assert_refused(simulate("fft", &ground, &[1.0, 0.0, 0.0, 0.0, 200.0]), InvalidValue, "pi/dt");
    assert_refused(simulate("fft", &ground, &[1.0, 0.0, 0.0, 0.0, 1e-300]), TooLarge, "period");
    assert_refused(simulate("filter", &ground, &[-1.0]), InvalidValue, "count");
    assert_refused(simulate("filter", &ground, &[4e9]), TooLarge, "at a time");
    assert_refused(process_statistic("spectrum", &ground, &[f64::NAN]), InvalidValue, "omega");
    let broad = process("conte_peng", &[500.0, DT, 1.0, 1.0, 0.1, 0.0, 9.0, 2.0]);
    assert_refused(process_statistic("crossing_rate", &broad, &[1.0]), InvalidValue, "sampled_crossing_rate");
}
