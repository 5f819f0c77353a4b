//! The table of tags that describes one page of a TIFF or BigTIFF file.

#[derive(Clone, Copy)]
pub enum Tag {
    Subfile = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    StripLengths = 279,
    Planar = 284,
    Predictor = 317,
    Palette = 320,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileLengths = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
}

const SHORT: u64 = 3;
const LONG: u64 = 4;
const LONG8: u64 = 16;

/// An entry is a tag and a type of two bytes each, then a count and a value of one word each.
#[derive(Clone, Copy)]
pub struct Directory<'a> {
    file: &'a [u8],
    /// The bytes in an offset: 4, or 8 in BigTIFF.
    word: usize,
    first_entry: usize,
    entry_count: usize,
}

impl<'a> Directory<'a> {
    /// None if the file ends before the directory does.
    pub fn first(file: &'a [u8]) -> Option<Self> {
        let word = if file.get(2..4)?.contains(&43) { 8 } else { 4 };
        Self { file, word, first_entry: 0, entry_count: 0 }.follow(word)
    }

    pub fn next(&self) -> Option<Self> {
        self.follow(self.entry(self.entry_count))
    }

    fn follow(&self, pointer: usize) -> Option<Self> {
        let start = self.offset(pointer).filter(|&start| start > 0)?;
        let count_length = if self.word == 8 { 8 } else { 2 };
        let entry_count = u16::try_from(self.number(start, count_length)?).ok()?.into();
        let directory = Self { first_entry: start + count_length, entry_count, ..*self };
        (directory.entry(entry_count) <= self.file.len()).then_some(directory)
    }

    pub fn is_big_endian(&self) -> bool {
        self.file[0] == b'M'
    }

    /// Stops early where the file does.
    pub fn values(&self, tag: Tag) -> impl Iterator<Item = u64> {
        let (start, length, count) = self.locate_values(tag).unwrap_or_default();
        (0..count).map_while(move |index| self.number(start.checked_add(index * length)?, length))
    }

    pub fn value(&self, tag: Tag) -> Option<u64> {
        self.values(tag).next()
    }

    /// Gives a tag one new value in `copy`, a copy of the file, if the tag is there.
    pub fn overwrite(&self, copy: &mut [u8], tag: Tag, value: u32) {
        if let Some(entry) = self.find(tag) {
            let (value_type, length) = if u16::try_from(value).is_ok() { (SHORT, 2) } else { (LONG, 4) };
            self.put(&mut copy[entry + 2..][..2], value_type);
            self.put(&mut copy[entry + 4..][..self.word], 1);
            self.put(&mut copy[entry + 4 + self.word..][..length], value.into());
        }
    }

    /// Hides a tag in `copy`, by giving it a number from the private range.
    pub fn remove(&self, copy: &mut [u8], tag: Tag) {
        if let Some(entry) = self.find(tag) {
            self.put(&mut copy[entry..][..2], 65000 + tag as u64);
        }
    }

    fn entry(&self, index: usize) -> usize {
        self.first_entry + index * (4 + 2 * self.word)
    }

    /// Of two entries with one tag, the decoder goes by the last.
    fn find(&self, tag: Tag) -> Option<usize> {
        (0..self.entry_count).map(|index| self.entry(index)).rfind(|&entry| self.number(entry, 2) == Some(tag as u64))
    }

    /// Where a tag's values start, the length of each, and their count.
    fn locate_values(&self, tag: Tag) -> Option<(usize, usize, usize)> {
        let entry = self.find(tag)?;
        let length = match self.number(entry + 2, 2)? {
            SHORT => 2,
            LONG => 4,
            LONG8 => 8,
            _ => 1,
        };
        let count = self.offset(entry + 4)?;
        let field = entry + 4 + self.word;
        let start = if count.checked_mul(length)? <= self.word { field } else { self.offset(field)? };
        Some((start, length, count))
    }

    fn offset(&self, at: usize) -> Option<usize> {
        self.number(at, self.word)?.try_into().ok()
    }

    fn number(&self, at: usize, length: usize) -> Option<u64> {
        Some(unsigned(self.file.get(at..)?.get(..length)?, self.is_big_endian()))
    }

    fn put(&self, field: &mut [u8], value: u64) {
        field.copy_from_slice(&value.to_le_bytes()[..field.len()]);
        if self.is_big_endian() {
            field.reverse();
        }
    }
}

pub fn unsigned(bytes: &[u8], is_big_endian: bool) -> u64 {
    let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
    if is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}
