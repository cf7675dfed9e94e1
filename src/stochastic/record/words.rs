//! Splits a line of a header into words and numbers.

use super::number;

/// A header's line is read as far as this many characters.
const LONGEST: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// In lower case. It starts with a letter, and may hold digits, as "vs30" does.
    Word(String),
    Number(f64),
    /// `:` for a colon or an equals sign, `,` for what divides two fields, or `/`.
    Mark(char),
}

impl Token {
    /// Empty unless it is a word.
    pub fn word(&self) -> &str {
        if let Self::Word(word) = self { word } else { "" }
    }
}

/// Whether a word is in a list, whose words have blanks between them.
pub(super) fn among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Whether a word starts with one of such a list.
pub(super) fn starts_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| word.starts_with(listed))
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let text: Vec<char> = text.chars().take(LONGEST).flat_map(char::to_lowercase).collect();
    let (mut tokens, mut i) = (Vec::new(), 0);
    while i < text.len() {
        let start = i;
        if let Some(end) = number_end(&text, start) {
            let found = number::parse(&String::from_iter(&text[start..end]));
            tokens.extend(found.map(|number| Token::Number(number.value)));
            i = end;
        } else if text[i].is_alphabetic() {
            i += text[i..].iter().take_while(|c| c.is_alphanumeric()).count();
            tokens.push(Token::Word(String::from_iter(&text[start..i])));
        } else {
            tokens.extend(match text[i] {
                ':' | '=' => Some(Token::Mark(':')),
                ',' | ';' | '|' => Some(Token::Mark(',')),
                '/' => Some(Token::Mark('/')),
                _ => None,
            });
            i += 1;
        }
    }
    tokens
}

/// Where a number that starts at `start` ends.
fn number_end(text: &[char], start: usize) -> Option<usize> {
    let at = |i: usize| text.get(i).copied().unwrap_or(' ');
    let past_digits = |i: usize| (i..).find(|&i| !at(i).is_ascii_digit()).unwrap_or(i);
    let stands_apart = start == 0 || matches!(at(start - 1), ' ' | '\t' | '=' | ':');
    let first = start + usize::from(at(start) == '-' && stands_apart);
    let mut end = past_digits(first);
    let follows_word = end == first && start > 0 && at(start - 1).is_alphabetic();
    // In "4000,0.01" and in "dt,5" the comma divides two fields.
    let is_mark = match at(end) {
        '.' => !follows_word,
        ',' => {
            at(end + 1).is_ascii_digit() && at(past_digits(end + 1)) != '.' && (end > first || stands_apart)
        }
        _ => false,
    };
    if is_mark {
        end = past_digits(end + 1);
    }
    let exponent = end + 1 + usize::from(matches!(at(end + 1), '+' | '-'));
    let has_digits = text[first..end].iter().any(char::is_ascii_digit);
    if matches!(at(end), 'e' | 'd') && at(exponent).is_ascii_digit() {
        end = past_digits(exponent);
    }
    has_digits.then_some(end)
}
