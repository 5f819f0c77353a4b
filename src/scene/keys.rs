//! Keys that tell whether a pass or a `Once` block is the same after a reload.

use super::{Buffer, Depth, Parameter, Pass, Plan, Step, Texture, Work};
use crate::base::digest::{Digest, bits, digest};
use std::collections::HashMap;

pub fn assign(plan: &mut Plan) {
    for pass in &mut plan.passes {
        pass.key = pass_key(pass, &plan.textures, &plan.buffers);
    }
    let mut blocks = HashMap::new();
    for frame in &mut plan.frames {
        key_blocks(&mut frame.steps, &plan.passes, &plan.parameters, &mut blocks);
    }
}

fn pass_key(pass: &Pass, textures: &[Texture], buffers: &[Buffer]) -> Digest {
    let calls = pass.calls().map(|call| {
        let bindings = call
            .bindings
            .iter()
            .map(|binding| (&binding.name, binding.texture.map(|id| (textures[id].identity, binding.sampling))));
        let buffers: Vec<Digest> = call.buffers.iter().map(|used| buffers[used.buffer].identity).collect();
        digest((call.shaders.key, bindings.collect::<Vec<_>>(), buffers))
    });
    let draws = pass.draws().iter().map(|draw| {
        let (view, projection) =
            draw.lens.map(|lens| (lens.view, format!("{:?} {}", lens.projection, lens.setback))).unzip();
        let matrices = [view.unwrap_or_default(), draw.model, draw.texture_matrix].map(|matrix| matrix.to_cols_array());
        let state = draw.state;
        let sizes = [state.line_width, state.point_size.unwrap_or(0.0)];
        let shape = (draw.geometry.key, &draw.indices, draw.instances, draw.primitive, draw.patch_vertices);
        digest((
            shape,
            projection,
            bits(&matrices),
            bits(&draw.color.to_array()),
            bits(&sizes),
            state.blend,
            state.depth_test,
            state.cull,
        ))
    });
    let work = match &pass.work {
        Work::Raster(raster) => digest((
            raster.depth == Depth::Unused,
            raster.resumes_depth,
            raster.clear.map(|color| color.to_array().map(f32::to_bits)),
        )),
        Work::Copy { from, .. } => digest(("copy", textures[*from].sampling)),
        Work::SummedArea { .. } => digest("summed area"),
        Work::ResetBuffer(id) => buffers[*id].identity,
        Work::Swap(_) => digest("swap"),
        Work::Dispatch { groups, .. } => digest(groups),
    };
    let identities: Vec<Digest> = pass.writes.iter().chain(&pass.reads).map(|&id| textures[id].identity).collect();
    digest((work, identities, calls.chain(draws).collect::<Vec<_>>()))
}

/// Gives each `Once` a key that changes when its own commands or shaders do, and returns the key of `steps`.
fn key_blocks(
    steps: &mut [Step],
    passes: &[Pass],
    parameters: &[Parameter],
    seen: &mut HashMap<Digest, u32>,
) -> Digest {
    let recipes =
        |range: std::ops::Range<usize>| digest(parameters[range].iter().map(Parameter::recipe).collect::<Vec<_>>());
    let key = |step: &mut Step| match step {
        Step::Pass(index) => digest((
            passes[*index].key,
            passes[*index].calls().map(|call| recipes(call.parameters.clone())).collect::<Vec<_>>(),
        )),
        Step::Repeat { count, steps } => {
            digest((recipes(*count..*count + 1), key_blocks(steps, passes, parameters, seen)))
        }
        Step::Once { key, steps } => {
            let content = key_blocks(steps, passes, parameters, seen);
            *key = digest((content, *seen.entry(content).and_modify(|count| *count += 1).or_default()));
            *key
        }
    };
    digest(steps.iter_mut().map(key).collect::<Vec<_>>())
}
