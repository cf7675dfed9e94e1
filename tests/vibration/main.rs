//! Random processes, linear systems, TELM and its statistics, against reference answers, closed forms and Monte Carlo.

#[path = "../common/mod.rs"]
mod common;
#[path = "../../examples/substation/equipment.rs"]
mod equipment;
mod exact;
mod ground;
mod hard_cases;
mod host;
mod linear;
mod models;
mod processes;
mod reference;
mod support;

#[test]
fn c_host_runs_telm_by_ask_and_tell_and_reads_its_statistics() {
    assert_eq!(common::run_c_test("telm"), "");
}

#[test]
fn c_host_simulates_a_ground_motion_and_finds_an_oscillators_statistics() {
    assert_eq!(common::run_c_test("vibration"), "");
}

#[test]
fn c_host_with_its_own_adjoint_pass_matches_the_reference_oscillator() {
    let program = common::compile_c("telm_host", &["examples/c/telm_host.c"]);
    let printed = common::output_of(&mut std::process::Command::new(program));
    println!("{printed}");
    let beta = |row: &str| row.split_whitespace().nth(1).unwrap().parse().unwrap();
    let found: Vec<f64> = printed.lines().skip(2).map(beta).collect();
    let [_, oscillator] = reference::Reference::both();
    for (k, expected) in oscillator.each("/beta").into_iter().enumerate() {
        support::assert_close(found[k], expected, 5e-3);
    }
}
