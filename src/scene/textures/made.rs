//! What each source of texels is asked for, and what it gives.

use crate::base::digest::Digest;
use crate::picture::{Contents, Kind};
use crate::scene::{Content, Extent};

pub type Made = (Content, Extent, Digest);

/// How much of a texture one file is to fill.
#[derive(Clone, Copy, Hash)]
pub enum Role {
    Whole(Kind),
    /// One of the six of a cube map.
    Face,
}

pub fn still(contents: &Contents, key: Digest) -> Made {
    let levels = (1..).zip(contents.levels.iter().cloned()).collect();
    (Content::Pictures { faces: contents.faces.clone(), levels }, Extent::Fixed(contents.faces[0].size), key)
}
