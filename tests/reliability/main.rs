//! Random variables and FORM, against reference answers and closed forms.

mod ask_tell;
#[path = "../../benches/calibration/problems.rs"]
mod calibration;
#[path = "../common/mod.rs"]
mod common;
mod correlation_matrix;
mod curvatures;
mod distributions;
mod failed_runs;
mod formula;
mod gradient_check;
mod hard_cases;
mod importance;
mod marginals;
mod modes;
mod moments;
mod nataf;
mod problems;
mod refusals;
mod rough_hosts;
mod shear_frame;
mod starts;
mod support;
mod surfaces;
mod toolbox;

#[test]
fn c_host_runs_form_by_callback_and_by_ask_and_tell() {
    assert_eq!(common::run_c_test("form"), "");
}

#[test]
fn c_host_uses_random_variables() {
    assert_eq!(common::run_c_test("variables"), "");
}

#[test]
fn c_host_keeps_its_floating_point_traps_through_form() {
    assert_eq!(common::run_c_test("form_traps"), "");
}
