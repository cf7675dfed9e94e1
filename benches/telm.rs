//! Times TELM on the substation model, and prints one JSON object for bench.py.

#[expect(dead_code, reason = "the example uses the rest")]
#[path = "../examples/substation/equipment.rs"]
mod equipment;

use std::time::Instant;

use fesra::{Analysis, Evaluator, Result};
use serde_json::{Value, json};

const THRESHOLDS: [f64; 7] = [0.025, 0.05, 0.1, 0.15, -0.05, -0.1, -0.15];

/// The least times of several analyses: of the whole, of fesra's search alone, and of one response run.
fn measure(steps: usize, repeats: usize) -> Result<Value> {
    let mut model = equipment::model(equipment::CONNECTORS[0], steps)?;
    let mut telm = Analysis::new("telm", &equipment::white_noise(steps)?)?;
    telm.set("thresholds", &THRESHOLDS)?;
    let [mut whole, mut search, mut response] = [f64::INFINITY; 3];
    let (mut bytes, mut runs) = (0, 0.0);
    for _ in 0..repeats {
        let (start, mut in_host, mut outcome) = (Instant::now(), 0.0, Ok(()));
        telm.reset()?;
        let memory = allocation_counter::measure(|| {
            outcome = telm.run_with(|x, values, mut gradient| {
                let (start, mut outcome) = (Instant::now(), Ok(()));
                allocation_counter::opt_out(|| outcome = model.evaluate(x, values, gradient.take()));
                in_host += start.elapsed().as_secs_f64();
                outcome
            });
        });
        let seconds = start.elapsed().as_secs_f64();
        outcome?;
        let results = telm.results()?;
        (whole, search) = (whole.min(seconds), search.min(seconds - in_host));
        (bytes, runs) = (memory.bytes_max, results.scalar("evaluations")?);

        let start = Instant::now();
        for excitation in results.get("design_point")?.chunks(steps) {
            model.evaluate(excitation, &mut [0.0], None)?;
        }
        response = response.min(start.elapsed().as_secs_f64() / THRESHOLDS.len() as f64);
    }
    Ok(json!({"seconds": whole, "search": search, "response": response, "bytes": bytes, "runs": runs}))
}

fn main() -> Result<()> {
    println!("{}", json!({"600": measure(600, 20)?, "6000": measure(6000, 5)?}));
    Ok(())
}
