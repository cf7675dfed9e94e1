//! The pushover of the three-storey shear frame of Barbato and Conte (2006), section 4.2.

use fesra::Results;
use serde_json::Value;

use crate::common::{data, numbers};
use crate::support::{assert_all_near, assert_near, beta, number, variables};
use crate::toolbox::{analysis, assert_within_error};

/// A storey's drift under a monotonic shear, in yield drifts and yield shears, and its derivative.
fn drift(material: &Value, shear: f64) -> (f64, f64) {
    let b = number(&material["b"]);
    let Some(r) = material["R0"].as_f64() else {
        return if shear <= 1.0 { (shear, 1.0) } else { (1.0 + (shear - 1.0) / b, 1.0 / b) };
    };
    let (mut x, mut tangent) = (shear, 1.0);
    for _ in 0..50 {
        let w = 1.0 + x.powf(r);
        tangent = b + (1.0 - b) * w.powf(-1.0 - 1.0 / r);
        x += (shear - b * x - (1.0 - b) * x * w.powf(-1.0 / r)) / tangent;
    }
    (x, 1.0 / tangent)
}

fn pushover(material: &Value, limit: f64, differences: f64) -> Results {
    by_method("form", material, limit, &[("differences", differences)])
}

fn by_method(method: &str, material: &Value, limit: f64, options: &[(&str, f64)]) -> Results {
    let stiffness = number(&material["E"]);
    let mut analysis =
        analysis(method, &variables(&[("normal", &[734.0, 36.7]), ("normal", &[424.0, 42.4])]), options);
    let outcome = analysis.run_with(|x, g, mut gradient| {
        g[0] = limit;
        for share in [2.0, 5.0 / 3.0, 1.0] {
            let shear = share * x[1] / x[0];
            let (drift, rate) = drift(material, shear);
            g[0] -= drift * x[0] / stiffness;
            if let Some(gradient) = &mut gradient {
                gradient[0] -= (drift - rate * shear) / stiffness;
                gradient[1] -= rate * share / stiffness;
            }
        }
        Ok(())
    });
    outcome.and_then(|()| analysis.results()).unwrap()
}

#[test]
fn the_three_design_points_match_table_2() {
    for case in data("papers/shear_frame_pushover.json")["cases"].as_array().unwrap() {
        let (results, name) = (pushover(&case["material"], 42.5, 0.0), &case["name"]);
        let value = |key: &str| number(&case[key]["recomputed"]);
        println!(
            "{name}: beta off by {:.1e} in {:?} calls",
            beta(&results) - value("beta"),
            results.get("evaluations")
        );
        assert_near(beta(&results), value("beta"), 1e-5, name);
        assert_near(results.scalar("pf").unwrap(), value("pf_form"), 1e-5, name);
        assert_all_near(
            results.get("design_point").unwrap(),
            &[value("design_fy_kN"), value("design_P_kN")],
            0.05,
            name,
        );
        let u = numbers(&case["design_point_standard_normal"]);
        assert_all_near(results.get("design_point_standard").unwrap(), &u, 1e-3, name);
    }
}

#[test]
fn the_bilinear_design_point_follows_its_locus_along_the_kink() {
    let file = data("papers/shear_frame_pushover.json");
    for point in file["bilinear_design_point_locus"].as_array().unwrap() {
        for differences in [0.0, 1.0, 2.0] {
            let results = pushover(&file["cases"][0]["material"], number(&point["u_lim_mm"]), differences);
            let u = ["y_fy", "y_P"].map(|key| number(&point[key]["recomputed"]));
            assert_near(beta(&results), number(&point["beta"]), 1e-5, (point, differences));
            assert_all_near(results.get("design_point_standard").unwrap(), &u, 1e-3, (point, differences));
        }
    }
}

#[test]
fn sampling_gives_the_recomputed_exact_probabilities() {
    for case in data("papers/shear_frame_pushover.json")["cases"].as_array().unwrap() {
        let results = by_method("monte_carlo", &case["material"], 42.5, &[("target_cov", 0.002)]);
        assert_within_error(&results, number(&case["pf_exact"]["recomputed"]), &case["name"]);
    }
}
