//! Past each limit of `docs/limits.md` that a small call can pass, the call is refused and names the limit.

use fesra::{Analysis, Error, ErrorKind, LinearSystem, Model, Part, Result, Variables};

use crate::specimens::{AS_WRITTEN, named};

#[track_caller]
fn refused<T>(outcome: Result<T>, limit: usize) {
    let message = outcome.err().expect("it was not refused").to_string();
    assert!(message.contains(&limit.to_string()), "{message}");
    let digits = limit.to_string().into_bytes();
    let groups = Vec::from_iter(digits.rchunks(3).rev().map(String::from_utf8_lossy));
    assert!(include_str!("../../docs/limits.md").contains(&groups.join(",")), "the manual lacks {limit}");
}

/// A long array that takes no memory until it is written.
fn zeros<T: Default + Clone>(count: usize) -> Vec<T> {
    vec![T::default(); count]
}

fn normals(count: usize) -> Variables {
    let mut variables = Variables::new();
    (0..count).for_each(|i| _ = variables.add(&i.to_string(), "normal", &[0.0, 1.0]).unwrap());
    variables
}

#[test]
fn parts_refuse_sizes_past_their_limits() {
    let mut law = named("bilinear").build(AS_WRITTEN);
    refused(law.set_gradients(usize::MAX), 10_000_000);
    refused(Part::material("multi_yield_clay_3d", &[1.0, 1.0, 1.0, 2.0, 1e9]), 1000);
    refused(Part::section("fibre_2d", &zeros(3_000_003), &[&law], ""), 1_000_000);
    refused(Part::section("fibre_2d", &[0.0, 1.0, 0.0], &vec![&law; 1_000_001], ""), 1_000_000);
    refused(named("wide_flange_2d").build_with(AS_WRITTEN, "n_web=1e18"), 300);
    refused(named("force_beam_2d").build_with(AS_WRITTEN, "points=31"), 30);
}

#[test]
fn models_refuse_sizes_past_their_limits() {
    let mut model = Model::new(1, "").unwrap();
    model.add_node(&[0.0], 1).and(model.add_load("linear", &[])).unwrap();
    refused(model.add_node(&[0.0], usize::MAX), 32);
    refused(model.add_stage("load_control", usize::MAX, &[1.0], ""), 100_000_000);
    refused(model.add_stage("load_control", 1, &[1.0], "max_iterations=1e9"), 100_000);
    refused(model.add_load("path", &zeros(100_000_003)), 100_000_000);
    refused(model.add_constraint("fixed", &zeros(100_000), &zeros(100_000)), 100_000_000);
    refused((0..2000).try_for_each(|_| model.add_ground_motion(0, 0)), 1000);
    refused(model.modes(usize::MAX), 1000);
    (0..5000).for_each(|_| _ = model.add_node(&[0.0], 1).unwrap());
    refused(model.matrices(), 5000);
}

#[test]
fn variables_and_analyses_refuse_sizes_past_their_limits() {
    let mut variables = normals(1);
    refused(variables.add_process("f", "white_noise", &[1e12, 1.0, 1.0]), 1_000_000);
    refused(variables.add_process("f", "basis", &zeros(100_000_001)), 100_000_000);
    refused(
        (0..10).try_for_each(|i| {
            variables.add_process(&format!("f{i}"), "white_noise", &[1e6, 1.0, 1.0]).map(drop)
        }),
        10_000_000,
    );

    let mut noise = Variables::new();
    noise.add_process("f", "white_noise", &[10.0, 1.0, 1.0]).unwrap();
    refused((0..200).try_for_each(|_| noise.modify_process("f", "add_filter", &[1.0, 0.5])), 100);
    refused(Analysis::new("telm", &noise).unwrap().set("thresholds", &[1.0; 1001]), 1000);
    refused(Analysis::new("crossing_rate", &noise).unwrap().set("times", &zeros(1_000_001)), 1_000_000);
    for (method, option, limit) in [
        ("form", "starts", 1000),
        ("form", "max_iterations", 1_000_000),
        ("sorm", "curvatures", 1000),
        ("monte_carlo", "max_samples", 1_000_000_000),
        ("monte_carlo", "responses", 1_000_000),
        ("monte_carlo", "threads", 1024),
        ("subset", "level_samples", 1_000_000),
        ("fosm", "responses", 5000),
    ] {
        refused(Analysis::new(method, &noise).unwrap().set(option, &[1e15]), limit);
    }
}

#[test]
fn random_vibration_refuses_sizes_past_its_limits() {
    let (mut ground, component) = (Variables::new(), [1.0, 1.0, 1.0, 0.0, 1.0, 1.0]);
    refused(ground.add_process("f", "conte_peng", &[&[1.0; 2], &component.repeat(101)[..]].concat()), 100);
    ground.add_process("f", "conte_peng", &[&[1.0; 2], &component[..]].concat()).unwrap();
    refused(fesra::simulate("filter", &ground, &[1e9]), 500_000_000);
    refused(fesra::process_statistic("spectrum", &ground, &zeros(1_000_001)), 1_000_000);
    refused(LinearSystem::new(&[], &[], &[], &zeros(5001), ""), 5000);
    let diagonal = Vec::from_iter((0..301 * 301).map(|k| f64::from(k % 302 == 0)));
    let mut system = LinearSystem::new(&diagonal, &diagonal, &diagonal, &[1.0; 301], "").unwrap();
    refused(system.set_responses(&zeros(301 * 5001), None), 5000);
    refused(system.statistic("moments", &ground, &[]), 300);
}

#[test]
fn no_option_of_any_method_takes_a_count_without_limit() {
    let mut noise = Variables::new();
    noise.add_process("f", "white_noise", &[10.0, 1.0, 1.0]).unwrap();
    for kind in fesra::kinds("method").unwrap() {
        for option in kind.options {
            let takes = |value: f64| {
                Analysis::new(kind.name, &noise).is_ok_and(|mut own| own.set(option.name, &[value]).is_ok())
            };
            assert!(!takes(1e18) || takes(2.5), "{} of {} is a count with no limit", option.name, kind.name);
        }
    }
}

#[test]
fn a_lack_of_memory_in_the_evaluator_ends_the_run_instead_of_counting_as_a_failure() {
    let mut sampling = Analysis::new("monte_carlo", &normals(1)).unwrap();
    let outcome = sampling.run_with(|x, g, _| {
        g[0] = 1.0 - x[0];
        if x[0] < -1.0 { Err(Error::new(ErrorKind::TooLarge, "no memory")) } else { Ok(()) }
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::TooLarge);
}
