//! The correlations of the normal variables z: the part of their matrix below the diagonal, row by row.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::base::{Result, memory};

/// Where the user gave a correlation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Space {
    /// As the Pearson correlation of x.
    Physical,
    Normal,
}

/// One nonzero entry of a row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub column: usize,
    pub normal: f64,
    pub given_in: Space,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The column of each entry, rising. It is empty while the entries stand side by side from `first` on, so that
    /// a full matrix takes little more than its numbers.
    columns: Vec<u32>,
    first: usize,
    normal: Vec<f64>,
    given_in: Vec<Space>,
}

const WHAT: &str = "the correlations";

impl Row {
    /// Entries that stand side by side from the column `first` on.
    pub fn dense(first: usize, mut normal: Vec<f64>, space: Space) -> Result<Self> {
        let zeros = normal.iter().take_while(|&&entry| entry == 0.0).count();
        normal.drain(..zeros);
        normal.shrink_to_fit();
        let mut given_in = Vec::new();
        memory::reserve(WHAT, &mut given_in, normal.len())?;
        given_in.resize(normal.len(), space);
        Ok(Self { columns: Vec::new(), first: first + zeros, normal, given_in })
    }

    fn column(&self, k: usize) -> usize {
        self.columns.get(k).map_or(self.first + k, |&column| column as usize)
    }

    /// The place of a column's entry, or else the place where it would go.
    fn find(&self, column: usize) -> std::result::Result<usize, usize> {
        if !self.columns.is_empty() {
            return self.columns.binary_search(&(column as u32));
        }
        match column.checked_sub(self.first) {
            Some(k) if k < self.normal.len() => Ok(k),
            Some(_) => Err(self.normal.len()),
            None => Err(0),
        }
    }

    fn pairs(&self) -> impl Iterator<Item = Pair> {
        let pair =
            |k: usize| Pair { column: self.column(k), normal: self.normal[k], given_in: self.given_in[k] };
        (0..self.normal.len()).map(pair).filter(|pair| pair.normal != 0.0)
    }

    fn set(&mut self, Pair { column, normal, given_in }: Pair) -> Result<()> {
        let (count, place) = (self.normal.len(), self.find(column));
        match place {
            Ok(k) => (self.normal[k], self.given_in[k]) = (normal, given_in),
            Err(_) if normal == 0.0 => {}
            Err(k) => {
                memory::reserve(WHAT, &mut self.normal, 1)?;
                memory::reserve(WHAT, &mut self.given_in, 1)?;
                if self.columns.is_empty()
                    && (count == 0 || column + 1 == self.first || column == self.first + count)
                {
                    self.first = if k == 0 { column } else { self.first };
                } else {
                    let unlisted = count - self.columns.len();
                    memory::reserve(WHAT, &mut self.columns, unlisted + 1)?;
                    self.columns.extend((self.first..self.first + unlisted).map(|column| column as u32));
                    self.columns.insert(k, column as u32);
                }
                self.normal.insert(k, normal);
                self.given_in.insert(k, given_in);
            }
        }
        Ok(())
    }
}

/// Copies share each row until one of them changes it.
#[derive(Clone, Debug, Default)]
pub(super) struct Correlations(BTreeMap<usize, Arc<Row>>);

impl Correlations {
    /// The nonzero entries of a row, by rising column.
    pub fn row(&self, row: usize) -> impl Iterator<Item = Pair> {
        self.0.get(&row).into_iter().flat_map(|row| row.pairs())
    }

    /// Every nonzero entry, with its row.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, Pair)> {
        self.0.iter().flat_map(|(&number, row)| row.pairs().map(move |pair| (number, pair)))
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.0.get(&row).and_then(|row| Some(row.normal[row.find(column).ok()?])).unwrap_or(0.0)
    }

    /// Sets the normal correlation of a pair that was given in physical space.
    pub fn set(&mut self, row: usize, column: usize, normal: f64) -> Result<()> {
        let row = self.0.entry(row).or_default();
        if row.normal.is_empty() || Arc::strong_count(row) > 1 {
            memory::room(WHAT, row.normal.len(), 16)?;
        }
        Arc::make_mut(row).set(Pair { column, normal, given_in: Space::Physical })
    }

    pub fn put(&mut self, number: usize, row: Row) {
        self.0.insert(number, Arc::new(row));
    }

    /// A copy in which `block` replaces the correlations among the variables of `range`.
    pub fn with_block(&self, range: Range<usize>, block: Self) -> Result<Self> {
        let mut merged = self.clone();
        for (number, mut row) in block.0 {
            if self.row(number).next().is_some_and(|pair| pair.column < range.start) {
                let mut joined = Row::default();
                let outside = self.row(number).take_while(|pair| pair.column < range.start);
                outside.chain(row.pairs()).try_for_each(|pair| joined.set(pair))?;
                row = Arc::new(joined);
            }
            merged.0.insert(number, row);
        }
        Ok(merged)
    }
}
