//! What `RenderToTexture` directs drawing at.

use super::{Extent, SCREEN, Texture, TextureId};
use crate::diagnostic::Diagnostic;
use crate::picture::{Format, Kind};
use crate::source::Span;

#[derive(Clone)]
pub struct Target {
    pub colors: Vec<TextureId>,
    pub depth: Option<TextureId>,
    pub is_cube: bool,
    pub span: Option<Span>,
}

impl Target {
    pub const fn is_screen(&self) -> bool {
        matches!(self.colors.as_slice(), [SCREEN])
    }

    pub fn screen(span: Option<Span>) -> Self {
        Self { colors: vec![SCREEN], depth: None, is_cube: false, span }
    }

    /// Explains, before GL can, why these textures would make an incomplete framebuffer.
    pub fn new(
        mut colors: Vec<TextureId>,
        depth: Option<TextureId>,
        span: &Span,
        textures: &[Texture],
    ) -> Result<Self, Diagnostic> {
        let refuse = |id: TextureId, problem: String| {
            Diagnostic::error(span, format!("{} {problem}", textures[id].unit))
                .related(&textures[id].span, "declared here")
        };
        let depth = depth.or_else(|| colors.pop_if(|id| textures[*id].format == Format::Depth));
        let all: Vec<TextureId> = colors.iter().copied().chain(depth).collect();
        for (index, &id) in all.iter().enumerate() {
            let (texture, first) = (&textures[id], &textures[all[0]]);
            if all[..index].contains(&id) {
                return Err(refuse(id, "is named twice, and a texture can be only one output of a pass".into()));
            } else if index < colors.len() && texture.format == Format::Depth {
                return Err(refuse(id, "is a depth texture, so it cannot take colour".into())
                    .hint(format!("write `depth={}`", texture.unit.word())));
            } else if index == colors.len() && texture.format != Format::Depth {
                return Err(refuse(id, format!("is {}, so it cannot take depth", texture.format.name()))
                    .hint("declare it with `format=depth`"));
            } else if texture.kind != first.kind {
                let kinds = format!("is a {} and {} is a {}", texture.kind.name(), first.unit, first.kind.name());
                return Err(refuse(id, format!("{kinds}, but the outputs of a pass must be of one kind")));
            } else if texture.extent != first.extent {
                let sizes =
                    format!("is {} and {} is {}", describe(&texture.extent), first.unit, describe(&first.extent));
                return Err(refuse(id, format!("{sizes}, but the outputs of a pass must be the same size")));
            }
        }
        Ok(Self { colors, depth, is_cube: textures[all[0]].kind == Kind::Cube, span: Some(span.clone()) })
    }
}

pub fn describe(extent: &Extent) -> String {
    match extent {
        Extent::Fixed(size) => Kind::Flat.describe_size(*size),
        Extent::Computed(sides) => format!("{} by {}", sides[0].span.text(), sides[1].span.text()),
        Extent::Window(1.0) => "the window's size".into(),
        Extent::Window(scale) => format!("{scale} of the window"),
    }
}
