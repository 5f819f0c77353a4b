//! The stages of a program.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    TessControl,
    TessEvaluation,
    Geometry,
    Fragment,
    Compute,
}

impl Stage {
    pub fn name(self) -> &'static str {
        ["vertex", "tessellation control", "tessellation evaluation", "geometry", "fragment", "compute"][self as usize]
    }

    /// The first GL version that has it, as a GLSL version number.
    pub fn since(self) -> u32 {
        [110, 400, 400, 150, 110, 430][self as usize]
    }
}
