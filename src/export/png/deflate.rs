//! A zlib stream for filtered rows: Huffman codes, and no matches but long runs of zeros.
//!
//! Smooth pictures are full of short runs, and an encoder that looks for those spends its time on mispredicted branches.

use super::bits::{BitWriter, Code};
use super::huffman;
use fearless_simd::{Level, dispatch};
use simd_adler32::Adler32;

const ZLIB_HEADER: Code = Code { bits: 0x0178, length: 16 };
const END_OF_BLOCK: usize = 256;
const SYMBOLS: usize = 286;
const LONGEST_MATCH: usize = 258;
/// Four codes fit in one write, and two in a table entry beside their length.
const LONGEST_CODE: u32 = 13;
const LENGTH_BITS: u32 = 6;
/// Zeros count as a run in groups of this many.
const GROUP: usize = 32;
/// The symbols are counted in a part of each span, at a place that varies so as not to keep step with the rows.
const SAMPLE_BYTES: usize = 512;
const SPAN_BYTES: usize = 12 << 10;

pub struct Deflater {
    /// The processor's newer instructions, if it has them, shift by a variable count in one step.
    level: Level,
    buffer: Vec<u8>,
    /// What the last block left of a byte, or at first the header.
    pending: Code,
    checksum: Adler32,
    /// The code of every two bytes, above its length.
    pairs: Box<[u32; 1 << 16]>,
}

enum Piece<'a> {
    Bytes(&'a [u8]),
    /// This many more of the byte before.
    Repeat(usize),
}

impl Deflater {
    pub fn new(level: Level) -> Self {
        Self {
            level,
            buffer: Vec::new(),
            pending: ZLIB_HEADER,
            checksum: Adler32::new(),
            pairs: bytemuck::zeroed_box(),
        }
    }

    /// Gives the stream's next bytes.
    pub fn compress(&mut self, data: &[u8], is_last: bool) -> &[u8] {
        const FRAMING_BYTES: usize = 256;
        let codes = huffman::codes(&count_symbols(data), LONGEST_CODE);
        dispatch!(self.level, _ => self.fill_pairs(&codes));
        self.checksum.write(data);
        let most_bytes = data.len() * LONGEST_CODE as usize / 8 + FRAMING_BYTES;
        if self.buffer.len() < most_bytes {
            // Unlike growing it, this touches no page before that page is needed.
            self.buffer = vec![0; most_bytes];
        }
        let mut writer = BitWriter::new(&mut self.buffer, self.pending);
        write_block_header(&mut writer, &codes, is_last);
        for_each_piece(data, |piece| match piece {
            Piece::Bytes(bytes) => dispatch!(self.level, _ => write_bytes(&mut writer, bytes, &codes, &self.pairs)),
            Piece::Repeat(length) => {
                let (symbol, extra) = length_symbol(length);
                let distance_of_one = Code::new(0, 1);
                writer.put(codes[symbol].then(extra).then(distance_of_one));
            }
        });
        writer.put(codes[END_OF_BLOCK]);
        if is_last {
            writer.fill_byte();
            writer.put(Code::new(self.checksum.finish().swap_bytes() as usize, 32));
        }
        self.pending = writer.pending;
        let length = writer.whole_bytes;
        &self.buffer[..length]
    }

    #[inline(always)]
    fn fill_pairs(&mut self, codes: &[Code]) {
        let bits: Vec<u32> = codes.iter().map(|code| (code.bits as u32) << LENGTH_BITS).collect();
        let lengths: Vec<u32> = codes.iter().map(|code| code.length).collect();
        for (first, row) in self.pairs.as_chunks_mut::<256>().0.iter_mut().enumerate() {
            for ((entry, second_bits), second_length) in row.iter_mut().zip(&bits).zip(&lengths) {
                *entry = bits[first] | second_bits << lengths[first] | (lengths[first] + second_length);
            }
        }
    }
}

fn for_each_piece<'a>(data: &'a [u8], mut take: impl FnMut(Piece<'a>)) {
    let is_zero = |group: &&[u8; GROUP]| **group == [0; GROUP];
    let (mut groups, tail) = data.as_chunks::<GROUP>();
    while !groups.is_empty() {
        let plain = groups.iter().take_while(|group| !is_zero(group)).count();
        let zeros = groups[plain..].iter().take_while(is_zero).count();
        // A run starts with a plain zero for the rest to repeat.
        take(Piece::Bytes(&groups.as_flattened()[..plain * GROUP + zeros.min(1)]));
        let mut left = (zeros * GROUP).saturating_sub(1);
        while left > 0 {
            // A match is at least three long.
            let length = if left > LONGEST_MATCH { (left - 3).min(LONGEST_MATCH) } else { left };
            take(Piece::Repeat(length));
            left -= length;
        }
        groups = &groups[plain + zeros..];
    }
    take(Piece::Bytes(tail));
}

fn count_symbols(data: &[u8]) -> [u32; SYMBOLS] {
    let mut counts = [0; SYMBOLS];
    let sample_bytes = if data.len() > 8 * SPAN_BYTES { SAMPLE_BYTES } else { SPAN_BYTES };
    for (index, span) in data.chunks(SPAN_BYTES).enumerate() {
        let start = index * index * 1009 % (span.len().saturating_sub(sample_bytes) + 1);
        for_each_piece(&span[start..span.len().min(start + sample_bytes)], |piece| match piece {
            Piece::Bytes(bytes) => bytes.iter().for_each(|&byte| counts[usize::from(byte)] += 1),
            Piece::Repeat(length) => counts[length_symbol(length).0] += 1,
        });
    }
    counts
}

/// With the bits that follow it.
fn length_symbol(length: usize) -> (usize, Code) {
    if length == LONGEST_MATCH {
        return (SYMBOLS - 1, Code::default());
    }
    let beyond_least = length - 3;
    let extra_bits = (beyond_least | 4).ilog2() - 2;
    let symbol = END_OF_BLOCK + 1 + 4 * extra_bits as usize + (beyond_least >> extra_bits);
    (symbol, Code::new(beyond_least % (1 << extra_bits), extra_bits))
}

/// Each code's length takes four bits, and there is one distance.
fn write_block_header(writer: &mut BitWriter<'_>, codes: &[Code], is_last: bool) {
    const OWN_CODES: usize = 2;
    writer.put(Code::new(is_last.into(), 1).then(Code::new(OWN_CODES, 2)));
    writer.put(Code::new(SYMBOLS - 257, 5).then(Code::new(0, 5)).then(Code::new(19 - 4, 4)));
    // The three symbols that would repeat a length come first, and are not used.
    for length in [0; 3].into_iter().chain([4; 16]) {
        writer.put(Code::new(length, 3));
    }
    let length_codes = huffman::canonical(&[4; 16]);
    for length in codes.iter().map(|code| code.length).chain([1]) {
        writer.put(length_codes[length as usize]);
    }
}

#[inline(always)]
fn write_bytes(writer: &mut BitWriter<'_>, bytes: &[u8], codes: &[Code], pairs: &[u32; 1 << 16]) {
    let pair = |both: u64| {
        let entry = pairs[both as u16 as usize];
        Code { bits: u64::from(entry >> LENGTH_BITS), length: entry % (1 << LENGTH_BITS) }
    };
    let (eights, rest) = bytes.as_chunks::<8>();
    // As a local it stays in registers.
    let mut local = std::mem::take(writer);
    for &eight in eights {
        let word = u64::from_be_bytes(eight);
        let early = pair(word >> 48).then(pair(word >> 32));
        let late = pair(word >> 16).then(pair(word));
        if early.length + late.length <= Code::LONGEST {
            local.put(early.then(late));
        } else {
            local.put(early);
            local.put(late);
        }
    }
    for &byte in rest {
        local.put(codes[usize::from(byte)]);
    }
    *writer = local;
}
