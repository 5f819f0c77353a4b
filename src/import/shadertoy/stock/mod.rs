//! Stand-ins for Shadertoy's stock media, which is not ours to ship. Each is generated with the size, the channels
//! and the character of the file that it replaces.
//!
//! They use only integer hashes and the arithmetic that IEEE 754 fixes (no `sin`, `exp` or `powf`), so every machine
//! makes the same bytes. Throughout, y runs down from the top of the would-be file.

mod blue_noise;
mod canvas;
mod cube;
mod field;
mod font;
mod masonry;
mod noise;
mod outline;
mod random;
mod scattered;
mod skies;
mod sprite;
mod street;
mod surfaces;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod tiles;

use crate::picture::{Kind, Picture};

/// One of Shadertoy's stock files.
#[derive(Debug)]
pub struct Stock {
    /// Our own short name for it.
    pub name: &'static str,
    /// The first 8 of the 64 hex digits in its file name.
    pub prefix: &'static str,
    /// Its name in old JSON, such as `tex16` or `cube00`.
    pub old_name: Option<&'static str>,
    pub kind: Kind,
    pub is_one_channel: bool,
    recipe: Recipe,
}

#[derive(Debug)]
enum Recipe {
    Single(fn() -> Picture),
    Faces(fn() -> Vec<Picture>),
}

impl Stock {
    /// By a bare file name as the JSON has it: `f735bee5….png`, `tex16.png` or `cube00_0.jpg`, in either letter case.
    pub fn find(file_name: &str) -> Option<&'static Stock> {
        let file_name = file_name.to_ascii_lowercase();
        // What follows an underscore is the number of a cube's face.
        let stem = file_name.split(['.', '_']).next()?;
        let is_hash = stem.bytes().all(|byte| byte.is_ascii_hexdigit());
        table::ALL.iter().find(|stock| stock.old_name == Some(stem) || (is_hash && stem.starts_with(stock.prefix)))
    }

    /// One picture, or six faces in the order +x -x +y -y +z -z, each as if decoded from its file. One-channel data
    /// is opaque grey.
    pub fn stand_in(&self) -> Vec<Picture> {
        match self.recipe {
            Recipe::Single(make) => vec![make()],
            Recipe::Faces(make) => make(),
        }
    }
}
