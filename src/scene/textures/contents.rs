//! What a texture starts with: files, clips, hand-made levels and noise.

use super::made::{Made, Role, still};
use super::{Textures, live, moving, restyle};
use crate::base::digest::{Digest, digest};
use crate::base::limits;
use crate::diagnostic::{Diagnostic, Report};
use crate::files::Files;
use crate::picture::{Contents, Filter, Kind, Omission, Sampling, Wrap, cube, noise};
use crate::scene::{Content, Extent};
use crate::script::{self, FileName, TextureOptions, Unit};
use crate::source::Span;
use std::path::Path;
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
            script::Content::Input(_) => {
                return Ok(live::test_card(
                    self.inputs.iter().filter(|input| input.file.is_none()).count().saturating_sub(1),
                    options,
                    files,
                ));
            }
            script::Content::Computed(sides) => return Ok((Content::Zero, Extent::Computed(sides.clone()), 0)),
            script::Content::Keyboard => return Ok(live::keyboard()),
            script::Content::Sound(file, rows) => return live::sound(file.as_ref(), *rows, files, report),
            script::Content::Files(names) => names,
        };
        let [name] = &names[..] else {
            return self.six_faces(names, options, span, files, report);
        };
        if kind == Kind::Flat
            && let Some(opened) = moving::open(name, self.budget(), files, report)
        {
            let (clip, key) = opened?;
            warn_of(&clip.omissions, name, options, report);
            let extent = Extent::Fixed([clip.size[0], clip.size[1], 1]);
            let content = Content::Clip { clip, flip: options.flip, rate: options.fps };
            return Ok((content, extent, digest((key, options.flip))));
        }
        let (contents, key) = self.load(name, Role::Whole(kind), options, files, report)?;
        Ok(still(&contents, key))
    }

    fn six_faces(
        &self,
        names: &[FileName],
        options: &TextureOptions,
        span: &Span,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<Made, Diagnostic> {
        let loaded: Vec<_> = names.iter().map(|name| self.load(name, Role::Face, options, files, report)).collect();
        report.extend(loaded.iter().filter_map(|face| face.as_ref().err().cloned()));
        let (contents, keys): (Vec<Arc<Contents>>, Vec<Digest>) = loaded.into_iter().collect::<Result<_, _>>()?;
        let faces: Vec<_> = contents.iter().map(|contents| contents.faces[0].clone()).collect();
        let size = faces[0].size;
        if let Some(odd) = faces.iter().position(|face| face.size != [size[0], size[0], 1]) {
            let name = &names[odd];
            let found = Kind::Cube.describe_size(faces[odd].size);
            let message =
                format!("the faces of a cube map must be squares of one size, and `{}` is {found}", name.name);
            return Err(Diagnostic::error(&name.span, message)
                .related(span, format!("the first face is {}", Kind::Cube.describe_size(size))));
        }
        Ok((Content::Pictures { faces, levels: Vec::new() }, Extent::Fixed(size), digest(keys)))
    }

    fn load(
        &self,
        file: &FileName,
        role: Role,
        options: &TextureOptions,
        files: &mut Files,
        report: &mut Report,
    ) -> Result<(Arc<Contents>, Digest), Diagnostic> {
        let found = files.find(&file.name, &file.span, report);
        if found.is_err()
            && let Role::Whole(kind @ (Kind::Flat | Kind::Volume)) = role
            && let Some(side @ 1..=limits::NOISE_SIDE) = noise::side_in_name(kind, &file.name)
        {
            return Ok(generated_noise(kind, side, files));
        }
        let (contents, key) = self
            .read(&found?, role, options.flip, files)
            .map_err(|cause| Diagnostic::error(&file.span, format!("cannot read `{}`: {cause}", file.name)))?;
        warn_of(&contents.omissions, file, options, report);
        Ok((contents, key))
    }

    pub(super) fn read(
        &self,
        path: &Path,
        role: Role,
        flip: bool,
        files: &mut Files,
    ) -> Result<(Arc<Contents>, Digest), String> {
        let budget = self.budget();
        let decode = |bytes: &[u8]| match role {
            Role::Face => cube::decode_face(bytes, flip, budget / 6),
            Role::Whole(Kind::Cube) => cube::decode(bytes, flip, budget),
            Role::Whole(kind) => Ok(Contents::decode(bytes, kind, budget)?.flipped_if(flip)),
        };
        files.asset(path, digest((role, flip)), decode)
    }

    pub(super) fn add_level(
        &mut self,
        unit: &Unit,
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
        let (contents, key) = self.load(&names[0], Role::Whole(Kind::Flat), options, files, report)?;
        let picture = contents.faces[0].clone();
        let texture = &mut self.list[id];
        let (Content::Pictures { levels, .. }, &Extent::Fixed(base)) = (&mut texture.content, &texture.extent) else {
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

pub fn generated_noise(kind: Kind, side: u32, files: &mut Files) -> (Arc<Contents>, Digest) {
    let key = digest(("noise", kind, side));
    (files.memo.get_or_make(key, || noise::generate(kind, side).into()), key)
}

/// Omissions are kept with the decoded file, so that a reload which does not decode it still warns.
fn warn_of(omissions: &[Omission], file: &FileName, options: &TextureOptions, report: &mut Report) {
    let mut sampling = Sampling::new(Filter::Linear, Wrap::Repeat);
    restyle(&mut sampling, options);
    for omission in omissions {
        if *omission != Omission::Levels || sampling.uses_levels() {
            let message = format!("`{}` {}", file.name, omission.describe());
            report.add(Diagnostic::warning(&file.span, message).hint(omission.hint()));
        }
    }
}
