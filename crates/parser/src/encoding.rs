//! Turns the bytes of a script into UTF-8, as they arrive.
//!
//! A script is UTF-8 unless its first bytes say otherwise: a byte-order mark, or the zero bytes that an ASCII
//! character has in UTF-16 and UTF-32. Bytes that are not text are passed on as invalid UTF-8, so that they do
//! no harm in a comment and are reported in a literal.

use std::io::{self, Read};

const CHUNK: usize = 1 << 16;
const INVALID: u8 = 0xFF;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Undetected,
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a code unit.
    Wide {
        width: usize,
        big_endian: bool,
    },
}

pub(crate) struct Decoder<R> {
    input: R,
    encoding: Encoding,
    /// Bytes that were read but are not yet a whole character.
    pending: Vec<u8>,
    /// Starts small, as most scripts are, and grows while reads fill it.
    chunk: usize,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Self {
        Decoder { input, encoding: Encoding::Undetected, pending: Vec::new(), chunk: 1 << 12 }
    }

    /// Appends at least one byte to `text`, or returns false at the end of the input.
    pub fn read_into(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        let before = text.len();
        while text.len() == before {
            if self.encoding == Encoding::Utf8 {
                return read_once(&mut self.input, &mut self.chunk, text);
            }
            let more = read_once(&mut self.input, &mut self.chunk, &mut self.pending)?;
            // No command is shorter than four bytes, so waiting for them never holds up an answer.
            if self.encoding == Encoding::Undetected && (self.pending.len() >= 4 || !more) {
                self.encoding = detect(&self.pending);
            }
            match self.encoding {
                Encoding::Undetected => {}
                Encoding::Utf8 => text.append(&mut self.pending),
                Encoding::Wide { width, big_endian } => transcode(&mut self.pending, width, big_endian, text),
            }
            if !more {
                break;
            }
        }
        Ok(text.len() > before)
    }
}

/// One `read`, because a second could block on a pipe while a whole command waits for its answer.
fn read_once(input: &mut impl Read, chunk: &mut usize, bytes: &mut Vec<u8>) -> io::Result<bool> {
    let before = bytes.len();
    bytes.resize(before + *chunk, 0);
    let result = loop {
        match input.read(&mut bytes[before..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => break result,
        }
    };
    let count = *result.as_ref().unwrap_or(&0);
    bytes.truncate(before + count);
    if count == *chunk {
        *chunk = (count * 2).min(CHUNK);
    }
    result.map(|count| count > 0)
}

fn detect(start: &[u8]) -> Encoding {
    match start {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Encoding::Wide { width: 4, big_endian: false },
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Encoding::Wide { width: 4, big_endian: true },
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Encoding::Wide { width: 2, big_endian: false },
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Encoding::Wide { width: 2, big_endian: true },
        _ => Encoding::Utf8,
    }
}

/// Moves every whole character from `pending` to `text`.
fn transcode(pending: &mut Vec<u8>, width: usize, big_endian: bool, text: &mut Vec<u8>) {
    let unit_at = |at: usize| {
        let bytes = pending.get(at..at + width)?.iter();
        let shift_in = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        Some(if big_endian { bytes.fold(0, shift_in) } else { bytes.rev().fold(0, shift_in) })
    };
    let mut at = 0;
    while let Some(mut code) = unit_at(at) {
        if width == 2 && (0xD800..0xDC00).contains(&code) {
            let Some(low) = unit_at(at + 2) else { break };
            if (0xDC00..0xE000).contains(&low) {
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                at += 2;
            }
        }
        at += width;
        match char::from_u32(code) {
            Some(character) => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
            None => text.push(INVALID),
        }
    }
    pending.drain(..at);
}
