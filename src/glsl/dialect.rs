//! Desktop GLSL or the browser's.

/// Whose rules a shader was written to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dialect {
    Desktop,
    /// A fragment shader that has an entry, such as `mainImage`, in place of `main`.
    WebGl,
}
