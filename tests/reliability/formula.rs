//! Evaluates a limit-state function written in Python syntax, with its exact gradient.

use num_dual::{Dual64, DualNum};

/// g at `x`, and its gradient where one is wanted.
pub fn evaluate(formula: &str, x: &[f64], gradient: Option<&mut [f64]>) -> f64 {
    let along = |axis: Option<usize>| {
        let mut parser = Parser { rest: formula, x, axis };
        let value = parser.sum();
        assert_eq!(parser.rest, "", "cannot read {formula}");
        value
    };
    for (i, entry) in gradient.into_iter().flatten().enumerate() {
        *entry = along(Some(i)).eps;
    }
    along(None).re
}

struct Parser<'a> {
    rest: &'a str,
    x: &'a [f64],
    axis: Option<usize>,
}

impl Parser<'_> {
    fn take(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn up_to(&mut self, token: &str) -> Dual64 {
        let value = self.sum();
        assert!(self.take(token), "expected {token} at {}", self.rest);
        value
    }

    fn sum(&mut self) -> Dual64 {
        let mut value = self.product();
        loop {
            if self.take("+") {
                value += self.product();
            } else if self.take("-") {
                value -= self.product();
            } else {
                return value;
            }
        }
    }

    fn product(&mut self) -> Dual64 {
        let mut value = self.power();
        loop {
            if self.take("*") {
                value *= self.power();
            } else if self.take("/") {
                value /= self.power();
            } else {
                return value;
            }
        }
    }

    fn power(&mut self) -> Dual64 {
        if self.take("-") {
            return -self.power();
        }
        let base = self.atom();
        if self.take("**") { base.powi(self.power().re as i32) } else { base }
    }

    fn atom(&mut self) -> Dual64 {
        type Function = fn(Dual64) -> Dual64;
        let functions: [(&str, Function); 5] = [
            ("(", |v| v),
            ("sqrt(", |v| v.sqrt()),
            ("sin(", |v| v.sin()),
            ("exp(", |v| v.exp()),
            ("log(", |v| v.ln()),
        ];
        if let Some((_, function)) = functions.iter().find(|(name, _)| self.take(name)) {
            return function(self.up_to(")"));
        }
        if let Some(name) = ["min(", "max("].into_iter().find(|name| self.take(name)) {
            let (a, b) = (self.up_to(","), self.up_to(")"));
            return if (a.re <= b.re) == (name == "min(") { a } else { b };
        }
        if self.take("x[") {
            let i = self.up_to("]").re as usize;
            return Dual64::new(self.x[i], f64::from(self.axis == Some(i)));
        }
        let (text, mut last) = (self.rest.trim_start(), ' ');
        let ends = |c: char| {
            !matches!((std::mem::replace(&mut last, c), c), (_, '0'..='9' | '.' | 'e') | ('e', '-'))
        };
        let (number, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
        self.rest = rest;
        Dual64::from(number.parse::<f64>().unwrap())
    }
}
