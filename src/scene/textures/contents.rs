//! What a texture starts with: files, clips, hand-made levels and noise.

use super::{Made, Textures, moving, restyle};
use crate::diagnostic::{Diagnostic, Report};
use crate::digest::{Digest, digest};
use crate::limits;
use crate::picture::{Filter, Kind, Picture, noise};
use crate::scene::{Content, Extent};
use crate::script::{self, FileName, TextureOptions};
use crate::source::{Files, Span};
use std::sync::Arc;

impl Textures {
    fn budget(&self) -> u64 {
        limits::TEXTURE_MEMORY.saturating_sub(self.memory)
    }

    pub(super) fn make(
        &self,
        kind: Kind,
        content: &script::Content,
        options: &TextureOptions,
        span: &Span,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<Made, Diagnostic> {
        let names = match content {
            script::Content::Empty(size) => return Ok((Content::Zero, Extent::Fixed(*size), 0)),
            script::Content::Window(scale) => return Ok((Content::Zero, Extent::Window(*scale), 0)),
            script::Content::Files(names) => names,
        };
        if let (Kind::Flat, Some(opened)) = (kind, moving::open(&names[0], self.budget(), files, report)) {
            let (clip, key) = opened?;
            let extent = Extent::Fixed([clip.size[0], clip.size[1], 1]);
            return Ok((
                Content::Clip { clip, flip: options.flip, rate: options.fps },
                extent,
                digest((key, options.flip)),
            ));
        }
        // GL's cube faces run top row first.
        let loaded: Vec<_> = names
            .iter()
            .map(|name| self.load(name, kind, options.flip != (kind == Kind::Cube), files, report))
            .collect();
        report.extend(loaded.iter().filter_map(|face| face.as_ref().err().cloned()));
        let (faces, keys): (Vec<Arc<Picture>>, Vec<Digest>) = loaded.into_iter().collect::<Result<_, _>>()?;
        let size = faces[0].size;
        if let Some(odd) = faces.iter().position(|face| kind == Kind::Cube && face.size != [size[0], size[0], 1]) {
            let (name, found) = (&names[odd], kind.describe_size(faces[odd].size));
            let message =
                format!("the faces of a cube map must be squares of one size, and `{}` is {found}", name.name);
            return Err(Diagnostic::error(&name.span, message)
                .related(span, format!("the first face is {}", kind.describe_size(size))));
        }
        Ok((Content::Pictures { faces, levels: Vec::new() }, Extent::Fixed(size), digest(keys)))
    }

    fn load(
        &self,
        file: &FileName,
        kind: Kind,
        flip: bool,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(Arc<Picture>, Digest), Diagnostic> {
        let path = match (files.find(&file.name, &file.span, report), noise::side_in_name(kind, &file.name)) {
            (Err(_), Some(side @ 1..=limits::NOISE_SIDE)) => return Ok(generated_noise(kind, side, files)),
            (found, _) => found?,
        };
        self.read(&path, kind, flip, files)
            .map_err(|cause| Diagnostic::error(&file.span, format!("cannot read `{}`: {cause}", file.name)))
    }

    pub(super) fn read(
        &self,
        path: &std::path::Path,
        kind: Kind,
        flip: bool,
        files: &mut Files,
    ) -> Result<(Arc<Picture>, Digest), String> {
        let budget = self.budget() / if kind == Kind::Cube { 6 } else { 1 };
        let decode = |bytes: &[u8]| {
            Picture::decode(bytes, kind, budget).map(|picture| if flip { picture.flipped() } else { picture })
        };
        files.asset(path, digest((kind, flip)), decode)
    }

    pub(super) fn add_level(
        &mut self,
        unit: u32,
        content: &script::Content,
        options: &TextureOptions,
        span: &Span,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(), Diagnostic> {
        let script::Content::Files(names) = content else {
            return Err(Diagnostic::error(span, "a mip level must come from a file"));
        };
        let (level, id) = (options.level, self.require(unit, span)?);
        let (picture, key) = self.load(&names[0], Kind::Flat, options.flip, files, report)?;
        let texture = &mut self.list[id];
        let (Content::Pictures { levels, .. }, Extent::Fixed(base)) = (&mut texture.content, texture.extent) else {
            return Err(Diagnostic::error(span, "only a texture from a file can have hand-made levels")
                .related(&texture.span, "this one is not"));
        };
        let (wanted, last) = (base.map(|side| (side >> level).max(1)), base[0].max(base[1]).ilog2());
        let size = |size: [u32; 3]| Kind::Flat.describe_size(size);
        if level > last {
            return Err(Diagnostic::error(
                span,
                format!("a {} texture has levels 0 to {last}, so no level {level}", size(base)),
            ));
        } else if picture.size != wanted {
            let message = format!(
                "level {level} of a {} texture must be {}, and this file is {}",
                size(base),
                size(wanted),
                size(picture.size)
            );
            return Err(Diagnostic::error(&names[0].span, message));
        }
        levels.push((level, picture));
        texture.identity = digest((texture.identity, level, key));
        if texture.sampling.filter == Filter::Linear {
            texture.sampling.filter = Filter::Trilinear;
        }
        restyle(&mut texture.sampling, options);
        Ok(())
    }
}

pub fn generated_noise(kind: Kind, side: u32, files: &mut Files) -> (Arc<Picture>, Digest) {
    let key = digest(("noise", kind, side));
    (files.memo.get_or_make(key, || noise::generate(kind, side)), key)
}
