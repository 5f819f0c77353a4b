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

    /// The one that a file's ending names. A fragment shader may have any other.
    pub fn of_ending(ending: &str) -> Option<Self> {
        match ending {
            "vert" | "vs" | "vsh" => Some(Self::Vertex),
            "tcs" | "tesc" => Some(Self::TessControl),
            "tes" | "tese" => Some(Self::TessEvaluation),
            "geom" | "gs" => Some(Self::Geometry),
            "comp" | "cs" => Some(Self::Compute),
            _ => None,
        }
    }

    /// The first GL version that has it, as a GLSL version number.
    pub fn since(self) -> u32 {
        [110, 400, 400, 150, 110, 430][self as usize]
    }
}
