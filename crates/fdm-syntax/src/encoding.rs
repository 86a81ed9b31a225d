//! Bytes to text, however the file was saved, and back.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8 or UTF-16, each with or without a byte-order mark, or else Windows-1252. Line ends are kept.
pub fn decode(bytes: Vec<u8>) -> String {
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or_else(|| unmarked_utf16(&bytes)) {
        return encoding.decode_with_bom_removal(&bytes).0.into_owned();
    }
    String::from_utf8(bytes).unwrap_or_else(|error| decode_eight_bit(error.as_bytes()))
}

/// Text that is mostly UTF-8 stays so: a few bytes pasted from Windows-1252 must not garble the rest.
fn decode_eight_bit(bytes: &[u8]) -> String {
    let windows = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let wide = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if wide <= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return windows(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), windows(chunk.invalid())]).collect()
}

/// Encodes a text as `original` is encoded, with a byte-order mark if that has one. A character that Windows-1252
/// lacks does not come back from [`decode`].
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let marked = Encoding::for_bom(original);
    let mut bytes = original[..marked.map_or(0, |(_, length)| length)].to_vec();
    match marked.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(original)) {
        Some(encoding) if encoding == UTF_16LE => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
        Some(encoding) if encoding == UTF_16BE => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
        None if str::from_utf8(original).is_err() => bytes.extend(&*WINDOWS_1252.encode(text).0),
        _ => bytes.extend(text.as_bytes()),
    }
    bytes
}

/// Eight-bit text has no zero bytes, while in UTF-16 each ASCII character has one, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(1 << 16)];
    if !bytes.len().is_multiple_of(2) || !sample.contains(&0) {
        return None;
    }
    let zeros = |side: usize| sample.chunks_exact(2).filter(|pair| pair[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let many = first.max(second) >= (sample.len() / 32).max(2);
    many.then_some(if second > first { UTF_16LE } else { UTF_16BE })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "var größe; % “€”\r\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            assert_eq!(decode(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), TEXT);
            assert_eq!(decode(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), TEXT);
            assert_eq!(decode(text.into_bytes()), TEXT);
        }
        assert_eq!(decode(WINDOWS_1252.encode(TEXT).0.into_owned()), TEXT);
    }

    #[test]
    fn a_stray_byte_does_not_garble_utf8() {
        assert_eq!(decode([TEXT.as_bytes(), b"caf\xe9"].concat()), format!("{TEXT}café"));
    }

    #[test]
    fn a_stray_zero_byte_is_not_utf16() {
        assert_eq!(decode(b"var x;\0\n".to_vec()), "var x;\0\n");
    }
}
