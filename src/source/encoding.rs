//! Text as people save it, to UTF-8 with `\n`, and back to the bytes it came from.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub fn decode(bytes: &[u8]) -> String {
    with_plain_line_ends(decode_raw(bytes))
}

pub fn with_plain_line_ends(text: String) -> String {
    if text.contains('\r') {
        lines(&text).flat_map(|(line, end)| [line, &"\n"[..end.len().min(1)]]).collect()
    } else {
        text
    }
}

/// Encodes `text` as `original` was: same encoding, byte-order mark and, line by line, line ends.
///
/// Fails with the first character that the encoding cannot hold.
pub fn encode_like(original: &[u8], text: &str) -> Result<Vec<u8>, char> {
    let (encoding, mark) = detect(original);
    let text = restore_line_ends(&decode_raw(original), text);
    let mut bytes = original[..mark].to_vec();
    if encoding == UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else {
        let (encoded, _, lossy) = encoding.encode(&text);
        if lossy {
            return Err(text.chars().find(|c| encoding.encode(&c.to_string()).2).unwrap_or('?'));
        }
        bytes.extend_from_slice(&encoded);
    }
    Ok(bytes)
}

fn decode_raw(bytes: &[u8]) -> String {
    let (encoding, mark) = detect(bytes);
    encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned()
}

/// The encoding, and the length of the byte-order mark.
fn detect(bytes: &[u8]) -> (&'static Encoding, usize) {
    if let Some(marked) = Encoding::for_bom(bytes) {
        return marked;
    }
    // UTF-16 without a mark gives itself away: every other byte of ASCII text is zero.
    let head = &bytes[..bytes.len().min(256)];
    let mostly_zero = |first: usize| head.iter().skip(first).step_by(2).filter(|&&b| b == 0).count() * 3 > head.len();
    let encoding = match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    (encoding, 0)
}

/// Each line with its end. The last line has none, and may be empty.
fn lines(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let Some(at) = text.find(['\r', '\n']) else { return rest.take().map(|last| (last, "")) };
        // `\r\r\n` is what a second text-mode conversion leaves; it is still one line end.
        let length = ["\r\r\n", "\r\n"].iter().find(|end| text[at..].starts_with(**end)).map_or(1, |end| end.len());
        rest = Some(&text[at + length..]);
        Some((&text[..at], &text[at..at + length]))
    })
}

pub(super) fn restore_line_ends(original: &str, text: &str) -> String {
    let old: Vec<(&str, &str)> = lines(original).collect();
    let new: Vec<&str> = text.split('\n').collect();
    let count = |end: &&str| old.iter().filter(|line| line.1 == *end).count();
    let usual = ["\r", "\r\n", "\n"].into_iter().max_by_key(count).unwrap_or("\n");
    let same_head = old.iter().zip(&new).take_while(|(old, new)| old.0 == **new).count();
    let same_tail = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old.0 == **new).count();
    let mut restored = String::with_capacity(text.len() + new.len());
    for (index, line) in new.iter().enumerate() {
        let from_end = new.len() - index;
        let end = if old.len() == new.len() || index < same_head {
            old[index].1
        } else if from_end <= same_tail {
            old[old.len() - from_end].1
        } else {
            usual
        };
        restored.push_str(line);
        if from_end > 1 {
            restored.push_str(if end.is_empty() { usual } else { end });
        }
    }
    restored
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_form_decodes_alike_and_encodes_back_to_the_same_bytes() {
        let forms = [
            "caf\u{e9} 1\nb\nc\n".as_bytes().to_vec(),
            "\u{feff}caf\u{e9} 1\r\nb\r\nc\r\n".as_bytes().to_vec(),
            b"caf\xe9 1\rb\rc\r".to_vec(),
            b"caf\xe9 1\r\nb\nc\r\r\n".to_vec(),
            utf16("\u{feff}caf\u{e9} 1\r\nb\r\nc\r\n", u16::to_le_bytes),
            utf16("\u{feff}caf\u{e9} 1\nb\nc\n", u16::to_be_bytes),
            utf16("caf\u{e9} 1\nb\nc\n", u16::to_le_bytes),
        ];
        for bytes in forms {
            assert_eq!(decode(&bytes), "caf\u{e9} 1\nb\nc\n");
            assert_eq!(encode_like(&bytes, &decode(&bytes)).unwrap(), bytes);
        }
    }

    #[test]
    fn new_lines_take_the_usual_end_and_old_lines_keep_theirs() {
        assert_eq!(encode_like(b"a\r\nb\r\nc\nd", "a\nnew\nb\nc\nd").unwrap(), b"a\r\nnew\r\nb\r\nc\nd");
        assert_eq!(encode_like(b"a\r\nb", "a\nb\nc").unwrap(), b"a\r\nb\r\nc");
    }

    #[test]
    fn a_character_outside_the_code_page_is_named() {
        assert_eq!(encode_like(b"caf\xe9", "\u{3c0}"), Err('\u{3c0}'));
    }
}
