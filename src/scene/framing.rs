//! Places the camera for a script that has no `LookAt`, where glman would start inside the model.

use super::{Draw, Parameter, Pass, TextureId, Work};
use crate::script::Projection;
use glam::{Mat4, Vec3};
use std::collections::HashMap;

/// Each target is framed by itself, since a filter's quad and the scene that it shows differ in size.
pub fn frame(passes: &mut [Pass], parameters: &[Parameter]) {
    let mut by_target: HashMap<TextureId, Vec<&mut Draw>> = HashMap::new();
    for pass in passes {
        if let (Work::Raster(raster), Some(&target)) = (&mut pass.work, pass.writes.first()) {
            by_target.entry(target).or_default().extend(&mut raster.draws);
        }
    }
    for mut draws in by_target.into_values() {
        let is_placed_by_the_view = |draw: &&&mut Draw| {
            let mut used = parameters[draw.call.parameters.clone()].iter().filter(|parameter| parameter.used);
            used.any(|parameter| parameter.automatic.is_some_and(|automatic| automatic.places_vertices()))
        };
        let (mut nearest, mut farthest, mut needed) = (f32::MIN, f32::MAX, 0.0_f32);
        for draw in draws.iter().filter(is_placed_by_the_view) {
            let Some(lens) = draw.lens else { continue };
            for corner in draw.geometry.mesh.corners().map(|corner| draw.model.transform_point3(corner)) {
                (nearest, farthest) = (nearest.max(corner.z), farthest.min(corner.z));
                if let Projection::Perspective(degrees) = lens.projection {
                    let to_fit = corner.x.abs().max(corner.y.abs()) / (degrees / 2.0).to_radians().tan();
                    needed = needed.max(corner.z + to_fit.max(0.2));
                }
            }
        }
        let step = if nearest > -0.1 { needed } else { 0.0 };
        for lens in draws.iter_mut().filter_map(|draw| draw.lens.as_mut()) {
            lens.view = Mat4::from_translation(Vec3::NEG_Z * step);
            lens.distance = step - (nearest / 2.0 + farthest / 2.0);
        }
    }
}
