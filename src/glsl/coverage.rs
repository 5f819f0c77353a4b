//! Whether a fragment shader can be told that it draws only a part of its picture.

pub const PLACING_UNIFORMS: &str = "uniform vec4 glib_TileOrigin, glib_PixelSize;";
const PLACING_CONSTANTS: &str = "const vec4 glib_TileOrigin = vec4(0), glib_PixelSize = vec4(1);";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coverage {
    /// In tiles, at another scale, or at one pixel.
    AnyPart,
    /// Only ever whole. Reading those uniforms for every pixel costs a software renderer an eighth of a light shader.
    Whole,
}

impl Coverage {
    /// Every line keeps its number.
    pub(super) fn fit(self, body: &str) -> String {
        match self {
            Self::AnyPart => body.to_owned(),
            Self::Whole => body.replacen(PLACING_UNIFORMS, PLACING_CONSTANTS, 1),
        }
    }
}
