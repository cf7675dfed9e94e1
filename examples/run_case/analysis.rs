//! Runs a case, and lays its results out by response and step.

use fesra::Results;
use serde_json::{Map, Value, json};

use super::case::{Outcome, build, list, text};
use super::variables::add_variables;

/// Builds the case's model and runs it.
pub fn analyse(case: &Value, method: &str) -> Outcome<Results> {
    let mut model = build(case)?;
    if method != "response" {
        add_variables(&mut model, case)?;
    }
    model.run(method)?;
    Ok(model.results()?)
}

/// `response[r][s]`, and `gradient[name][r][s]`, which by the adjoint has the last recorded step only.
pub fn report(case: &Value, method: &str, results: &Results) -> Outcome<Value> {
    let (parameters, responses) = (list(case, "parameters"), results.shape("response")?[0]);
    let table = |values: &[f64], first: usize, stride: usize| {
        let row =
            |r| json!(values.iter().skip(first + r * stride).step_by(stride * responses).collect::<Vec<_>>());
        Value::Array((0..responses).map(row).collect())
    };
    let mut gradient = Map::new();
    for (k, parameter) in parameters.iter().enumerate().filter(|_| method != "response") {
        let values = results.get(if method == "ddm" { "gradient_history" } else { "gradient" })?;
        gradient.insert(text(parameter, "name")?.into(), table(values, k, parameters.len()));
    }
    let mut report = json!({ "response": table(results.get("response")?, 0, 1), "gradient": gradient });
    report["iterations"] = json!(results.scalar("iterations")? as u64);
    if method == "adjoint" {
        let bytes = results.scalar("tape_bytes")? / results.scalar("completed_steps")?;
        report["tape_bytes_per_step"] = json!(bytes.round() as u64);
    }
    Ok(report)
}
