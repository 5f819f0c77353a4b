//! Watches the passes as they run: a thumbnail and a time for each, and a full copy of one.

use super::textures::Slot;
use super::{Look, Renderer, Viewer};
use crate::digest::Digest;
use crate::gpu::{Gpu, Query, Texture};
use crate::picture::{Format, Kind};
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
    snapshot: Option<(Subject, Capture)>,
    timers: HashMap<usize, Query>,
    times: HashMap<usize, Duration>,
}

impl Probe {
    pub fn new(gpu: &Gpu, viewer: Rc<Viewer>) -> Self {
        let (thumbnails, timers, times) = Default::default();
        Self {
            gpu: gpu.clone(),
            viewer,
            wants_thumbnails: false,
            inspected: None,
            thumbnails,
            snapshot: None,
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
            capture.is_none_or(|capture| is_current && capture.stamp != slot.stamp)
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
        if let Some(subject @ Subject::Output { pass: wanted, output }) = self.inspected
            && let Some(slot) = pass.writes.get(output).filter(|_| wanted == index).map(|&id| &slots[id])
            && slot.texture.kind != Kind::Cube
            && needs(self.snapshot.as_ref().filter(|(held, _)| *held == subject).map(|(_, capture)| capture), slot)
        {
            self.snapshot =
                snapshot(slot, self.snapshot.take().map(|(_, old)| old)).ok().map(|capture| (subject, capture));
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

    /// The subject at full size. A pass that has not run since it was chosen shows its texture as it is now.
    pub fn view(&self, subject: Subject) -> Option<&Texture> {
        let snapshot =
            self.probe.as_ref().and_then(|probe| probe.snapshot.as_ref()).filter(|(held, _)| *held == subject);
        snapshot.map(|(_, capture)| &capture.texture).or(self.subject_id(subject).map(|id| self.texture(id)))
    }

    pub fn thumbnail(&self, subject: Subject) -> Option<&Texture> {
        let captured =
            if let Subject::Output { pass, .. } = subject { self.probe.as_ref()?.thumbnails.get(&pass) } else { None };
        captured.map(|capture| &capture.texture).or(self.subject_id(subject).map(|id| self.texture(id)))
    }
}
