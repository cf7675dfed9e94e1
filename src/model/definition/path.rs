//! Splits a path such as `load[0].node[3].force[1]`.
//!
//! A part matches a path against all its names. A model may have millions, so it goes by the indices instead.

/// A word and its index.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment<'a>(pub &'a str, pub Option<usize>);

pub(super) fn segments(path: &str) -> Option<Vec<Segment<'_>>> {
    let segment = |text| match str::split_once(text, '[') {
        None => Some(Segment(text, None)),
        Some((word, index)) => Some(Segment(word, Some(index.strip_suffix(']')?.parse().ok()?))),
    };
    path.split('.').map(segment).collect()
}

/// The path without its first segment.
pub(super) fn tail(path: &str) -> &str {
    path.split_once('.').map_or("", |(_, tail)| tail)
}
