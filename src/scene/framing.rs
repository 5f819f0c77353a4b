//! Places the camera for a script that has no `LookAt`, where glman would start inside the model.

use super::{Draw, Parameter, Pass, TextureId, Work};
use crate::mesh::{Axis, Shape};
use crate::picture::Kind;
use crate::script::{Command, Projection, Statement};
use glam::{Mat4, Vec3};
use std::collections::HashMap;

/// The half-width of the room that the script builds from quads around the origin, if it builds one.
pub fn room(statements: &[Statement]) -> Option<f32> {
    let far_wall = |axis: Axis| {
        statements.iter().find_map(|statement| match statement.command {
            Command::Shape { shape: Shape::Quad { facing, offset, size, .. }, .. }
                if facing == axis && offset == -size && size > 0.0 =>
            {
                Some(size)
            }
            _ => None,
        })
    };
    far_wall(Axis::Z).filter(|&size| far_wall(Axis::X) == Some(size))
}

/// Whether the shaders take eye space for the space of a data set, and so must not feel the camera move.
pub fn probes_eye_space(statements: &[Statement]) -> bool {
    statements.iter().any(|statement| match &statement.command {
        Command::Shape { shape: Shape::Cloud { .. } | Shape::QuadBox(_), .. } => true,
        Command::Texture { kind: Kind::Volume, unit, .. } => unit.number != 3 && unit.name.is_none(),
        // glman's name for the control that moves the projection.
        Command::Message(text) => text.to_lowercase().contains("scene transformation"),
        _ => false,
    })
}

/// Each target is framed by itself, since a filter's quad and the scene that it shows differ in size.
pub fn frame(passes: &mut [Pass], parameters: &[Parameter], room: Option<f32>, keeps_eye_space: bool) {
    let mut by_target: HashMap<TextureId, Vec<&mut Draw>> = HashMap::new();
    for pass in passes {
        if let (Work::Raster(raster), Some(&target)) = (&mut pass.work, pass.writes.first())
            && !raster.is_cube
        {
            by_target.entry(target).or_default().extend(&mut raster.draws);
        }
    }
    for mut draws in by_target.into_values() {
        let is_subject = |draw: &&&mut Draw| {
            let mut used = parameters[draw.call.parameters.clone()].iter().filter(|parameter| parameter.used);
            !draw.is_wall
                && used.any(|parameter| parameter.automatic.is_some_and(|automatic| automatic.places_vertices()))
        };
        let (mut nearest, mut farthest, mut needed) = (f32::MIN, f32::MAX, 0.0_f32);
        for draw in draws.iter().filter(is_subject) {
            let Some(lens) = draw.lens else { continue };
            // A quad is framed exactly, since it may be a filter's.
            let margin = if draw.is_flat_quad { 1.0 } else { 1.15 };
            for corner in draw.geometry.mesh.corners().map(|corner| draw.model.transform_point3(corner)) {
                (nearest, farthest) = (nearest.max(corner.z), farthest.min(corner.z));
                if let Projection::Perspective(degrees) = lens.projection {
                    let to_fit = margin * corner.x.abs().max(corner.y.abs()) / (degrees / 2.0).to_radians().tan();
                    needed = needed.max(corner.z + to_fit.max(0.2));
                }
            }
        }
        // The near plane is at -0.1. From outside a room only its wall would show.
        let inside = room.filter(|_| draws.iter().any(|draw| draw.is_wall)).map_or(f32::MAX, |size| 0.9 * size);
        let step = if nearest > -0.101 { needed.min(inside) } else { 0.0 };
        let (eye_step, setback) = if keeps_eye_space { (0.0, step) } else { (step, 0.0) };
        for lens in draws.iter_mut().filter_map(|draw| draw.lens.as_mut()) {
            lens.view = Mat4::from_translation(Vec3::NEG_Z * eye_step);
            (lens.distance, lens.setback) = (eye_step - (nearest / 2.0 + farthest / 2.0), setback);
        }
    }
}
