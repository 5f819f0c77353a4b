//! Watches the passes as they run: a thumbnail of each, and a full copy of one.

use super::captures::{Captures, Sight};
use super::textures::Slot;
use super::{Look, Renderer, Rows, Viewer};
use crate::gpu::{Gpu, Texture};
use crate::picture::Format;
use crate::scene::{Content, Pass, Plan, TextureId};
use std::rc::Rc;

const THUMBNAIL_SIDE: u32 = 192;

/// Something to look at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    /// One output of a pass, as it stood after that pass.
    Output { pass: usize, output: usize },
    /// A texture as it stands now.
    Texture(TextureId),
}

impl Subject {
    /// The texture that it belongs to, if the plan has it.
    pub fn texture(self, plan: &Plan) -> Option<TextureId> {
        match self {
            Self::Output { pass, output } => plan.passes.get(pass)?.writes.get(output).copied(),
            Self::Texture(id) => (id < plan.textures.len()).then_some(id),
        }
    }
}

/// What the user is looking at.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Watch {
    pub thumbnails: bool,
    /// Thumbnails of the scene's inputs, even without the others.
    pub inputs: bool,
    pub inspected: Option<Subject>,
    pub rows: Option<Rows>,
}

pub struct Probe {
    gpu: Gpu,
    viewer: Rc<Viewer>,
    pub watch: Watch,
    thumbnails: Captures<Subject>,
    snapshots: Captures<Subject>,
}

impl Probe {
    pub fn new(gpu: &Gpu, viewer: Rc<Viewer>, watch: Watch) -> Self {
        Self { gpu: gpu.clone(), viewer, watch, thumbnails: Captures::new(), snapshots: Captures::new() }
    }

    /// Pass numbers mean something else in another plan.
    pub(super) fn for_new_plan(self) -> Self {
        Self::new(&self.gpu, self.viewer, self.watch)
    }

    pub(super) fn keep_latest(&mut self) {
        self.thumbnails.keep_latest();
        self.snapshots.keep_latest();
    }

    /// The captures of an abandoned frame show a step that was never taken.
    pub(super) fn forget_latest(&mut self) {
        self.thumbnails.forget_latest();
        self.snapshots.forget_latest();
    }

    /// `is_current` says that the pass's outputs hold its own result, and not that of a later pass.
    pub(super) fn observe(&mut self, index: usize, pass: &Pass, slots: &[Slot], is_current: bool) {
        let needs = |old: Option<&Sight>, slot: &Slot| {
            old.map_or(is_current || !pass.is_fleeting, |old| is_current && old.stamp != slot.stamp)
        };
        for (output, slot) in pass.writes.iter().map(|&id| &slots[id]).enumerate() {
            let subject = Subject::Output { pass: index, output };
            if output == 0 && self.watch.thumbnails && needs(self.thumbnails.shown.get(&subject), slot) {
                self.capture_thumbnail(subject, slot);
            }
            // The user may pause first and choose a pass afterwards.
            let is_wanted = self.watch.inspected == Some(subject) || self.watch.thumbnails && pass.is_fleeting;
            if !is_wanted {
                self.snapshots.remove(subject);
            } else if needs(self.snapshots.shown.get(&subject), slot) {
                self.snapshots.take(subject, |old| snapshot(slot, old));
            }
        }
    }

    fn capture_thumbnail(&mut self, subject: Subject, slot: &Slot) {
        self.thumbnails.take(subject, |old| thumbnail(&self.gpu, &self.viewer, slot, old));
    }
}

fn thumbnail(gpu: &Gpu, viewer: &Viewer, slot: &Slot, old: Option<Sight>) -> Result<Sight, String> {
    let [width, height] = slot.texture.sides();
    let size = [width, height].map(|side| (side * THUMBNAIL_SIDE).div_ceil(width.max(height)));
    let texture = match old.filter(|old| old.texture.sides() == size) {
        Some(old) => old.texture,
        None => Rc::new(Texture::flat(gpu, size, Format::Rgba8)?),
    };
    gpu.draw_into_texture(&texture)?;
    let look = Look { layer: slot.texture.size[2] / 2, ..Look::default() };
    viewer.draw(&slot.texture, [0.0, 0.0, width.into(), height.into()], &look)?;
    Ok(Sight { texture, stamp: slot.stamp, is_constant: false })
}

fn snapshot(slot: &Slot, old: Option<Sight>) -> Result<Sight, String> {
    let texture = match old.filter(|old| old.texture.is_like(&slot.texture)) {
        Some(old) => old.texture,
        None => Rc::new(slot.texture.twin()?),
    };
    texture.copy_overlap(&slot.texture)?;
    Ok(Sight { texture, stamp: slot.stamp, is_constant: false })
}

impl Renderer {
    /// The subject at full size. None for a result that was drawn over before anyone was looking.
    pub fn view(&self, subject: Subject) -> Option<Sight> {
        let id = subject.texture(&self.plan)?;
        if let Some(snapshot) = self.probe.as_ref().and_then(|probe| probe.snapshots.shown.get(&subject)) {
            return Some(snapshot.clone());
        } else if matches!(subject, Subject::Output { pass, .. } if self.plan.passes[pass].is_fleeting) {
            return None;
        }
        let described = &self.plan.textures[id];
        let slot = &self.textures.slots[id];
        let is_constant = !described.is_target && matches!(described.content, Content::Pictures { .. });
        Some(Sight { texture: slot.texture.clone(), stamp: slot.stamp, is_constant })
    }

    /// Of each pass's first output, and of each texture that no pass draws.
    pub fn thumbnails(&mut self) -> Vec<(Subject, Sight)> {
        let Some(probe) = &mut self.probe else { return Vec::new() };
        let Watch { thumbnails, inputs, .. } = probe.watch;
        let is_input = |id: TextureId| self.plan.inputs.iter().any(|input| input.texture == Some(id));
        let mut wanted: Vec<(Subject, TextureId)> = Vec::new();
        for (id, texture) in self.plan.textures.iter().enumerate() {
            if thumbnails && !texture.is_target || inputs && is_input(id) {
                wanted.push((Subject::Texture(id), id));
            }
        }
        // In a script of several frames, a pass may not have run since the strip was opened.
        for (index, pass) in self.plan.passes.iter().enumerate().filter(|(_, pass)| thumbnails && !pass.is_fleeting) {
            let subject = Subject::Output { pass: index, output: 0 };
            wanted.extend(
                pass.writes.first().filter(|_| !probe.thumbnails.shown.contains_key(&subject)).map(|&id| (subject, id)),
            );
        }
        for (subject, id) in wanted {
            let slot = &self.textures.slots[id];
            if probe.thumbnails.shown.get(&subject).is_none_or(|old| old.stamp != slot.stamp) {
                probe.capture_thumbnail(subject, slot);
            }
        }
        let is_shown =
            |subject: &Subject| thumbnails || inputs && matches!(*subject, Subject::Texture(id) if is_input(id));
        probe
            .thumbnails
            .shown
            .iter()
            .filter(|(subject, _)| is_shown(subject))
            .map(|(subject, sight)| (*subject, sight.clone()))
            .collect()
    }
}
