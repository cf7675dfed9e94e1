//! Edges, limits, random calls and the baselines of compatibility, for every kind of the catalogue.

#[path = "../common/mod.rs"]
mod common;

mod baselines;
mod edges;
mod findings;
mod fuzzed;
mod limits;
mod orders;
mod specimens;
mod states;

#[test]
fn random_c_calls_never_crash_and_a_failed_one_changes_nothing() {
    let program = common::compile_c("random_calls", &["tests/c/random_calls.c"]);
    common::output_of(std::process::Command::new(program).current_dir(common::root()));
}

#[test]
fn distinct_handles_give_the_same_bits_on_several_threads() {
    assert_eq!(common::run_c_test("threads"), "");
}

#[test]
fn a_c_host_has_its_floating_point_flags_back() {
    assert_eq!(common::run_c_test("host_flags"), "");
}

#[test]
fn an_interrupted_c_call_can_be_made_again() {
    assert_eq!(common::run_c_test("interrupt"), "");
}
