//! Bits in deflate's order, the least significant first.

#[derive(Clone, Copy, Default)]
pub struct Code {
    pub bits: u64,
    pub length: u32,
}

impl Code {
    /// For one write.
    pub const LONGEST: u32 = 56;

    pub fn new(bits: usize, length: u32) -> Self {
        Self { bits: bits as u64, length }
    }

    pub fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << self.length, length: self.length + next.length }
    }
}

/// Its buffer needs eight bytes to spare.
#[derive(Default)]
pub struct BitWriter<'a> {
    buffer: &'a mut [u8],
    pub whole_bytes: usize,
    /// Less than a byte.
    pub pending: Code,
}

impl<'a> BitWriter<'a> {
    pub fn new(buffer: &'a mut [u8], pending: Code) -> Self {
        Self { buffer, whole_bytes: 0, pending }
    }

    /// It always stores a whole word, since a branch on how much is ready would be mispredicted.
    #[inline(always)]
    pub fn put(&mut self, code: Code) {
        let all = self.pending.then(code);
        self.buffer[self.whole_bytes..][..8].copy_from_slice(&all.bits.to_le_bytes());
        self.whole_bytes += all.length as usize / 8;
        self.pending = Code { bits: all.bits >> (all.length & !7), length: all.length % 8 };
    }

    pub fn fill_byte(&mut self) {
        self.put(Code::new(0, (8 - self.pending.length) % 8));
    }
}
