//! The tree of nodes, which says where each mesh stands.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};
use gltf::json::{Index, Mesh, Node};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::document::{Document, numbers};
use crate::error::{Error, Result, bail};

/// Nodes that share children can unfold to a tree far larger than the file.
const MAX_NODES: usize = 1_000_000;

/// A node that the walk has yet to reach.
struct Visit {
    node: Index<Node>,
    model_from_parent: DAffine3,
    depth: usize,
}

impl Document<'_> {
    /// Each use of a mesh, depth first, with the transform from its coordinates to the model's.
    pub fn placed_meshes(&self) -> Result<Vec<(Index<Mesh>, DAffine3)>> {
        if self.root.nodes.is_empty() {
            let meshes = indices(&self.root.meshes);
            return Ok(meshes.map(|mesh| (mesh, DAffine3::IDENTITY)).collect());
        }
        // A stack, so nodes go on it in reverse.
        let mut pending = Vec::new();
        for node in self.root_nodes()?.into_iter().rev() {
            pending.push(Visit {
                node,
                model_from_parent: DAffine3::IDENTITY,
                depth: 0,
            });
        }
        let mut placed = Vec::new();
        let mut visited = 0;
        while let Some(visit) = pending.pop() {
            let node = self.get(visit.node, "node")?;
            let model_from_node =
                visit.model_from_parent * parent_from_node(&self.json["nodes"][visit.node.value()]);
            visited += 1;
            self.check_walk(visit.depth, visited + pending.len(), model_from_node)
                .map_err(|error: Error| error.at(format_args!("node {}", visit.node)))?;
            if let Some(mesh) = node.mesh {
                placed.push((mesh, model_from_node));
            }
            for &child in children(node).iter().rev() {
                pending.push(Visit {
                    node: child,
                    model_from_parent: model_from_node,
                    depth: visit.depth + 1,
                });
            }
        }
        Ok(placed)
    }

    /// Those of the default scene, or of the first; with no scene, those that are nobody's child.
    fn root_nodes(&self) -> Result<Vec<Index<Node>>> {
        let first_scene = indices(&self.root.scenes).next();
        if let Some(scene) = self.root.scene.or(first_scene) {
            return Ok(self.get(scene, "scene")?.nodes.clone());
        }
        let nodes = &self.root.nodes;
        let with_parent: FxHashSet<usize> =
            nodes.iter().flat_map(children).map(Index::value).collect();
        let is_root = |node: &Index<Node>| !with_parent.contains(&node.value());
        let roots: Vec<_> = indices(nodes).filter(is_root).collect();
        // With no root at all there is a cycle, which the walk will find.
        if roots.is_empty() {
            return Ok(indices(nodes).collect());
        }
        Ok(roots)
    }

    /// Stops a walk that would never end, or that would place a mesh nowhere.
    fn check_walk(
        &self,
        depth: usize,
        nodes_found: usize,
        model_from_node: DAffine3,
    ) -> Result<()> {
        if depth >= self.root.nodes.len() {
            bail!("the nodes form a cycle");
        }
        if nodes_found > MAX_NODES {
            bail!("the scene unfolds to more than {MAX_NODES} nodes");
        }
        let entries = model_from_node.to_cols_array();
        if !entries.iter().all(|entry| entry.abs() < 1e50) {
            bail!("the transform is not finite");
        }
        Ok(())
    }
}

fn indices<T>(list: &[T]) -> impl Iterator<Item = Index<T>> {
    (0..list.len() as u32).map(Index::new)
}

fn children(node: &Node) -> &[Index<Node>] {
    node.children.as_deref().unwrap_or_default()
}

/// A node has either a matrix, or a scale, a rotation and a translation.
fn parent_from_node(node: &Value) -> DAffine3 {
    if let Some(matrix) = numbers(&node["matrix"]) {
        return DAffine3::from_mat4(DMat4::from_cols_array(&matrix));
    }
    let quaternion = numbers(&node["rotation"]).map(DVec4::from);
    let rotation = quaternion.and_then(DVec4::try_normalize);
    DAffine3::from_scale_rotation_translation(
        numbers(&node["scale"]).map_or(DVec3::ONE, DVec3::from),
        rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
        numbers(&node["translation"]).map_or(DVec3::ZERO, DVec3::from),
    )
}
