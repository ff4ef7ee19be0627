//! Which meshes a scene draws, in what pose, and where.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DVec3, DVec4};
use serde_json::Value;

use super::document::Document;
use super::json::{item, list, whole};
use super::nodes::{MAX_NODES, PlacedNode, compose, require_finite};
use super::pose::{Pose, Skin};
use crate::error::{Error, Result, bail};
use crate::import::Instance;
use crate::mesh::Mesh;

/// What a posed copy of a mesh is taken to cost for each vertex and each triangle.
const BYTES_PER_ELEMENT: usize = 32;

/// What decides a mesh's vertices. Nodes with the same shape share one [`Mesh`].
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    mesh: usize,
    /// The bits of each morph target's weight.
    weights: Vec<u64>,
    skinned_node: Option<usize>,
}

/// The meshes of a scene, as they are read.
struct Loader<'a> {
    document: &'a Document<'a>,
    /// Empty until a skin needs it.
    model_from_nodes: Vec<DAffine3>,
    meshes: Vec<Mesh>,
    /// Where each shape is in `meshes`.
    loaded: BTreeMap<Shape, usize>,
    /// The document's meshes that have been read in some pose.
    seen: BTreeSet<usize>,
}

impl Document<'_> {
    /// The meshes of the visible `nodes`, each read once for each pose, and where they are drawn.
    pub fn placed_meshes(&self, nodes: &[PlacedNode]) -> Result<(Vec<Mesh>, Vec<Instance>)> {
        let mut loader = Loader {
            document: self,
            model_from_nodes: Vec::new(),
            meshes: Vec::new(),
            loaded: BTreeMap::new(),
            seen: BTreeSet::new(),
        };
        let mut instances = Vec::new();
        // A file with no nodes is a library of meshes.
        if self.root.nodes.is_empty() {
            for mesh in 0..self.root.meshes.len() {
                let shape = self.shape(mesh, None);
                instances.push(Instance {
                    mesh: loader.load(shape, DAffine3::IDENTITY)?,
                    model_from_file: DAffine3::IDENTITY,
                });
            }
        }
        for node in nodes.iter().filter(|node| node.visible) {
            let in_node = |error: Error| error.at(format_args!("node {}", node.index));
            loader.place(node, &mut instances).map_err(in_node)?;
        }
        Ok((loader.meshes, instances))
    }

    fn shape(&self, mesh: usize, node: Option<usize>) -> Shape {
        let described = &self.json["meshes"][mesh];
        let described_node = node.map_or(&Value::Null, |node| &self.json["nodes"][node]);
        let weights = described_node
            .get("weights")
            .unwrap_or(&described["weights"]);
        let bits = |weight: &Value| weight.as_f64().unwrap_or(0.0).to_bits();
        let has_joints = |primitive: &Value| primitive["attributes"].get("JOINTS_0").is_some();
        let is_skinned = described_node["skin"].is_u64()
            && list(&described["primitives"]).iter().any(has_joints);
        Shape {
            mesh,
            weights: list(weights).iter().map(bits).collect(),
            skinned_node: node.filter(|_| is_skinned),
        }
    }

    /// Where a node's copies of its mesh stand in it: one copy, unless it has
    /// `EXT_mesh_gpu_instancing`. If that is broken, there is one copy and a warning.
    fn node_from_copies(&self, node: usize) -> Vec<DAffine3> {
        let extensions = &self.json["nodes"][node]["extensions"];
        let attributes = &extensions["EXT_mesh_gpu_instancing"]["attributes"];
        if attributes.get("_COLOR_0").is_some() {
            self.omissions
                .add(1, "node", "the colours of instances are not drawn");
        }
        self.instance_transforms(attributes)
            .unwrap_or_else(|error| {
                let message = "drawn once, since `EXT_mesh_gpu_instancing` is broken";
                self.omissions.add_failure("node", message, error);
                vec![DAffine3::IDENTITY]
            })
    }

    fn instance_transforms(&self, attributes: &Value) -> Result<Vec<DAffine3>> {
        let read = |name: &str| match whole(&attributes[name]) {
            Some(accessor) => self.items(accessor, [0.0; 4], DVec4::from),
            None => Ok(Vec::new()),
        };
        let scales = read("SCALE")?;
        let rotations = read("ROTATION")?;
        let translations = read("TRANSLATION")?;
        let count = scales.len().max(rotations.len()).max(translations.len());
        let vector =
            |list: &[DVec4], copy: usize| -> Option<DVec3> { Some(list.get(copy)?.truncate()) };
        let mut transforms = Vec::new();
        // One more than the limit is enough to refuse the file.
        for copy in 0..count.clamp(1, MAX_NODES + 1) {
            let rotation = rotations.get(copy).copied();
            let transform = compose(vector(&scales, copy), rotation, vector(&translations, copy));
            require_finite(transform)?;
            transforms.push(transform);
        }
        Ok(transforms)
    }
}

impl Loader<'_> {
    /// Adds the instances of a node's mesh, if it has one.
    fn place(&mut self, node: &PlacedNode, instances: &mut Vec<Instance>) -> Result<()> {
        let document = self.document;
        let Some(index) = document.root.nodes[node.index].mesh else {
            return Ok(());
        };
        item(&document.root.meshes, index.value(), "mesh")?;
        let shape = document.shape(index.value(), Some(node.index));
        let model_from_node = match shape.skinned_node {
            Some(_) => DAffine3::IDENTITY,
            None => node.model_from_node,
        };
        let mesh = self.load(shape, node.model_from_node)?;
        for node_from_copy in document.node_from_copies(node.index) {
            let model_from_file = model_from_node * node_from_copy;
            instances.push(Instance {
                mesh,
                model_from_file,
            });
        }
        if instances.len() > MAX_NODES {
            bail!("the scene unfolds to more than {MAX_NODES} instances");
        }
        Ok(())
    }

    /// Where the shape is in `meshes`. It is read if it is new.
    fn load(&mut self, shape: Shape, model_from_node: DAffine3) -> Result<usize> {
        if let Some(&known) = self.loaded.get(&shape) {
            return Ok(known);
        }
        let document = self.document;
        let pose = self.pose(&shape, model_from_node)?;
        let in_mesh = |error: Error| error.at(format_args!("mesh {}", shape.mesh));
        let mesh = document.mesh(shape.mesh, &pose).map_err(in_mesh)?;
        if self.seen.insert(shape.mesh) {
            document.name_primitive_omissions(shape.mesh, &mesh);
        } else {
            let elements = mesh.positions.len() + mesh.faces.len();
            document.allowance.spend(elements, BYTES_PER_ELEMENT)?;
        }
        self.loaded.insert(shape, self.meshes.len());
        self.meshes.push(mesh);
        Ok(self.meshes.len() - 1)
    }

    fn pose(&mut self, shape: &Shape, model_from_node: DAffine3) -> Result<Pose> {
        let document = self.document;
        let weights = shape.weights.iter().copied().map(f64::from_bits).collect();
        let Some(skin) = shape
            .skinned_node
            .and_then(|node| document.root.nodes[node].skin)
        else {
            return Ok(Pose {
                weights,
                skin: None,
            });
        };
        if self.model_from_nodes.is_empty() {
            self.model_from_nodes = document.model_from_nodes()?;
        }
        let model_from_mesh = document.joint_matrices(skin.value(), &self.model_from_nodes)?;
        let skin = Some(Skin {
            model_from_mesh,
            model_from_node,
        });
        Ok(Pose { weights, skin })
    }
}
