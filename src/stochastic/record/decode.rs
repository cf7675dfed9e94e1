//! From a file's bytes to text with plain line ends, blanks and signs.

use std::fs::File;
use std::io::ErrorKind::OutOfMemory;
use std::io::Read;
use std::path::Path;

use super::history::MOST_POINTS;
use super::line;
use crate::base::error::fail;
use crate::base::{Result, interrupt, memory};

const MOST_BYTES: u64 = 256 << 20;

pub(super) fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let read = |file: File| match file.metadata()?.len() {
        length if length > MOST_BYTES => Ok(length),
        _ => file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map(|length| length as u64),
    };
    match File::open(path).and_then(read) {
        Ok(..=MOST_BYTES) => memory::room("the record", most_bytes_needed(&bytes)?, 1)?,
        Ok(_) => {
            fail!(TooLarge, "the file is larger than the limit of {} MiB; check the path", MOST_BYTES >> 20)
        }
        Err(error) if error.kind() == OutOfMemory => {
            fail!(TooLarge, "there is no memory for the file; free some")
        }
        Err(error) => fail!(Unreadable, "the file cannot be read: {error}; check the path"),
    }
    let decoded = decode(&bytes)?;
    drop(bytes);
    // Old editors end a file with Ctrl-Z.
    let decoded = decoded.trim_end_matches(['\x1a', '\0']);
    let plain = |c: char| match c {
        '\r' | '\u{2028}' => Some('\n'),
        '\u{2212}' | '\u{2013}' => Some('-'),
        // The full-width forms of East Asian keyboards.
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        '\u{feff}' | '\u{200b}' => None,
        '\t' | '\n' => Some(c),
        _ => Some(if c.is_whitespace() { ' ' } else { c }),
    };
    let mut text = String::with_capacity(decoded.len());
    for (count, (at, c)) in decoded.char_indices().enumerate() {
        line::poll(count)?;
        if c < '\x07' {
            let line = text.matches('\n').count() + 1;
            fail!(BadData, "line {line}: this is not a text file; unpack it, or save it as CSV");
        }
        if c.is_ascii_graphic() {
            text.push(c);
        } else if !(decoded[at..].starts_with("\r\n") || decoded[at..].starts_with("\r\r\n")) {
            text.extend(plain(c));
        }
    }
    Ok(text)
}

/// A bound on the memory for a file's text, lines, numbers and names.
fn most_bytes_needed(bytes: &[u8]) -> Result<usize> {
    let (mut lines, mut marks, mut length, mut longest) = (1, 0, 0, 0);
    for chunk in bytes.chunks(1 << 20) {
        interrupt::check()?;
        for &byte in chunk {
            let is_end = matches!(byte, b'\n' | b'\r');
            lines += usize::from(is_end && length > 0);
            marks += usize::from(!byte.is_ascii_digit());
            length = if is_end { 0 } else { length + 1 };
            longest = longest.max(length);
        }
    }
    let parsed =
        [(192, lines.min(2 * MOST_POINTS)), (32, marks), (512, longest.min(marks)), (4, bytes.len())];
    let parsed =
        parsed.iter().fold(0, |sum: usize, &(each, count)| sum.saturating_add(count.saturating_mul(each)));
    Ok(parsed.max(12 * bytes.len()))
}

/// UTF-8 or UTF-16, with or without a mark, and otherwise Latin-1. Numbers read the same in every code page.
fn decode(bytes: &[u8]) -> Result<String> {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |offset: usize| {
        4 * start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > start.len()
    };
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ if zeros(1) && !zeros(0) => u16::from_le_bytes,
        _ if zeros(0) && !zeros(1) => u16::from_be_bytes,
        _ => {
            let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
            return Ok(str::from_utf8(bytes)
                .map_or_else(|_| bytes.iter().map(|&b| char::from(b)).collect(), String::from));
        }
    };
    let (pairs, odd) = bytes.as_chunks::<2>();
    let text = String::from_utf16_lossy(&pairs.iter().map(|&pair| unit(pair)).collect::<Vec<_>>());
    if !odd.is_empty() {
        let line = text.matches('\n').count() + 1;
        fail!(BadData, "line {line}: the file ends within a UTF-16 character; check for a cut-off download");
    }
    Ok(text)
}
