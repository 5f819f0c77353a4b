//! Watches the passes as they run: a thumbnail and a time for each, and a full copy of one.

use super::textures::Slot;
use super::{Look, Renderer, Viewer};
use crate::digest::Digest;
use crate::gpu::{Gpu, Query, Texture};
use crate::picture::Format;
use crate::scene::{Pass, TextureId};
use std::collections::HashMap;
use std::rc::Rc;
use std::time::Duration;

const THUMBNAIL_SIDE: u32 = 192;

/// Something to look at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    /// One output of a pass, as it stood after that pass.
    Output { pass: usize, output: usize },
    /// A texture as it stands now.
    Texture(TextureId),
}

struct Capture {
    texture: Texture,
    stamp: Digest,
}

pub struct Probe {
    gpu: Gpu,
    viewer: Rc<Viewer>,
    pub wants_thumbnails: bool,
    pub inspected: Option<Subject>,
    thumbnails: HashMap<usize, Capture>,
    snapshots: HashMap<Subject, Capture>,
    timers: HashMap<usize, Query>,
    times: HashMap<usize, Duration>,
}

impl Probe {
    pub fn new(gpu: &Gpu, viewer: Rc<Viewer>) -> Self {
        let (thumbnails, snapshots, timers, times) = Default::default();
        Self {
            gpu: gpu.clone(),
            viewer,
            wants_thumbnails: false,
            inspected: None,
            thumbnails,
            snapshots,
            timers,
            times,
        }
    }

    /// Pass numbers mean something else in another plan.
    pub(super) fn for_new_plan(self) -> Self {
        Self {
            wants_thumbnails: self.wants_thumbnails,
            inspected: self.inspected,
            ..Self::new(&self.gpu, self.viewer.clone())
        }
    }

    /// A pass has at most one timer in flight.
    pub(super) fn start_timer(&mut self, pass: usize) -> Option<Query> {
        self.collect_times();
        (self.wants_thumbnails && !self.timers.contains_key(&pass)).then(|| Query::start_timer(&self.gpu).ok())?
    }

    /// Takes in the timers that are done, and says whether any are not.
    pub fn collect_times(&mut self) -> bool {
        self.timers.retain(|&pass, timer| timer.elapsed().map(|time| self.times.insert(pass, time)).is_none());
        !self.timers.is_empty()
    }

    pub(super) fn lacks_time(&self, pass: usize) -> bool {
        self.wants_thumbnails && !self.times.contains_key(&pass) && !self.timers.contains_key(&pass)
    }

    pub fn time(&self, pass: usize) -> Option<Duration> {
        self.times.get(&pass).copied()
    }

    /// `is_current` says that the pass's outputs hold its own result, and not that of a later pass.
    pub(super) fn observe(
        &mut self,
        index: usize,
        pass: &Pass,
        slots: &[Slot],
        is_current: bool,
        timer: Option<Query>,
    ) {
        self.timers.extend(timer.map(|timer| (index, timer)));
        let needs = |capture: Option<&Capture>, slot: &Slot| {
            capture.map_or(is_current || !pass.is_fleeting, |capture| is_current && capture.stamp != slot.stamp)
        };
        // Failing to capture only leaves a view stale, which must not stop the scene.
        if let Some(slot) = pass
            .writes
            .first()
            .map(|&id| &slots[id])
            .filter(|slot| self.wants_thumbnails && needs(self.thumbnails.get(&index), slot))
        {
            let old = self.thumbnails.remove(&index);
            self.thumbnails.extend(self.thumbnail(slot, old).ok().map(|capture| (index, capture)));
        }
        for (output, slot) in pass.writes.iter().map(|&id| &slots[id]).enumerate() {
            let subject = Subject::Output { pass: index, output };
            let old = self.snapshots.remove(&subject);
            // The user may pause first and choose a pass afterwards.
            if self.inspected == Some(subject) || self.wants_thumbnails && pass.is_fleeting {
                let capture = if needs(old.as_ref(), slot) { snapshot(slot, old).ok() } else { old };
                self.snapshots.extend(capture.map(|capture| (subject, capture)));
            }
        }
    }

    fn thumbnail(&self, slot: &Slot, old: Option<Capture>) -> Result<Capture, String> {
        let [width, height] = slot.texture.sides();
        let size = [width, height].map(|side| (side * THUMBNAIL_SIDE).div_ceil(width.max(height)));
        let texture = old
            .map(|old| old.texture)
            .filter(|old| old.sides() == size)
            .map_or_else(|| Texture::flat(&self.gpu, size, Format::Rgba8), Ok)?;
        self.gpu.draw_into_texture(&texture)?;
        self.viewer.draw(
            &slot.texture,
            [0.0, 0.0, width.into(), height.into()],
            &Look { layer: slot.texture.size[2] / 2, ..Look::default() },
        )?;
        Ok(Capture { texture, stamp: slot.stamp })
    }
}

fn snapshot(slot: &Slot, old: Option<Capture>) -> Result<Capture, String> {
    let fits =
        |old: &Texture| (old.kind, old.size, old.format) == (slot.texture.kind, slot.texture.size, slot.texture.format);
    let texture = old.map(|old| old.texture).filter(fits).map_or_else(|| slot.texture.twin(), Ok)?;
    texture.copy_overlap(&slot.texture)?;
    Ok(Capture { texture, stamp: slot.stamp })
}

impl Renderer {
    /// The texture that a subject belongs to, if the plan has it.
    pub fn subject_id(&self, subject: Subject) -> Option<TextureId> {
        match subject {
            Subject::Output { pass, output } => self.plan.passes.get(pass)?.writes.get(output).copied(),
            Subject::Texture(id) => (id < self.plan.textures.len()).then_some(id),
        }
    }

    /// The subject at full size. None for a result that was drawn over before anyone was looking.
    pub fn view(&self, subject: Subject) -> Option<&Texture> {
        self.captured_or_current(subject, self.probe.as_ref()?.snapshots.get(&subject))
    }

    pub fn thumbnail(&self, subject: Subject) -> Option<&Texture> {
        let Subject::Output { pass, .. } = subject else { return self.view(subject) };
        self.captured_or_current(subject, self.probe.as_ref()?.thumbnails.get(&pass))
    }

    fn captured_or_current<'a>(&'a self, subject: Subject, capture: Option<&'a Capture>) -> Option<&'a Texture> {
        let current = self.texture(self.subject_id(subject)?);
        let is_gone = matches!(subject, Subject::Output { pass, .. } if self.plan.passes[pass].is_fleeting);
        capture.map(|capture| &capture.texture).or((!is_gone).then_some(current))
    }
}
