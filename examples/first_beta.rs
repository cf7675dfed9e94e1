//! A normal resistance against a normal load: β = (300 − 200) / √(30² + 40²) = 2.

use fesra::{Analysis, Variables};

fn main() -> fesra::Result<()> {
    let mut variables = Variables::new();
    variables.add("resistance", "normal", &[300.0, 30.0])?;
    variables.add("load", "normal", &[200.0, 40.0])?;
    let mut form = Analysis::new("form", &variables)?;
    form.run_with(|x, g, gradient| {
        g[0] = x[0] - x[1];
        if let Some(gradient) = gradient {
            gradient.copy_from_slice(&[1.0, -1.0]);
        }
        Ok(())
    })?;
    println!("beta = {:.4}", form.results()?.scalar("beta")?);
    Ok(())
}
