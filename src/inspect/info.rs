//! What a scene holds, and what in its meshes will shade badly.

use std::fmt;

use serde::Serialize;

use crate::error::{Result, printable};
use crate::frame::{Placed, bounds};
use crate::mesh::problems::{self, Problem};
use crate::numbers::tuple;
use crate::scene::Scene;

#[derive(Debug, Serialize)]
pub struct Info {
    input: String,
    objects: usize,
    /// As the files have them.
    vertices: usize,
    faces: usize,
    /// As they are drawn, after subdivision.
    triangles: usize,
    bounds: [[f64; 3]; 2],
    materials: Vec<Material>,
    problems: Vec<Finding>,
    warnings: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize)]
struct Material {
    name: String,
    reflectance: &'static str,
    diffuse: Option<[f64; 3]>,
    maps: Vec<&'static str>,
}

#[derive(Debug, Serialize)]
struct Finding {
    kind: &'static str,
    count: usize,
    what: &'static str,
    advice: &'static str,
}

impl Info {
    pub fn new(scene: &Scene) -> Result<Self> {
        let placed = scene.place()?;
        let (mut meshes, mut materials) = (
            rustc_hash::FxHashSet::default(),
            rustc_hash::FxHashSet::default(),
        );
        let distinct = placed
            .iter()
            .map(Placed::mesh)
            .filter(|&mesh| meshes.insert(std::ptr::from_ref(mesh)));
        let counts = distinct
            .map(problems::count)
            .reduce(|a, b| std::array::from_fn(|i| (a[i].0, a[i].1 + b[i].1)));
        let describe = |material: &crate::material::MaterialInstance| Material {
            name: if material.name.is_empty() {
                "default".into()
            } else {
                material.name.clone()
            },
            reflectance: material.settings.reflectance.name(),
            diffuse: material.settings.diffuse,
            maps: material
                .maps
                .all()
                .iter()
                .zip(["color", "normal", "metal-rough", "emissive"])
                .filter_map(|(map, name)| map.and(Some(name)))
                .collect(),
        };
        let distinct_materials = placed
            .iter()
            .flat_map(|placed| &placed.materials)
            .filter(|&material| materials.insert(std::sync::Arc::as_ptr(material)));
        let [min, max] =
            bounds(placed.iter().flat_map(Placed::world_positions)).unwrap_or_default();
        // Positions are kept to seven digits of the model's size; more would be noise.
        let decimals = 6 - (max - min).max_element().max(1e-200).log10().floor() as i32;
        let rounded = |x: f64| {
            format!("{}e{}", (x * 10f64.powi(decimals)).round(), -decimals)
                .parse()
                .unwrap_or(x)
                + 0.0
        };
        Ok(Self {
            input: scene.input.display().to_string(),
            objects: scene.settings().objects().len(),
            vertices: placed
                .iter()
                .map(|placed| placed.mesh().positions.len())
                .sum(),
            faces: placed.iter().map(|placed| placed.mesh().faces.len()).sum(),
            triangles: placed
                .iter()
                .map(|placed| placed.surface.triangles().len())
                .sum(),
            bounds: [min, max].map(|corner| corner.to_array().map(rounded)),
            materials: distinct_materials
                .map(|material| describe(material))
                .collect(),
            problems: counts
                .into_iter()
                .flatten()
                .filter(|found| found.1 > 0)
                .map(finding)
                .collect(),
            warnings: scene.warnings(),
        })
    }
}

fn finding((problem, count): (Problem, usize)) -> Finding {
    let (kind, what, advice) = match problem {
        Problem::MissingNormals => (
            "missing_normals",
            "faces without normals",
            "They are computed; geometry.crease_angle decides which edges stay sharp.",
        ),
        Problem::ZeroNormals => (
            "zero_normals",
            "faces with a zero or invalid normal",
            "Those are computed instead; other programs may draw them black. Export again with normals.",
        ),
        Problem::FacetedNormals => (
            "faceted_normals",
            "faces on a curved surface carry only their own normal",
            "Gouraud and Phong look flat there. Recompute them: --set geometry.normals=angle",
        ),
        Problem::NormalsAgainstWinding => (
            "normals_against_winding",
            "faces have normals that point against their winding",
            "They are lit from behind and look dark. Recompute them: --set geometry.normals=angle",
        ),
        Problem::InconsistentWinding => (
            "inconsistent_winding",
            "edges join faces that wind opposite ways",
            "Computed normals crease there, and culling leaves holes. See them with --set render.backfaces=mark, and flip those faces.",
        ),
        Problem::DegenerateFaces => (
            "degenerate_faces",
            "faces have no area",
            "They are not drawn and count in no normal. Merge close vertices to be rid of them.",
        ),
        Problem::OpenEdges => (
            "open_edges",
            "edges belong to one face only",
            "That is right for a sheet; in a solid they are holes or unwelded seams. See inside with --set render.backfaces=mark",
        ),
        Problem::NonManifoldEdges => (
            "non_manifold_edges",
            "edges are shared by more than two faces",
            "No one normal is right there. Remove doubled or inner faces.",
        ),
        Problem::TJunctions => (
            "t_junctions",
            "vertices lie in the middle of another face's edge",
            "Gouraud shading shows a seam there. Split that edge at the vertex.",
        ),
    };
    Finding {
        kind,
        count,
        what,
        advice,
    }
}

impl fmt::Display for Info {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            objects,
            vertices,
            faces,
            triangles,
            bounds: [min, max],
            ..
        } = self;
        writeln!(out, "{}", printable(&self.input))?;
        writeln!(
            out,
            "  objects    {objects}\n  vertices   {vertices}\n  faces      {faces}\n  triangles  {triangles}"
        )?;
        writeln!(out, "  bounds     {} to {}", tuple(min, 6), tuple(max, 6))?;
        writeln!(out, "\nmaterials")?;
        for Material {
            name,
            reflectance,
            diffuse,
            maps,
        } in &self.materials
        {
            let maps: String = maps.iter().map(|map| format!(", {map} map")).collect();
            writeln!(
                out,
                "  {}: {reflectance}, diffuse {}{maps}",
                printable(name),
                tuple(&diffuse.unwrap_or_default(), 3)
            )?;
        }
        writeln!(
            out,
            "\n{}",
            if self.problems.is_empty() {
                "no shading problems found"
            } else {
                "shading problems"
            }
        )?;
        self.problems.iter().try_for_each(
            |Finding {
                 count,
                 what,
                 advice,
                 ..
             }| { writeln!(out, "  {count} {what}\n      {advice}") },
        )
    }
}
