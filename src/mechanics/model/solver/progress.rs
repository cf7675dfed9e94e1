//! Tells the caller how many steps are done, and lets it stop the run.

use crate::base::error::fail;
use crate::base::{Result, interrupt};

pub struct Progress<'a> {
    report: &'a mut dyn FnMut(usize, usize) -> bool,
    done: usize,
    pub total: usize,
}

impl<'a> Progress<'a> {
    pub fn new(report: &'a mut dyn FnMut(usize, usize) -> bool) -> Self {
        Self { report, done: 0, total: 0 }
    }

    /// Counts a step, and reports.
    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        self.done += 1;
        self.report()
    }

    #[inline]
    pub fn report(&mut self) -> Result<()> {
        if !(self.report)(self.done, self.total) {
            fail!(
                Cancelled,
                "the progress callback stopped the run after {} of {} steps",
                self.done,
                self.total
            );
        }
        interrupt::check()
    }
}
