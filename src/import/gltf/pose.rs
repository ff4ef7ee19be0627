//! The pose at rest: morph targets at their default weights, then the skin on its joints.
//! The formulas are those of glTF 2.0, sections 3.7.2.2 and 3.7.3.

use glam::{DAffine3, DMat4, DVec4};

use super::document::Document;
use super::json::{item, list, whole};
use super::primitive::{Primitive, require_length};
use crate::error::{Result, bail};

/// How one node deforms its mesh.
pub struct Pose {
    /// One for each morph target.
    pub weights: Vec<f64>,
    pub skin: Option<Skin>,
}

/// A skin moves vertices all the way to the model's coordinates: its node's transform is not used.
pub struct Skin {
    /// For each joint, where it takes a vertex that follows it alone.
    pub model_from_mesh: Vec<DMat4>,
    /// For the vertices that follow no joint.
    pub model_from_node: DAffine3,
}

/// A primitive's vertices in a pose. Each list has at least as many items as `positions`.
pub struct Vertices {
    pub positions: Vec<DVec4>,
    pub normals: Option<Vec<DVec4>>,
    /// The fourth component is the handedness, 1 or −1.
    pub tangents: Option<Vec<DVec4>>,
    pub uvs: Option<Vec<DVec4>>,
    pub second_uvs: Option<Vec<DVec4>>,
    pub colors: Option<Vec<DVec4>>,
    /// For each vertex, whether the skin mirrors it. Empty if there is no skin.
    pub mirrored: Vec<bool>,
}

/// One `JOINTS_n` with its `WEIGHTS_n`: four joints for each vertex, and the share of each.
struct Influences {
    joints: Vec<DVec4>,
    weights: Vec<DVec4>,
}

impl Document<'_> {
    /// For each joint of a skin, its node's transform times its inverse bind matrix.
    pub fn joint_matrices(&self, skin: usize, model_from_nodes: &[DAffine3]) -> Result<Vec<DMat4>> {
        let described = item(list(&self.json["skins"]), skin, "skin")?;
        let joints = list(&described["joints"]);
        self.allowance.spend(joints.len(), size_of::<DMat4>())?;
        let to_matrix = |entries| DMat4::from_cols_array(&entries);
        let inverse_binds = match whole(&described["inverseBindMatrices"]) {
            Some(accessor) => self.items(accessor, [0.0; 16], to_matrix)?,
            None => vec![DMat4::IDENTITY; joints.len()],
        };
        if inverse_binds.len() < joints.len() {
            bail!("skin {skin} has fewer inverse bind matrices than joints");
        }
        let mut matrices = Vec::new();
        for (joint, joint_from_mesh) in joints.iter().zip(inverse_binds) {
            let Some(node) = whole(joint) else {
                bail!("skin {skin} has a joint that is not a node's index")
            };
            let model_from_joint = DMat4::from(*item(model_from_nodes, node, "node")?);
            matrices.push(model_from_joint * joint_from_mesh);
        }
        Ok(matrices)
    }
}

impl Pose {
    pub fn vertices(&self, primitive: &Primitive<'_>) -> Result<Vertices> {
        let positions = self.morphed(primitive, "POSITION", 0)?.unwrap_or_default();
        let count = positions.len();
        let uv_sets = primitive.document.uv_sets(primitive.described);
        let uvs = |set: &usize| self.morphed(primitive, &format!("TEXCOORD_{set}"), count);
        let mut vertices = Vertices {
            positions,
            normals: self.morphed(primitive, "NORMAL", count)?,
            tangents: self.morphed(primitive, "TANGENT", count)?,
            uvs: uvs(uv_sets.first().unwrap_or(&0))?,
            second_uvs: uv_sets.get(1).map_or(Ok(None), uvs)?,
            colors: self.morphed(primitive, "COLOR_0", count)?,
            mirrored: Vec::new(),
        };
        if let Some(skin) = &self.skin {
            let influences = influences(primitive, count)?;
            for vertex in 0..count {
                vertices.transform(vertex, skin.blend(&influences, vertex)?);
            }
        }
        Ok(vertices)
    }

    /// An attribute plus each morph target's weighted displacements. A missing fourth component is 1.
    fn morphed(
        &self,
        primitive: &Primitive<'_>,
        name: &str,
        vertex_count: usize,
    ) -> Result<Option<Vec<DVec4>>> {
        let Some(mut values) = primitive.attribute(name, DVec4::W)? else {
            return Ok(None);
        };
        require_length(name, &values, vertex_count)?;
        for (target, &weight) in list(&primitive.described["targets"])
            .iter()
            .zip(&self.weights)
        {
            let Some(accessor) = whole(&target[name]).filter(|_| weight != 0.0) else {
                continue;
            };
            let displacements = primitive.document.items(accessor, [0.0; 4], DVec4::from)?;
            require_length(
                &format!("a morph target's {name}"),
                &displacements,
                values.len(),
            )?;
            for (value, displacement) in values.iter_mut().zip(displacements) {
                *value += weight * displacement;
            }
        }
        Ok(Some(values))
    }
}

fn influences(primitive: &Primitive<'_>, vertex_count: usize) -> Result<Vec<Influences>> {
    let mut sets = Vec::new();
    loop {
        let read = |kind: &str| -> Result<Option<Vec<DVec4>>> {
            let name = format!("{kind}_{}", sets.len());
            let values = primitive.attribute(&name, DVec4::ZERO)?;
            if let Some(values) = &values {
                require_length(&name, values, vertex_count)?;
            }
            Ok(values)
        };
        match (read("JOINTS")?, read("WEIGHTS")?) {
            (Some(joints), Some(weights)) => sets.push(Influences { joints, weights }),
            _ => return Ok(sets),
        }
    }
}

impl Skin {
    /// Linear blend skinning: the weighted mean of the matrices of a vertex's joints.
    fn blend(&self, influences: &[Influences], vertex: usize) -> Result<DAffine3> {
        let mut sum = DMat4::ZERO;
        let mut total_weight = 0.0;
        for set in influences {
            for slot in 0..4 {
                let joint = set.joints[vertex][slot] as usize;
                let weight = set.weights[vertex][slot];
                // An unused slot may name any joint, even one that does not exist.
                if weight > 0.0 {
                    sum += *item(&self.model_from_mesh, joint, "joint")? * weight;
                    total_weight += weight;
                }
            }
        }
        if total_weight == 0.0 {
            return Ok(self.model_from_node);
        }
        // Weights should add up to 1, but quantised ones seldom do.
        Ok(DAffine3::from_mat4(sum / total_weight))
    }
}

impl Vertices {
    fn transform(&mut self, vertex: usize, model_from_mesh: DAffine3) {
        let linear = model_from_mesh.matrix3;
        let determinant = linear.determinant();
        self.mirrored.push(determinant < 0.0);
        let position = &mut self.positions[vertex];
        *position = model_from_mesh
            .transform_point3(position.truncate())
            .extend(1.0);
        // A normal takes the inverse transpose, which a matrix that flattens does not have.
        if let Some(normals) = &mut self.normals
            && determinant.is_normal()
        {
            let normal = linear.inverse().transpose() * normals[vertex].truncate();
            normals[vertex] = normal.normalize_or_zero().extend(0.0);
        }
        if let Some(tangents) = &mut self.tangents {
            let tangent = linear * tangents[vertex].truncate();
            let handedness = tangents[vertex].w * determinant.signum();
            tangents[vertex] = tangent.normalize_or_zero().extend(handedness);
        }
    }
}
