//! Prints a ground-motion file as fesra reads it: `read_record FILE [OPTIONS]`.

use std::process::ExitCode;

fn print(path: &std::ffi::OsStr, options: &str) -> fesra::Result<()> {
    let record = fesra::read_record(path, options)?;
    let (values, unit) = (record.get("acceleration")?, record.text("unit")?.unwrap_or_default());
    println!(
        "points = {}\ndt = {}\nunit = {unit}\nacceleration = {values:?}",
        values.len(),
        record.scalar("dt")?
    );
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let Some((path, options)) = arguments.split_first() else {
        eprintln!(
            "usage: read_record FILE [dt=STEP] [column=NUMBER] [layout=rows|columns] [decimal=comma|point]"
        );
        return ExitCode::from(2);
    };
    let options: Vec<_> = options.iter().map(|option| option.to_string_lossy()).collect();
    print(path, &options.join(" "))
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
