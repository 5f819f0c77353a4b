//! Which targets may be drawn with fewer texels than the shaders are told of, to make a slow scene quick.

use super::{Call, Extent, Pass, Plan, TextureId, Work};
use crate::glsl::Opaque;

pub fn analyse(plan: &mut Plan) {
    for texture in &mut plan.textures {
        texture.can_coarsen = matches!(texture.extent, Extent::Window(_)) && !texture.holds_history;
    }
    for id in plan.passes.iter().flat_map(needs_whole) {
        plan.textures[id].can_coarsen = false;
    }
    let groups: Vec<Vec<TextureId>> = plan.passes.iter().map(needs_alike).collect();
    loop {
        let mut has_changed = false;
        for group in &groups {
            if group.iter().any(|&id| !plan.textures[id].can_coarsen) {
                for &id in group {
                    has_changed |= std::mem::take(&mut plan.textures[id].can_coarsen);
                }
            }
        }
        if !has_changed {
            return;
        }
    }
}

/// The textures of which a pass needs every texel. A point cannot shrink with its target, and so would brighten it.
fn needs_whole(pass: &Pass) -> Vec<TextureId> {
    let counts_texels = matches!(pass.work, Work::SummedArea { .. } | Work::Dispatch { .. });
    if counts_texels || pass.feeds_history || pass.advances || pass.calls().any(Call::stores) {
        return [pass.reads.as_slice(), &pass.writes].concat();
    }
    let mut addressed = if pass.draws_points() { pass.writes.clone() } else { Vec::new() };
    for call in pass.calls() {
        for binding in &call.bindings {
            if call.shaders.habits.addresses_texels || matches!(binding.opaque, Opaque::Image { .. }) {
                addressed.extend(binding.texture);
            }
        }
    }
    addressed
}

/// The textures that a pass needs to be coarsened all together or not at all.
fn needs_alike(pass: &Pass) -> Vec<TextureId> {
    match pass.work {
        Work::Copy { from, to } => vec![from, to],
        _ => pass.writes.clone(),
    }
}
