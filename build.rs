//! Tells the tests which target they run on, so that they can find its C compiler.

fn main() -> Result<(), std::env::VarError> {
    println!("cargo::rustc-env=FESRA_TARGET={}", std::env::var("TARGET")?);
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
