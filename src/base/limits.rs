//! The most that a scene may ask for. `docs/limits.md` lists the same figures.

pub const TEXT_BYTES: u64 = 4 << 20;
pub const JSON_BYTES: u64 = 64 << 20;
pub const ASSET_BYTES: u64 = 1 << 30;
pub const TEXTURE_SIDE: u32 = 16384;
pub const VOLUME_SIDE: u32 = 2048;
pub const FLAT_NOISE_SIDE: u32 = 4096;
pub const NOISE_SIDE: u32 = 512;
pub const TEXTURE_MEMORY: u64 = 2 << 30;
pub const TEXTURE_UNITS: u32 = 192;
pub const BUFFER_BYTES: u64 = 1 << 30;
pub const OUTPUTS: usize = 8;
pub const VERTICES: u64 = 16_000_000;
pub const INSTANCED_VERTICES: u64 = 256_000_000;
pub const INCLUDE_DEPTH: usize = 32;
pub const SHADER_TOKENS: usize = 1_000_000;
pub const INCLUDES: usize = 4096;
pub const BRACKET_DEPTH: usize = 256;
/// Operators in one chain, or branches of one `if`.
pub const EXPRESSION_DEPTH: usize = 4096;
/// The text that sets a shader's arrays and structs to zero.
pub const ZEROING_BYTES: usize = 1 << 20;
pub const BLOCK_DEPTH: usize = 16;
pub const WORK_PER_FRAME: u64 = 100_000;
pub const TURNS_BY_FORMULA: f64 = 64.0;
pub const WORK_GROUPS: u32 = 65_535;
pub const SOUND_SECONDS: f64 = 3600.0;
pub const OUTPUT_SIDE: u32 = 262_144;
/// In one trace, counting each call, turn and branch, and each further four numbers of a value.
pub const TRACE_STEPS: usize = 100_000;
/// Past this many, further messages about one scene only bury the first.
pub const DIAGNOSTICS: usize = 200;

pub fn mebibytes(bytes: u64) -> String {
    format!("{} MiB", bytes.div_ceil(1 << 20))
}
