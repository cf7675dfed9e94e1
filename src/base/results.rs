//! Named arrays with shapes: what analyses, model runs and listings return.

use std::ffi::{CStr, CString};
use std::sync::Arc;

use super::error::{Result, fail};
use super::{check, kind};

#[derive(Clone, Debug, PartialEq)]
struct Entry {
    name: Text,
    shape: Vec<usize>,
    /// Shared, so that a copy needs no memory for them.
    values: Arc<Vec<f64>>,
    text: Option<Text>,
}

/// A string that C can borrow.
#[derive(Clone, Debug, PartialEq)]
struct Text(CString);

impl Text {
    fn new(text: &str) -> Self {
        Self(CString::new(text.replace('\0', " ")).unwrap_or_default())
    }

    fn as_str(&self) -> &str {
        self.0.to_str().unwrap_or_default()
    }
}

/// Named arrays and texts, in a fixed order. Arrays are column-major: the first index runs fastest.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Results {
    entries: Vec<Entry>,
}

impl Results {
    /// The names of all entries, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    /// The numbers of an entry. A text has none.
    pub fn get(&self, name: &str) -> Result<&[f64]> {
        Ok(&self.entry(name)?.values)
    }

    /// An entry that holds exactly one number.
    pub fn scalar(&self, name: &str) -> Result<f64> {
        match self.get(name)? {
            [value] => Ok(*value),
            values => fail!(WrongSize, "result \"{name}\" holds {} numbers, not one", values.len()),
        }
    }

    /// The extent of an entry along each axis. A single number has no axis.
    pub fn shape(&self, name: &str) -> Result<&[usize]> {
        Ok(&self.entry(name)?.shape)
    }

    /// The text of an entry, or `None` where it holds numbers.
    pub fn text(&self, name: &str) -> Result<Option<&str>> {
        Ok(self.entry(name)?.text.as_ref().map(Text::as_str))
    }

    /// The same results, unless one of their numbers is not finite.
    pub(crate) fn finite(self) -> Result<Self> {
        if let Some(entry) = self.entries.iter().find(|entry| !check::all_finite(&entry.values)) {
            let name = entry.name.as_str();
            fail!(InvalidValue, "the result \"{name}\" is out of range; check the input's sizes and units");
        }
        Ok(self)
    }

    fn entry(&self, name: &str) -> Result<&Entry> {
        kind::find("result", name, &self.entries, |entry| entry.name.as_str())
    }

    pub(crate) fn c_name(&self, index: usize) -> Option<&CStr> {
        self.entries.get(index).map(|entry| entry.name.0.as_c_str())
    }

    pub(crate) fn c_text(&self, name: &str) -> Result<Option<&CStr>> {
        Ok(self.entry(name)?.text.as_ref().map(|text| text.0.as_c_str()))
    }

    pub(crate) fn push_array(&mut self, name: &str, shape: &[usize], values: Vec<f64>) {
        debug_assert_eq!(shape.iter().product::<usize>(), values.len());
        let values = Arc::new(values);
        self.entries.push(Entry { name: Text::new(name), shape: shape.to_vec(), values, text: None });
    }

    pub(crate) fn push_vector(&mut self, name: &str, values: Vec<f64>) {
        self.push_array(name, &[values.len()], values);
    }

    pub(crate) fn push_scalar(&mut self, name: &str, value: f64) {
        self.push_array(name, &[], vec![value]);
    }

    pub(crate) fn push_text(&mut self, name: &str, text: &str) {
        let text = Some(Text::new(text));
        self.entries.push(Entry { name: Text::new(name), shape: vec![0], values: Arc::default(), text });
    }
}
