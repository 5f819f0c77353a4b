//! Keeps what some passes were given, as it stood just before they ran.

use crate::base::digest::Digest;
use crate::render::buffers::BufferSlot;
use crate::render::textures::Slot;
use crate::render::visit::{Mode, Visit};
use crate::render::{Inputs, Renderer};
use crate::scene::{Pass, Plan};
use std::collections::HashMap;

#[derive(Default)]
pub struct Sampler {
    wanted: Vec<usize>,
    /// It also samples each pass that could not be run again once the scene is paused.
    looks_ahead: bool,
    /// By the names of their passes, so that they outlast an edit.
    pub(super) kept: HashMap<String, Sample>,
    /// Of the frame that is under way.
    latest: HashMap<String, Sample>,
}

/// The textures and buffers are copies, by their identities.
pub struct Sample {
    pub inputs: Inputs,
    pub turn: u64,
    pub textures: HashMap<Digest, Slot>,
    pub buffers: HashMap<Digest, BufferSlot>,
}

fn cannot_be_redrawn(pass: &Pass) -> bool {
    pass.advances || pass.runs_once
}

impl Sampler {
    pub fn of(wanted: Vec<usize>) -> Self {
        Self { wanted, ..Self::default() }
    }

    pub fn looking_ahead() -> Self {
        Self { looks_ahead: true, ..Self::default() }
    }

    /// Lets go of the samples that no frame will bring up to date.
    pub fn want(&mut self, wanted: Vec<usize>, plan: &Plan) {
        let is_sampled =
            |(index, pass): &(usize, &Pass)| wanted.contains(index) || self.looks_ahead && cannot_be_redrawn(pass);
        let names: Vec<&String> =
            plan.passes.iter().enumerate().filter(is_sampled).map(|(_, pass)| &pass.name).collect();
        self.kept.retain(|name, _| names.contains(&name));
        self.wanted = wanted;
    }

    pub(in crate::render) fn keep_latest(&mut self) {
        self.kept.extend(self.latest.drain());
    }

    pub(in crate::render) fn forget_latest(&mut self) {
        self.latest.clear();
    }

    fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.latest.values().chain(self.kept.values())
    }
}

impl Renderer {
    /// To be called before a pass writes anything. With no memory for the copies, there is simply no sample.
    pub(in crate::render) fn take_sample(&mut self, pass: &Pass, visit: Visit, inputs: &Inputs) {
        let Some(sampler) = self.sampler.as_ref().filter(|_| visit.is_last && visit.mode != Mode::StepThrough) else {
            return;
        };
        if sampler.wanted.contains(&visit.pass) || sampler.looks_ahead && cannot_be_redrawn(pass) {
            let sample = self.copy_inputs(sampler, pass, visit.turn, inputs);
            if let Some(sampler) = &mut self.sampler {
                sampler.latest.extend(sample.ok().map(|sample| (pass.name.clone(), sample)));
            }
        }
    }

    fn copy_inputs(&self, sampler: &Sampler, pass: &Pass, turn: u64, inputs: &Inputs) -> Result<Sample, String> {
        let mut sample = Sample { inputs: inputs.clone(), turn, textures: HashMap::new(), buffers: HashMap::new() };
        for id in pass.calls().flat_map(|call| &call.bindings).filter_map(|binding| binding.texture) {
            let (described, slot) = (&self.plan.textures[id], &self.textures.slots[id]);
            if (described.is_target || described.content.is_live())
                && !sample.textures.contains_key(&described.identity)
            {
                let mut copies = sampler.samples().filter_map(|other| other.textures.get(&described.identity));
                let known = copies.find(|copy| copy.stamp == slot.stamp && copy.texture.is_like(&slot.texture));
                sample.textures.insert(described.identity, known.cloned().map_or_else(|| slot.duplicate(), Ok)?);
            }
        }
        for id in pass.calls().flat_map(|call| &call.buffers).map(|used| used.buffer) {
            let (identity, slot) = (self.plan.buffers[id].identity, &self.buffers[id]);
            let known =
                sampler.samples().filter_map(|other| other.buffers.get(&identity)).find(|it| it.stamp == slot.stamp);
            sample.buffers.insert(identity, known.cloned().map_or_else(|| slot.duplicate(), Ok)?);
        }
        Ok(sample)
    }
}
