//! Walks the scene's tree of nodes to find where each mesh stands.

use super::schema::{Document, Node, item};
use crate::mesh::Omission;
use crate::mesh::assembly::Assembly;
use glam::{Mat4, Quat, Vec3, Vec4};

pub struct Instance {
    pub mesh: usize,
    pub transform: Mat4,
}

/// In the order of the file. A node may be reached only once, which rules out cycles and trees that double at each level.
pub fn instances(document: &Document, assembly: &mut Assembly) -> Result<Vec<Instance>, String> {
    if document.scenes.is_empty() && document.nodes.is_empty() {
        return Ok((0..document.meshes.len()).map(|mesh| Instance { mesh, transform: Mat4::IDENTITY }).collect());
    }
    let mut instances = Vec::new();
    let mut transforms: Vec<Option<Mat4>> = vec![None; document.nodes.len()];
    let mut pending: Vec<Visit> = roots(document)?.into_iter().rev().map(|node| Visit { node, parent: None }).collect();
    while let Some(visit) = pending.pop() {
        let node = item(&document.nodes, visit.node, "node")?;
        let outer = visit.parent.and_then(|parent| transforms[parent]).unwrap_or(Mat4::IDENTITY);
        let transform = outer * local_transform(node);
        if transforms[visit.node].replace(transform).is_some() {
            return Err(format!("node {} is its own ancestor or has two parents; nodes must form a tree", visit.node));
        }
        pending.extend(node.children.iter().rev().map(|&child| Visit { node: child, parent: Some(visit.node) }));
        let Some(mesh) = node.mesh else { continue };
        if node.extensions.instancing.is_some() {
            assembly.omit(Omission::Instances);
        }
        if node.skin.is_some() {
            assembly.omit(Omission::Skins);
        }
        // The format has a skinned mesh placed by its joints alone.
        instances.push(Instance { mesh, transform: if node.skin.is_some() { Mat4::IDENTITY } else { transform } });
    }
    Ok(instances)
}

struct Visit {
    node: usize,
    parent: Option<usize>,
}

/// Those of the default scene, else of the first, else every node that is no other's child.
fn roots(document: &Document) -> Result<Vec<usize>, String> {
    if !document.scenes.is_empty() {
        return Ok(item(&document.scenes, document.scene.unwrap_or(0), "scene")?.nodes.clone());
    }
    let mut is_child = vec![false; document.nodes.len()];
    for &child in document.nodes.iter().flat_map(|node| &node.children) {
        item(&document.nodes, child, "node")?;
        is_child[child] = true;
    }
    let roots: Vec<usize> = (0..is_child.len()).filter(|&node| !is_child[node]).collect();
    if roots.is_empty() { Err("every node is the child of another; nodes must form a tree".into()) } else { Ok(roots) }
}

fn local_transform(node: &Node) -> Mat4 {
    if let Some(matrix) = &node.matrix {
        return Mat4::from_cols_array(matrix);
    }
    let scale = node.scale.map_or(Vec3::ONE, Vec3::from_array);
    let rotation = node.rotation.and_then(|rotation| Vec4::from_array(rotation).try_normalize());
    let translation = node.translation.map_or(Vec3::ZERO, Vec3::from_array);
    Mat4::from_scale_rotation_translation(scale, rotation.map_or(Quat::IDENTITY, Quat::from_vec4), translation)
}
