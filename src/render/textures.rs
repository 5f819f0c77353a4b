//! The plan's textures on the GPU, and what each currently holds.

use super::Output;
use super::stream::Stream;
use crate::base::digest::{Digest, digest};
use crate::base::limits;
use crate::diagnostic::Diagnostic;
use crate::gpu::{DepthBuffer, Gpu, Multisampled, Texture};
use crate::picture::{Filter, Format, Kind};
use crate::scene::{self, Content, Plan, SCREEN, TextureId, Values};
use crate::script::Resizing;
use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

#[derive(Clone)]
pub struct Slot {
    identity: Digest,
    pub texture: Rc<Texture>,
    /// Holds the old contents while a pass samples the texture that it draws.
    pub spare: Option<Rc<Texture>>,
    /// Holds them while a frame that may be abandoned changes them.
    pub backup: Option<Rc<Texture>>,
    /// The screen's passes draw into this, if there is one, and the texture gets its average.
    pub multisampled: Option<Rc<Multisampled>>,
    /// Stands for the contents: a digest of how they came to be. Equal stamps mean equal texels.
    pub stamp: Digest,
    own_depth: Option<Rc<DepthBuffer>>,
    pub depth_stamp: Digest,
    pub has_levels: bool,
    pub stream: Option<Rc<RefCell<Stream>>>,
}

impl Slot {
    fn new(identity: Digest, texture: Texture, stamp: Digest) -> Self {
        Self {
            identity,
            texture: Rc::new(texture),
            spare: None,
            backup: None,
            multisampled: None,
            stamp,
            own_depth: None,
            depth_stamp: 0,
            has_levels: false,
            stream: None,
        }
    }

    /// One whose texels no later pass can change.
    pub fn duplicate(&self) -> Result<Self, String> {
        let texture = self.texture.twin()?;
        texture.copy_overlap(&self.texture)?;
        Ok(Self::new(self.identity, texture, self.stamp))
    }

    pub fn samples(&self) -> u32 {
        self.multisampled.as_ref().map_or(1, |multisampled| multisampled.samples)
    }

    fn with_samples(self, samples: u32) -> Result<Self, String> {
        let multisampled = (samples > 1).then(|| Multisampled::new(&self.texture, samples)).transpose()?;
        Ok(Self { multisampled: multisampled.map(Rc::new), ..self })
    }
}

#[derive(Clone)]
pub struct Textures {
    pub slots: Vec<Slot>,
    /// As the shaders know them.
    pub nominal_sizes: Vec<[u32; 3]>,
    shared_depth: HashMap<[u32; 2], Rc<DepthBuffer>>,
}

/// What new textures take from old ones of the same identity.
#[derive(Clone, Copy, PartialEq)]
pub enum Inherit {
    Share,
    /// Targets are duplicated, since both sets will be drawn into.
    Copy,
    OnlyFiles,
}

impl Textures {
    pub fn build(
        gpu: &Gpu,
        plan: &Plan,
        output: Output,
        values: &Values,
        old: Option<(&Self, Inherit)>,
    ) -> Result<Self, Diagnostic> {
        let nominal_sizes = nominal_sizes(plan, output, values);
        check_memory(plan, output, &nominal_sizes)?;
        let how = old.map_or(Inherit::Share, |(_, how)| how);
        let mut known: HashMap<Digest, Slot> =
            old.iter().flat_map(|(old, _)| &old.slots).map(|slot| (slot.identity, slot.clone())).collect();
        let mut slots = Vec::new();
        for (id, described) in plan.textures.iter().enumerate() {
            let size = output.real_size(plan, id, nominal_sizes[id]);
            let (format, samples) = format_and_samples(gpu, plan, output, id);
            let changes = described.is_target || described.content.is_live();
            let before = known.get(&described.identity).filter(|_| !changes || how != Inherit::OnlyFiles);
            let slot = match before {
                Some(slot)
                    if (slot.texture.size, slot.texture.format, slot.samples()) == (size, format, samples)
                        && (!changes || how == Inherit::Share) =>
                {
                    Ok(slot.clone())
                }
                _ => Texture::new(gpu, described.kind, size, format)
                    .and_then(|texture| fill(gpu, texture, described, before.filter(|_| id != SCREEN)))
                    .and_then(|slot| slot.with_samples(samples)),
            };
            let failed = |cause: String| {
                let what = if id == SCREEN { "picture" } else { described.kind.name() };
                Diagnostic::error(
                    &described.span,
                    format!("cannot make this {} {what}: {cause}", described.kind.describe_size(size)),
                )
            };
            slots.push(slot.map_err(failed)?);
            known.insert(described.identity, slots[id].clone());
        }
        let still_fits = |size: &[u32; 2]| slots.iter().any(|slot| slot.texture.sides() == *size);
        // A fork takes turns with its original, so each needs depth of its own.
        let old = old.filter(|_| how != Inherit::Copy);
        let shared = old.iter().flat_map(|(old, _)| &old.shared_depth).filter(|(size, _)| still_fits(size));
        Ok(Self { shared_depth: shared.map(|(size, buffer)| (*size, buffer.clone())).collect(), slots, nominal_sizes })
    }

    /// Tiny blank textures that a driver would compile the same code for as for the real ones.
    pub fn stand_ins(gpu: &Gpu, plan: &Plan, output: Output) -> Result<Self, String> {
        let alike = |side: u32| if side.is_power_of_two() { side.min(4) } else { 3 };
        let nominal_sizes = nominal_sizes(plan, output, &Values::default());
        let stand_in = |id: TextureId| {
            let (format, samples) = format_and_samples(gpu, plan, output, id);
            let texture = Texture::new(
                gpu,
                plan.textures[id].kind,
                output.real_size(plan, id, nominal_sizes[id]).map(alike),
                format,
            )?;
            texture.zero()?;
            Slot::new(0, texture, 0).with_samples(samples)
        };
        Ok(Self {
            slots: (0..plan.textures.len()).map(stand_in).collect::<Result<_, _>>()?,
            nominal_sizes,
            shared_depth: HashMap::new(),
        })
    }

    /// Targets of one size share a buffer, unless depth must last from one pass to a later one.
    pub fn depth_buffer(&mut self, gpu: &Gpu, id: TextureId, is_kept: bool) -> Result<Rc<DepthBuffer>, String> {
        let slot = &mut self.slots[id];
        let size = slot.texture.sides();
        let create = || DepthBuffer::new(gpu, size).map(Rc::new);
        if is_kept {
            return Ok(slot.own_depth.insert(slot.own_depth.clone().map_or_else(create, Ok)?).clone());
        }
        Ok(match self.shared_depth.entry(size) {
            Entry::Occupied(entry) => entry.get().clone(),
            Entry::Vacant(entry) => entry.insert(create()?).clone(),
        })
    }
}

fn nominal_sizes(plan: &Plan, output: Output, values: &Values) -> Vec<[u32; 3]> {
    (0..plan.textures.len()).map(|id| output.nominal_size(plan, id, values)).collect()
}

fn format_and_samples(gpu: &Gpu, plan: &Plan, output: Output, id: TextureId) -> (Format, u32) {
    match id {
        SCREEN => (output.format, output.samples_for(plan).min(gpu.capabilities.samples)),
        _ => (plan.textures[id].format, 1),
    }
}

/// The sizes of targets that follow the window are known only now.
fn check_memory(plan: &Plan, output: Output, sizes: &[[u32; 3]]) -> Result<(), Diagnostic> {
    let mut counted = std::collections::HashSet::new();
    let mut total: u64 = 0;
    for (texture, &size) in
        plan.textures.iter().zip(sizes).skip(1).filter(|(texture, _)| counted.insert(texture.identity))
    {
        total = total.saturating_add(texture.bytes(size));
        if total > limits::TEXTURE_MEMORY {
            let ([width, height], needed, limit) =
                (output.size, limits::mebibytes(total), limits::mebibytes(limits::TEXTURE_MEMORY));
            let message = format!(
                "at {width}x{height} the scene's textures need {needed} by this line, and the limit is {limit}"
            );
            return Err(Diagnostic::error(&texture.span, message));
        }
    }
    Ok(())
}

fn fill(gpu: &Gpu, texture: Texture, described: &scene::Texture, before: Option<&Slot>) -> Result<Slot, String> {
    let (mut has_levels, mut stream) = (false, None);
    // Unfiltered texels are cells, which stretching would tear apart.
    let usual = if described.sampling.filter == Filter::Nearest { Resizing::Keep } else { Resizing::Stretch };
    let resizing = described.resizing.unwrap_or(usual);
    match (&described.content, before) {
        (Content::Clip { clip, flip, .. }, _) => {
            texture.zero()?;
            stream = Some(Rc::new(RefCell::new(Stream::new(gpu, clip.clone(), *flip)?)));
        }
        (Content::Keyboard | Content::Sound(..), _) => texture.zero()?,
        (_, Some(before)) if resizing == Resizing::Keep || described.kind != Kind::Flat => {
            texture.zero()?;
            texture.copy_overlap(&before.texture)?;
        }
        (_, Some(before)) => texture.copy_from(&before.texture, true)?,
        (Content::Zero, None) => texture.zero()?,
        (Content::Pictures { faces, levels }, None) => {
            faces.iter().zip(0..).for_each(|(picture, face)| texture.upload(picture, face, 0));
            has_levels = described.uses_levels();
            if has_levels {
                texture.rebuild_levels();
                levels.iter().for_each(|(level, picture)| texture.upload(picture, 0, *level));
            }
        }
    }
    let stamp = digest((described.identity, texture.size, before.map(|before| (before.stamp, resizing))));
    Ok(Slot { has_levels, stream, ..Slot::new(described.identity, texture, stamp) })
}
