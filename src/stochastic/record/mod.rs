//! Ground-motion files. A file is read in one way only, or refused with the choice that it leaves open.
//!
//! `read` decodes a file and hands it to `knet`, to `agencies` or to `plain`. That splits it into a `header` and
//! `rows` of numbers, and has `layout` decide between one wrapped series and a `table`.

mod agencies;
mod decode;
mod header;
mod history;
mod knet;
mod layout;
mod line;
mod names;
mod number;
mod options;
mod plain;
mod quantity;
mod read;
mod rows;
mod statements;
mod table;
mod text_columns;
mod times;
mod words;

pub(crate) use options::kinds;
pub use read::read_record;
