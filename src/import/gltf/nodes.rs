//! The tree of nodes, which says where each thing stands.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};
use gltf::json::{Index, Node};
use rustc_hash::FxHashSet;
use serde_json::Value;

use super::document::Document;
use super::json::{item, numbers};
use crate::error::{Error, Result, bail};

/// Nodes that share children can unfold to a tree far larger than the file.
pub const MAX_NODES: usize = 1_000_000;

/// A node at one place in the tree.
#[derive(Clone, Copy)]
pub struct PlacedNode {
    pub index: usize,
    pub model_from_node: DAffine3,
    /// False if `KHR_node_visibility` hides it or any node above it.
    pub visible: bool,
}

/// A node that the walk has yet to reach.
struct Visit {
    node: usize,
    model_from_parent: DAffine3,
    parent_visible: bool,
    depth: usize,
}

impl Document<'_> {
    /// The nodes of the default scene, or of the first; with no scene, all nodes. Depth first.
    pub fn scene_nodes(&self) -> Result<Vec<PlacedNode>> {
        if self.root.scene.is_none() && self.root.scenes.is_empty() {
            return self.walk(&self.parentless_nodes());
        }
        let scene = item(&self.root.scenes, self.root.scene.unwrap_or(0), "scene")?;
        let roots: Vec<usize> = scene.nodes.iter().map(Index::value).collect();
        self.walk(&roots)
    }

    /// Where each node stands, by its index. Some exporters leave a skin's joints out of the scene.
    pub fn model_from_nodes(&self) -> Result<Vec<DAffine3>> {
        let mut transforms = vec![DAffine3::IDENTITY; self.root.nodes.len()];
        for node in self.walk(&self.parentless_nodes())? {
            transforms[node.index] = node.model_from_node;
        }
        Ok(transforms)
    }

    fn walk(&self, roots: &[usize]) -> Result<Vec<PlacedNode>> {
        // A stack, so nodes go on it in reverse.
        let mut pending = Vec::new();
        for &node in roots.iter().rev() {
            pending.push(Visit {
                node,
                model_from_parent: DAffine3::IDENTITY,
                parent_visible: true,
                depth: 0,
            });
        }
        let mut placed = Vec::new();
        while let Some(visit) = pending.pop() {
            let node = item(&self.root.nodes, visit.node, "node")?;
            let described = &self.json["nodes"][visit.node];
            let model_from_node = visit.model_from_parent * parent_from_node(described);
            let is_hidden = described["extensions"]["KHR_node_visibility"]["visible"] == false;
            let visible = visit.parent_visible && !is_hidden;
            placed.push(PlacedNode {
                index: visit.node,
                model_from_node,
                visible,
            });
            self.check_walk(visit.depth, placed.len() + pending.len(), model_from_node)
                .map_err(|error: Error| error.at(format_args!("node {}", visit.node)))?;
            for child in children(node).iter().rev() {
                pending.push(Visit {
                    node: child.value(),
                    model_from_parent: model_from_node,
                    parent_visible: visible,
                    depth: visit.depth + 1,
                });
            }
        }
        Ok(placed)
    }

    fn parentless_nodes(&self) -> Vec<usize> {
        let nodes = &self.root.nodes;
        let with_parent: FxHashSet<usize> =
            nodes.iter().flat_map(children).map(Index::value).collect();
        let is_root = |node: &usize| !with_parent.contains(node);
        let roots: Vec<usize> = (0..nodes.len()).filter(is_root).collect();
        // With no root at all there is a cycle, which the walk will find.
        if roots.is_empty() {
            return (0..nodes.len()).collect();
        }
        roots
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
        require_finite(model_from_node)
    }
}

/// Refuses a transform that would place a mesh nowhere.
pub fn require_finite(transform: DAffine3) -> Result<()> {
    let entries = transform.to_cols_array();
    if !entries.iter().all(|entry| entry.abs() < 1e50) {
        bail!("the transform is not finite");
    }
    Ok(())
}

fn children(node: &Node) -> &[Index<Node>] {
    node.children.as_deref().unwrap_or_default()
}

/// A node has either a matrix, or a scale, a rotation and a translation.
fn parent_from_node(node: &Value) -> DAffine3 {
    if let Some(matrix) = numbers(&node["matrix"]) {
        return DAffine3::from_mat4(DMat4::from_cols_array(&matrix));
    }
    compose(
        numbers(&node["scale"]).map(DVec3::from),
        numbers(&node["rotation"]).map(DVec4::from),
        numbers(&node["translation"]).map(DVec3::from),
    )
}

/// Scales, then rotates by a quaternion, then translates. What is absent does nothing.
pub fn compose(
    scale: Option<DVec3>,
    quaternion: Option<DVec4>,
    translation: Option<DVec3>,
) -> DAffine3 {
    let rotation = quaternion.and_then(DVec4::try_normalize);
    DAffine3::from_scale_rotation_translation(
        scale.unwrap_or(DVec3::ONE),
        rotation.map_or(DQuat::IDENTITY, DQuat::from_vec4),
        translation.unwrap_or(DVec3::ZERO),
    )
}
