//! The plan's storage buffers on the GPU.

use super::Renderer;
use super::textures::Inherit;
use crate::base::digest::Digest;
use crate::diagnostic::Diagnostic;
use crate::glsl::Table;
use crate::gpu::{Buffer, Gpu};
use crate::scene::{self, BufferId, Plan};
use std::rc::Rc;

#[derive(Clone)]
pub struct BufferSlot {
    identity: Digest,
    pub buffer: Rc<Buffer>,
    /// Holds its contents while a frame that may be abandoned changes them.
    pub backup: Option<Rc<Buffer>>,
    /// Equal stamps mean equal bytes.
    pub stamp: Digest,
}

impl BufferSlot {
    /// One whose bytes no later pass can change.
    pub fn duplicate(&self) -> Result<Self, String> {
        Ok(Self { buffer: Rc::new(self.buffer.duplicate()?), backup: None, ..*self })
    }
}

pub fn build(gpu: &Gpu, plan: &Plan, old: Option<(&[BufferSlot], Inherit)>) -> Result<Vec<BufferSlot>, Diagnostic> {
    let slot = |described: &scene::Buffer| {
        let identity = described.identity;
        let before = old.and_then(|(slots, how)| Some((slots.iter().find(|slot| slot.identity == identity)?, how)));
        let (buffer, stamp) = match before {
            Some((slot, Inherit::Share)) => return Ok(slot.clone()),
            Some((slot, Inherit::Copy)) => (slot.buffer.duplicate(), slot.stamp),
            _ => (Buffer::new(gpu, described.bytes).inspect(|buffer| buffer.fill(&described.start)), identity),
        };
        let buffer =
            buffer.map_err(|cause| Diagnostic::error(&described.span, format!("cannot make this buffer: {cause}")))?;
        Ok(BufferSlot { identity, buffer: Rc::new(buffer), backup: None, stamp })
    };
    plan.buffers.iter().map(slot).collect()
}

/// A place in one of a storage buffer's tables.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rows {
    pub buffer: BufferId,
    pub table: usize,
    pub first: u64,
}

impl Rows {
    const COUNT: u64 = 256;
    const STEP: u64 = 64;

    /// Where to read from, so that scrolling a little either way needs no new excerpt.
    pub fn with_margin(self) -> Self {
        Self { first: self.first.saturating_sub(Self::STEP) / Self::STEP * Self::STEP, ..self }
    }
}

/// Some rows of one table, and the first row of each of the buffer's others.
pub struct Excerpt {
    rows: Rows,
    tables: Vec<Vec<u8>>,
}

impl Excerpt {
    /// The bytes from the start of a row on, if it has them.
    pub fn row(&self, place: Rows, table: &Table) -> Option<&[u8]> {
        let bytes = self.tables.get(place.table).filter(|_| place.buffer == self.rows.buffer)?;
        let first = if place.table == self.rows.table { self.rows.first } else { 0 };
        bytes.get((place.first.checked_sub(first)? * table.stride) as usize..)
    }
}

impl Renderer {
    /// As the buffer stands now. None if the plan has no such buffer.
    pub fn excerpt(&self, rows: Rows) -> Option<Excerpt> {
        let read = |(index, table): (usize, &Table)| {
            let (first, count) = if index == rows.table { (rows.first, Rows::COUNT) } else { (0, 1) };
            let start = table.offset + first * table.stride;
            self.buffers[rows.buffer].buffer.read(start..start + count * table.stride)
        };
        Some(Excerpt {
            rows,
            tables: self.plan.buffers.get(rows.buffer)?.tables.iter().enumerate().map(read).collect(),
        })
    }
}
