//! The equations of each sort of element in its basic system, as functions of its length.
//!
//! An element has internal unknowns z, basic deformations v and loads w, which form one vector x. Its
//! sections' deformations are e = E x, and its residuals and then its basic forces are W s(e) + Y x.
//! Sorts of element differ only in E, W and Y.

use std::collections::BTreeMap;

use super::quadrature::shifted_legendre;
use crate::base::real::Dual;
use crate::mechanics::section::Section;

/// One entry of E, W or Y, with its derivative for the length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub row: usize,
    pub column: usize,
    pub factor: Dual,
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

/// What is interpolated along the element.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fields {
    /// The displacements: linear along and cubic across. With slip, both along are quadratic, lest it lock.
    Displacement,
    /// The section forces, in equilibrium with the basic ones. Each point has deformations of its own.
    Force,
    /// The same forces, and deformations that are polynomials of this degree. A slip has one degree more.
    Mixed(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Formulation {
    pub fields: Fields,
    /// The position and the weight of each integration point.
    pub points: Vec<(f64, f64)>,
}

fn entry(row: usize, column: usize, value: impl Into<Dual>) -> Entry {
    Entry { row, column, factor: value.into() }
}

/// Links each section component to its basic components: by 1 for stretch and twist, and by `i` and `j`
/// to the ends for bending.
fn links(order: usize, [i, j]: [f64; 2]) -> impl Iterator<Item = (usize, usize, f64)> {
    let all = [(0, 0, 1.0), (1, 1, i), (1, 2, j), (2, 3, i), (2, 4, j), (3, 5, 1.0)];
    all.into_iter().filter(move |link| link.0 < order)
}

/// A shape of `degree` that is zero at both ends, and its slope, which is a Legendre polynomial.
fn bubble(degree: usize, x: f64) -> (f64, f64) {
    let value = (shifted_legendre(degree, x) - shifted_legendre(degree - 2, x)) / (4 * degree - 2) as f64;
    (value, shifted_legendre(degree - 1, x))
}

/// Equations in the making. The unknowns are those of stretch and bending, and then the slip's bubbles.
struct Builder<'a> {
    out: Equations,
    points: &'a [(f64, f64)],
    length: Dual,
    /// The section's deformations, not counting those of slip.
    order: usize,
}

impl Formulation {
    /// The equations for sections like this one.
    pub(super) fn equations(&self, section: &Section, length: f64) -> Equations {
        let (slips, count) = (section.slips(), self.points.len());
        let order = if slips { 2 } else { section.order() };
        let (forces, loads) = match order {
            1 => (1, 0),
            2 => (3, 2),
            _ => (6, 3),
        };
        let (own, bubbles) = match self.fields {
            Fields::Displacement => (usize::from(slips), 1),
            Fields::Force => (count * order + forces, 0),
            Fields::Mixed(degree) => ((degree + 1) * order + forces, degree),
        };
        let (unknowns, basic) = if slips { (own + bubbles, forces + 2) } else { (own, forces) };
        let (strain, stress) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let out = Equations { unknowns, basic, loads, strain, stress, direct: Vec::new() };
        let mut builder = Builder { out, points: &self.points, length: Dual::new(length, 1.0), order };
        match self.fields {
            Fields::Displacement => builder.displacements(slips),
            Fields::Force => builder.equilibrium(count, forces, |k, point, _| f64::from(k == point)),
            Fields::Mixed(degree) => {
                builder.equilibrium(degree + 1, forces, |k, _, x| shifted_legendre(k, x))
            }
        }
        if slips {
            builder.slip(own);
        }
        builder.out
    }
}

impl Builder<'_> {
    /// Makes a deformation at a point depend on an entry of x. By virtual work its force then enters that row.
    fn link(&mut self, point: usize, component: usize, column: usize, value: Dual) {
        if value.value != 0.0 {
            self.out.strain[point].push(entry(component, column, value));
            self.out.stress[point].push(entry(column, component, value * self.length * self.points[point].1));
        }
    }

    fn displacements(&mut self, quadratic: bool) {
        let (length, v) = (self.length, self.out.unknowns);
        let w = v + self.out.basic;
        for (point, &(x, _)) in self.points.iter().enumerate() {
            for (component, basic, b) in links(self.order, [6.0 * x - 4.0, 6.0 * x - 2.0]) {
                self.link(point, component, v + basic, Dual::from(b) / length);
            }
            if quadratic {
                self.link(point, 0, 0, Dual::from(bubble(2, x).1) / length);
            }
        }
        let moment = length * length / 12.0;
        let fixed_ends =
            [(0, 0, length * -0.5), (1, 1, -moment), (2, 1, moment), (3, 2, moment), (4, 2, -moment)];
        let fixed_ends = fixed_ends.into_iter().filter(|&(_, load, _)| load < self.out.loads);
        self.out.direct = fixed_ends.map(|(q, load, value)| entry(v + q, w + load, value)).collect();
        // The bubble's mean is −1/6.
        self.out.direct.extend(quadratic.then(|| entry(0, w, length / 6.0)));
    }

    /// The unknowns are `modes` deformations of each component, whose `shape` at a point is given, and then the
    /// basic forces. The residuals are equilibrium and compatibility, weighted so that they are symmetric.
    fn equilibrium(&mut self, modes: usize, forces: usize, shape: impl Fn(usize, usize, f64) -> f64) {
        let (length, order, q, v) = (self.length, self.order, modes * self.order, self.out.unknowns);
        let mut direct = BTreeMap::new();
        let mut add = |row: usize, column: usize, value: Dual| {
            *direct.entry((row, column)).or_insert(Dual::from(0.0)) += value
        };
        for (point, &(x, weight)) in self.points.iter().enumerate() {
            for mode in (0..modes).filter(|&mode| shape(mode, point, x) != 0.0) {
                let (first, value) = (mode * order, shape(mode, point, x));
                let share = length * (-weight * value);
                (0..order).for_each(|component| self.link(point, component, first + component, value.into()));
                for (component, force, b) in links(order, [x - 1.0, x]) {
                    add(first + component, q + force, share * b);
                    add(q + force, first + component, share * b);
                }
                let span = length * length * (0.5 * x * (1.0 - x));
                for (load, force) in
                    [length * (1.0 - x), -span, span].into_iter().enumerate().take(self.out.loads)
                {
                    add(first + load, v + self.out.basic + load, share * force);
                }
            }
        }
        for force in 0..forces {
            add(q + force, v + force, 1.0.into());
            add(v + force, q + force, 1.0.into());
        }
        let direct = direct.into_iter().filter(|(_, value)| value.value != 0.0);
        self.out.direct = direct.map(|((row, column), value)| entry(row, column, value)).collect();
    }

    /// The slip is linear between its ends, which are the last two basic deformations, plus the bubbles from `first`.
    fn slip(&mut self, first: usize) {
        let ends = self.out.unknowns + self.out.basic - 2;
        for (point, &(x, _)) in self.points.iter().enumerate() {
            let bubbles = (first..self.out.unknowns).map(|column| (column, bubble(2 + column - first, x)));
            for (column, (value, slope)) in
                [(ends, (1.0 - x, -1.0)), (ends + 1, (x, 1.0))].into_iter().chain(bubbles)
            {
                self.link(point, 2, column, Dual::from(slope) / self.length);
                self.link(point, 3, column, value.into());
            }
        }
    }
}
