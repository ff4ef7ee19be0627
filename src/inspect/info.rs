//! What a scene holds, and what in its meshes will shade badly.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::staged;
pub use super::staged::{Camera, Light};
use crate::error::{Result, printable};
use crate::frame::{Placed, bounds};
use crate::material::MaterialInstance;
use crate::mesh::problems::{self, Problem as Kind};
use crate::numbers::tuple;
use crate::scene::Scene;

/// The result of [`Scene::info`]. It prints and serialises as `shadelab info` does.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// The input, as it was given.
    pub input: String,
    /// How many objects the scene has.
    pub objects: usize,
    /// The vertices of all objects, as the files have them.
    pub vertices: usize,
    /// The polygons of all objects, as the files have them.
    pub faces: usize,
    /// The triangles that are drawn, after subdivision.
    pub triangles: usize,
    /// The least and the greatest corner of the box around everything, in world space.
    pub bounds: [[f64; 3]; 2],
    /// Each material once.
    pub materials: Vec<Material>,
    /// The cameras of the files, in the order of their numbers.
    pub cameras: Vec<Camera>,
    /// The lights of the files.
    pub lights: Vec<Light>,
    /// Each kind of problem that was found.
    pub problems: Vec<Problem>,
    /// As [`Scene::warnings`].
    pub warnings: Vec<String>,
}

/// One material, in short.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Material {
    /// Its name in the mesh file, or `default`.
    pub name: String,
    /// The value of `material.reflectance`.
    pub reflectance: String,
    /// The value of `material.diffuse`.
    pub diffuse: Option<[f64; 3]>,
    /// The textures that it has, such as `color` and `normal`.
    pub maps: Vec<String>,
}

/// One cause of bad shading, counted over all meshes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// A name that stays the same between releases, such as `open_edges`.
    pub kind: String,
    /// How many faces, edges or vertices have it.
    pub count: usize,
    /// What was counted, in words that follow the count.
    pub what: String,
    /// How it shows, and what to do.
    pub advice: String,
}

impl Scene {
    /// Counts what is in the scene, and finds the causes of bad shading.
    ///
    /// ```
    /// let info = shadelab::Scene::open("builtin:cube")?.info()?;
    /// assert_eq!(info.triangles, 12);
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn info(&self) -> Result<Info> {
        let placed = self.place()?;
        let staging = self.staging(&placed);
        let mut info = Info {
            input: self.input.display().to_string(),
            objects: self.settings().objects().len(),
            vertices: 0,
            faces: 0,
            triangles: 0,
            bounds: rounded_bounds(&placed),
            materials: distinct_materials(&placed),
            cameras: staging.cameras.iter().map(Camera::new).collect(),
            lights: staging.lights.iter().map(Light::new).collect(),
            problems: find_problems(&placed),
            warnings: self.warnings(),
        };
        for part in &placed {
            info.vertices += part.mesh().positions.len();
            info.faces += part.mesh().faces.len();
            info.triangles += part.surface.triangles().len();
        }
        Ok(info)
    }
}

/// Positions are kept to seven digits of the model's size; more would be noise.
fn rounded_bounds(placed: &[Placed]) -> [[f64; 3]; 2] {
    let [min, max] = bounds(placed.iter().flat_map(Placed::world_positions)).unwrap_or_default();
    let size = (max - min).max_element().max(1e-200);
    let decimals = 6 - size.log10().floor() as i32;
    let rounded = |x: f64| {
        // By way of text, which gives the float nearest to the decimal number.
        let digits = (x * 10f64.powi(decimals)).round();
        let nearest = format!("{digits}e{}", -decimals).parse().unwrap_or(x);
        // This turns -0 into 0.
        nearest + 0.0
    };
    [min.to_array().map(rounded), max.to_array().map(rounded)]
}

fn distinct_materials(placed: &[Placed]) -> Vec<Material> {
    let mut seen = FxHashSet::default();
    let mut materials = Vec::new();
    for material in placed.iter().flat_map(|part| &part.materials) {
        if seen.insert(Arc::as_ptr(material)) {
            materials.push(describe_material(material));
        }
    }
    materials
}

fn describe_material(material: &MaterialInstance) -> Material {
    let mut maps = Vec::new();
    for (map, name) in material.maps.all().iter().zip(crate::material::Maps::NAMES) {
        if map.is_some() {
            maps.push(name.to_owned());
        }
    }
    let name = match material.name.as_str() {
        "" => "default",
        name => name,
    };
    Material {
        name: name.to_owned(),
        reflectance: material.settings.reflectance.name().to_owned(),
        diffuse: material.settings.diffuse,
        maps,
    }
}

/// A mesh that is placed several times counts once.
fn find_problems(placed: &[Placed]) -> Vec<Problem> {
    let mut seen = FxHashSet::default();
    let mut totals: Vec<Problem> = Vec::new();
    for mesh in placed.iter().map(Placed::mesh) {
        if !seen.insert(std::ptr::from_ref(mesh)) {
            continue;
        }
        // Every mesh gives every kind, in the same order.
        for (place, (kind, count)) in problems::count(mesh).into_iter().enumerate() {
            match totals.get_mut(place) {
                Some(total) => total.count += count,
                None => totals.push(describe_problem(kind, count)),
            }
        }
    }
    totals.retain(|total| total.count > 0);
    totals
}

fn describe_problem(kind: Kind, count: usize) -> Problem {
    let (kind, what, advice) = match kind {
        Kind::MissingNormals => (
            "missing_normals",
            "faces without normals",
            "They are computed; geometry.crease_angle decides which edges stay sharp.",
        ),
        Kind::ZeroNormals => (
            "zero_normals",
            "faces with a zero or invalid normal",
            "Those are computed instead; other programs may draw them black. Export again with normals.",
        ),
        Kind::FacetedNormals => (
            "faceted_normals",
            "faces on a curved surface carry only their own normal",
            "Gouraud and Phong look flat there. Recompute them: --set geometry.normals=angle",
        ),
        Kind::NormalsAgainstWinding => (
            "normals_against_winding",
            "faces have normals that point against their winding",
            "They are lit from behind and look dark. Keep the normals with --set convention.two_sided=off, or recompute them with --set geometry.normals=angle",
        ),
        Kind::InconsistentWinding => (
            "inconsistent_winding",
            "edges join faces that wind opposite ways",
            "Computed normals crease there, and culling leaves holes. See them with --set render.backfaces=mark, and flip those faces.",
        ),
        Kind::DegenerateFaces => (
            "degenerate_faces",
            "faces have no area",
            "They are not drawn and count in no normal. Merge close vertices to be rid of them.",
        ),
        Kind::OpenEdges => (
            "open_edges",
            "edges belong to one face only",
            "That is right for a sheet; in a solid they are holes or unwelded seams. See inside with --set render.backfaces=mark",
        ),
        Kind::NonManifoldEdges => (
            "non_manifold_edges",
            "edges are shared by more than two faces",
            "No one normal is right there. Remove doubled or inner faces.",
        ),
        Kind::TJunctions => (
            "t_junctions",
            "vertices lie in the middle of another face's edge",
            "Gouraud shading shows a seam there. Split that edge at the vertex.",
        ),
    };
    Problem {
        kind: kind.to_owned(),
        count,
        what: what.to_owned(),
        advice: advice.to_owned(),
    }
}

impl fmt::Display for Info {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [min, max] = &self.bounds;
        writeln!(out, "{}", printable(&self.input))?;
        writeln!(out, "  objects    {}", self.objects)?;
        writeln!(out, "  vertices   {}", self.vertices)?;
        writeln!(out, "  faces      {}", self.faces)?;
        writeln!(out, "  triangles  {}", self.triangles)?;
        writeln!(out, "  bounds     {} to {}", tuple(min, 6), tuple(max, 6))?;

        writeln!(out, "\nmaterials")?;
        for material in &self.materials {
            let name = printable(&material.name);
            let diffuse = tuple(&material.diffuse.unwrap_or_default(), 3);
            write!(out, "  {name}: {}, diffuse {diffuse}", material.reflectance)?;
            for map in &material.maps {
                write!(out, ", {map} map")?;
            }
            writeln!(out)?;
        }
        staged::write(&self.cameras, &self.lights, out)?;

        if !self.warnings.is_empty() {
            writeln!(out, "\nwarnings")?;
        }
        for warning in &self.warnings {
            writeln!(out, "  {warning}")?;
        }

        if self.problems.is_empty() {
            return writeln!(out, "\nno shading problems found");
        }
        writeln!(out, "\nshading problems")?;
        for problem in &self.problems {
            writeln!(out, "  {} {}", problem.count, problem.what)?;
            writeln!(out, "      {}", problem.advice)?;
        }
        Ok(())
    }
}
