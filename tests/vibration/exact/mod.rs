//! The exact random vibration of linear systems.

/// A matrix, row by row. The library is built without nalgebra's own macros.
macro_rules! dmatrix {
    ($($($entry:expr),+);+) => {{
        let rows = [$([$($entry),+]),+];
        nalgebra::DMatrix::<f64>::from_row_slice(rows.len(), rows[0].len(), rows.as_flattened())
    }};
}

macro_rules! dvector {
    ($($entry:expr),+) => {
        nalgebra::DVector::<f64>::from_vec(vec![$($entry),+])
    };
}

mod agreement;
mod awkward;
pub mod monte_carlo;
pub mod oracle;
mod refusals;
pub mod structures;
mod thesis;
