//! The equations of each sort of element in its basic system, as functions of its length.
//!
//! An element has internal unknowns z, basic deformations v and loads w, which form one vector x. Its
//! sections' deformations are e = E x, and its residuals and then its basic forces are W s(e) + Y x.
//! Sorts of element differ only in E, W and Y.

use num_dual::Dual64;

/// One entry of E, W or Y, with its derivative for the length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub row: usize,
    pub column: usize,
    pub value: Dual64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Equations {
    pub unknowns: usize,
    pub basic: usize,
    pub loads: usize,
    /// E and W, for each section.
    pub strain: Vec<Vec<Entry>>,
    pub stress: Vec<Vec<Entry>>,
    /// Y.
    pub direct: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub(super) enum Formulation {
    /// Uniform strain.
    Bar,
    /// Linear axial and cubic transverse displacement, integrated at these positions with these weights.
    Displacement(Vec<(f64, f64)>),
    /// Section forces in equilibrium with the basic ones. The unknowns are the sections' deformations and
    /// then the basic forces; the residuals are equilibrium and compatibility, scaled to be symmetric.
    Force(Vec<(f64, f64)>),
}

fn entry(row: usize, column: usize, value: impl Into<Dual64>) -> Entry {
    Entry { row, column, value: value.into() }
}

/// Links each section component to its basic components: by 1 for stretch and twist, and by `i` and `j`
/// to the ends for bending.
fn links(order: usize, [i, j]: [f64; 2]) -> impl Iterator<Item = (usize, usize, f64)> {
    [(0, 0, 1.0), (1, 1, i), (1, 2, j), (2, 3, i), (2, 4, j), (3, 5, 1.0)]
        .into_iter()
        .filter(move |link| link.0 < order)
}

impl Formulation {
    /// The equations for sections of this order.
    pub(super) fn equations(&self, order: usize, length: f64) -> Equations {
        let length = Dual64::new(length, 1.0);
        let (basic, loads) = match order {
            1 => (1, 0),
            2 => (3, 2),
            _ => (6, 3),
        };
        let empty = Equations { basic, loads, ..Equations::default() };
        match self {
            Self::Bar => displacement(empty, &[(0.5, 1.0)], order, length),
            Self::Displacement(points) => displacement(empty, points, order, length),
            Self::Force(points) => force(empty, points, order, length),
        }
    }
}

fn displacement(mut out: Equations, points: &[(f64, f64)], order: usize, length: Dual64) -> Equations {
    for &(x, weight) in points {
        let links = || links(order, [6.0 * x - 4.0, 6.0 * x - 2.0]);
        out.strain.push(links().map(|(e, v, b)| entry(e, v, Dual64::from(b) / length)).collect());
        out.stress.push(links().map(|(s, q, b)| entry(q, s, b * weight)).collect());
    }
    let moment = length * length / 12.0;
    let fixed_ends =
        [(0, 0, length * -0.5), (1, 1, -moment), (2, 1, moment), (3, 2, moment), (4, 2, -moment)];
    let fixed_ends = fixed_ends.into_iter().filter(|&(_, w, _)| w < out.loads);
    out.direct = fixed_ends.map(|(q, w, value)| entry(q, out.basic + w, value)).collect();
    out
}

fn force(mut out: Equations, points: &[(f64, f64)], order: usize, length: Dual64) -> Equations {
    let forces = points.len() * order;
    out.unknowns = forces + out.basic;
    for (point, &(x, weight)) in points.iter().enumerate() {
        let (first, share) = (point * order, length * weight);
        out.strain.push((0..order).map(|i| entry(i, first + i, 1.0)).collect());
        out.stress.push((0..order).map(|i| entry(first + i, i, share)).collect());
        for (s, q, b) in links(order, [x - 1.0, x]).filter(|link| link.2 != 0.0) {
            out.direct
                .extend([entry(first + s, forces + q, share * -b), entry(forces + q, first + s, share * -b)]);
        }
        let span = length * length * (0.5 * x * (1.0 - x));
        for (w, value) in [length * (1.0 - x), -span, span].into_iter().enumerate().take(out.loads) {
            out.direct.push(entry(first + w, out.unknowns + out.basic + w, -share * value));
        }
    }
    for q in 0..out.basic {
        out.direct
            .extend([entry(forces + q, out.unknowns + q, 1.0), entry(out.unknowns + q, forces + q, 1.0)]);
    }
    out
}
