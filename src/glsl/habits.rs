//! What a program does that limits how it may be drawn.

use super::{Stage, Unit};

#[derive(Debug, Clone, Copy)]
pub struct Habits {
    pub discards: bool,
    /// A stage before the fragment shader writes to an image, so a primitive must be sent only once.
    pub stores_per_vertex: bool,
    /// It reads `gl_PrimitiveID`, which starts again in each draw call.
    pub counts_primitives: bool,
    /// It finds texels by number, so what it reads must have the size that it is told.
    pub addresses_texels: bool,
}

impl Habits {
    pub(super) fn of(units: &[Unit]) -> Self {
        let has_word_starting = |unit: &Unit, starts: &[&str]| {
            unit.tokens.words().iter().any(|word| starts.iter().any(|start| word.starts_with(start)))
        };
        let any_uses = |starts: &[&str]| units.iter().any(|unit| has_word_starting(unit, starts));
        let mut early_stages = units.iter().filter(|unit| unit.stage < Stage::Fragment);
        Self {
            discards: units.iter().any(|unit| unit.tokens.mentions("discard")),
            stores_per_vertex: early_stages.any(|unit| has_word_starting(unit, &["imageStore", "imageAtomic"])),
            counts_primitives: any_uses(&["gl_PrimitiveID"]),
            addresses_texels: any_uses(&["texelFetch", "textureSize"]),
        }
    }
}
