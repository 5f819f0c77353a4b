//! glTF 2 and GLB: the meshes of one scene, each where its node puts it.

mod accessor;
mod buffers;
mod container;
mod material;
mod nodes;
mod primitive;
mod schema;

pub use container::GLB_MAGIC;

use super::assembly::Assembly;
use super::{Model, ModelError, Omission, ReadSideFile, too_many_corners};
use crate::base::limits;
use buffers::Buffers;
use container::Container;
use primitive::{Placement, Primitive};
use schema::{Document, item};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

pub fn read(bytes: &[u8], side_file: &mut ReadSideFile<'_>) -> Result<Model, ModelError> {
    let container = Container::open(bytes)?;
    let document = container.document()?;
    let mut assembly = Assembly::default();
    let instances = nodes::instances(&document, &mut assembly)?;
    let buffers = Buffers::load(&document, container.binary, side_file);
    let file_length = bytes.len() + buffers.total_length();

    // Nodes multiply meshes, so the whole is counted before any of it is built.
    let mut meshes: HashMap<usize, Mesh<'_>> = HashMap::new();
    let mut corner_count: u64 = 0;
    for instance in &instances {
        let mesh = match meshes.entry(instance.mesh) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(Mesh::open(instance.mesh, &document, &buffers, file_length, &mut assembly)?)
            }
        };
        corner_count = corner_count.saturating_add(mesh.corner_count);
    }
    if corner_count > limits::VERTICES {
        return Err(too_many_corners().into());
    }

    let mut shared = Vec::new();
    for instance in &instances {
        let placement = Placement::new(instance.transform);
        for primitive in &meshes[&instance.mesh].primitives {
            primitive.add(&placement, &mut shared, &mut assembly)?;
        }
    }
    if !document.animations.is_empty() {
        assembly.omit(Omission::Animations);
    }
    Ok(assembly.finish())
}

struct Mesh<'a> {
    primitives: Vec<Primitive<'a>>,
    corner_count: u64,
}

impl<'a> Mesh<'a> {
    fn open(
        number: usize,
        document: &Document,
        buffers: &'a Buffers<'_>,
        file_length: usize,
        assembly: &mut Assembly,
    ) -> Result<Self, String> {
        let mut mesh = Self { primitives: Vec::new(), corner_count: 0 };
        for primitive in &item(&document.meshes, number, "mesh")?.primitives {
            let Some(primitive) = Primitive::open(primitive, document, buffers, assembly)? else { continue };
            // An accessor with no buffer view is zeros, of which a few bytes could ask for any number.
            let unbacked = primitive.unbacked_count();
            if unbacked > file_length {
                return Err(format!("mesh {number} claims {unbacked} vertices, and the file holds no data for them"));
            }
            if primitive.corner_count() > 0 {
                mesh.corner_count = mesh.corner_count.saturating_add(primitive.corner_count());
                mesh.primitives.push(primitive);
            }
        }
        Ok(mesh)
    }
}
