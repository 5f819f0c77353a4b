//! What the rewrites declare and run around the user's code.

use super::types::Shape;
use crate::base::Base;

/// GLSL of our own, to go around the user's.
#[derive(Default)]
pub struct Additions {
    pub ports: Vec<OwnPort>,
    /// Declarations before the user's code.
    pub prelude: String,
    /// Statements to run before the user's `main`.
    pub on_entry: String,
    /// Statements to run after it.
    pub on_exit: String,
    /// Functions after the user's code.
    pub postlude: String,
    /// What an entry point is given in place of `gl_FragCoord`.
    pub pixel: Option<&'static str>,
}

impl Additions {
    pub fn declare(&mut self, line: impl AsRef<str>) {
        self.prelude.extend([line.as_ref(), "\n"]);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    In,
    Out,
}

/// One that we declare for a fragment shader, in place of a built-in.
pub struct OwnPort {
    pub direction: Direction,
    /// 0 for an input.
    pub location: u32,
    pub declaration: String,
    /// The variables that it gives the shader, by their spellings.
    pub variables: Vec<(String, Shape)>,
}

impl OwnPort {
    /// With `count`, an array of them.
    pub fn color(location: u32, name: &str, count: Option<usize>) -> Self {
        let color = Shape::vector(Base::Float, 4);
        let (shape, brackets) = match count {
            Some(count) => (Shape::Array(Box::new(color), Some(count)), format!("[{count}]")),
            None => (color, String::new()),
        };
        let declaration = format!("layout(location = {location}) out vec4 {name}{brackets};");
        Self { direction: Direction::Out, location, declaration, variables: vec![(name.to_owned(), shape)] }
    }
}
