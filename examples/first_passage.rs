//! The probability that an oscillator, at rest when white noise is switched on, leaves a band around zero.
//!
//! `cargo run --release --example first_passage -- PERIOD DAMPING LEVEL DURATION`, where the two barriers are at
//! LEVEL times the stationary standard deviation (Barbato 2007, section 9.4.1).

use std::error::Error;
use std::f64::consts::TAU;
use std::process::ExitCode;

use fesra::{LinearSystem, Variables};

const USAGE: &str = "give PERIOD DAMPING LEVEL DURATION, such as 0.5 0.05 3 10";

fn run() -> Result<(), Box<dyn Error>> {
    let number =
        |text: std::ffi::OsString| text.to_str()?.parse().ok().filter(|value: &f64| value.is_finite());
    let numbers: Option<Vec<f64>> = std::env::args_os().skip(1).map(number).collect();
    let Some(&[period, damping, level, duration]) = numbers.as_deref() else {
        return Err(format!("four finite numbers are needed; {USAGE}").into());
    };
    if period <= 0.0 || level <= 0.0 || duration < 0.0 {
        return Err(format!("PERIOD and LEVEL must be positive, and DURATION zero or more; {USAGE}").into());
    }
    // With time in units of 1/ω, the mass and the stiffness are 1.
    let (oscillator, end) =
        (LinearSystem::new(&[1.0], &[2.0 * damping], &[1.0], &[1.0], "")?, TAU * duration / period);
    let mut noise = Variables::new();
    noise.add_process("force", "white_noise", &[1.0, end.max(1e-9), 1.0])?;
    let sd = oscillator.statistic("stationary", &noise, &[])?.scalar("variance")?.sqrt();
    let barrier = (level * sd).min(f64::MAX);
    let passage = oscillator.statistic("first_passage", &noise, &[barrier, -barrier])?;
    for name in ["poisson", "vanmarcke", "modified_vanmarcke"] {
        println!("{name} = {:.7e}", passage.get(name)?[usize::from(end > 0.0)]);
    }
    Ok(())
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("first_passage: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
