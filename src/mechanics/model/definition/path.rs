//! Splits a path such as `load[0].node[3].force[1]`.
//!
//! A part matches a path against all its names. A model may have millions, so it goes by the indices instead.

/// A word and its index.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment<'a>(pub &'a str, pub Option<usize>);

/// More than any path has that does not lead into an element.
const DEPTH: usize = 8;

/// The segments, as many as `room` holds; none where one is malformed.
pub(super) fn segments<'a, 'b>(path: &'a str, room: &'b mut [Segment<'a>; DEPTH]) -> &'b [Segment<'a>] {
    let (mut count, mut rest) = (0, Some(path));
    while let Some(text) = rest {
        let own;
        (own, rest) = cut(text, b'.');
        let (word, index) = cut(own, b'[');
        let index = index.map(|index| index.strip_suffix(']').and_then(|digits| digits.parse().ok()));
        if index == Some(None) {
            return &[];
        }
        room[count.min(DEPTH - 1)] = Segment(word, index.flatten());
        count += 1;
    }
    &room[..count.min(DEPTH)]
}

/// The text before and after the first `mark`. For a few letters this is far quicker than `split_once`.
fn cut(text: &str, mark: u8) -> (&str, Option<&str>) {
    text.bytes().position(|byte| byte == mark).map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

/// The path without its first segment.
pub(super) fn tail(path: &str) -> &str {
    cut(path, b'.').1.unwrap_or("")
}
