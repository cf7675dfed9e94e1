//! Times the soil-structure example, model building included. Usage: `soil_bench SURFACES METHOD REPEATS`.

#[path = "../examples/soil_structure/site.rs"]
mod site;

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, surfaces, method, repeats] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: soil_bench SURFACES METHOD REPEATS".into());
    };
    let (mut seconds, mut roof) = (f64::INFINITY, Vec::new());
    for _ in 0..repeats.parse()? {
        let start = Instant::now();
        let (mut model, _) = site::site(surfaces.parse()?)?;
        model.run(method)?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
        roof = model.results()?.get("response")?.to_vec();
    }
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB"));
    let peak_mib = peak.ok_or("the peak memory is not known")?.parse::<f64>()? / 1024.0;
    println!("{}", serde_json::json!({"seconds": seconds, "peak_mib": peak_mib, "roof": roof}));
    Ok(())
}
