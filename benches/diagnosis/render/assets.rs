//! The meshes and textures of a folder.

use std::collections::HashMap;
use std::path::Path;

use glam::{DVec2, DVec3};
use image::RgbImage;

use crate::Result;

/// A corner of a triangle, in model space or in world space.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub position: DVec3,
    pub normal: DVec3,
    pub uv: DVec2,
}

/// Every OBJ and PNG file of one folder, by file name.
#[derive(Default)]
pub struct Assets {
    meshes: HashMap<String, Vec<[Vertex; 3]>>,
    textures: HashMap<String, RgbImage>,
}

impl Assets {
    pub fn read(folder: &Path) -> Result<Self> {
        let mut assets = Self::default();
        for entry in std::fs::read_dir(folder)? {
            let path = entry?.path();
            let name = file_name(&path.to_string_lossy()).to_owned();
            if name.ends_with(".obj") {
                assets.meshes.insert(name, read_obj(&path)?);
            } else if name.ends_with(".png") {
                assets.textures.insert(name, image::open(path)?.to_rgb8());
            }
        }
        Ok(assets)
    }

    pub fn mesh(&self, path: &str) -> Result<&[[Vertex; 3]]> {
        let mesh = self.meshes.get(file_name(path));
        Ok(mesh.ok_or_else(|| format!("no mesh {path}"))?)
    }

    pub fn texture(&self, path: &str) -> Result<&RgbImage> {
        let texture = self.textures.get(file_name(path));
        Ok(texture.ok_or_else(|| format!("no texture {path}"))?)
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The triangles in file order. The file must have normals and texture coordinates.
fn read_obj(path: &Path) -> Result<Vec<[Vertex; 3]>> {
    let (models, _materials) = tobj::load_obj(path, &tobj::GPU_LOAD_OPTIONS)?;
    let mut triangles = Vec::new();
    for tobj::Model { mesh, .. } in models {
        if mesh.normals.is_empty() || mesh.texcoords.is_empty() {
            return Err(format!("{} needs `vn` and `vt`", path.display()).into());
        }
        let vertex = |index: u32| Vertex {
            position: DVec3::from_slice(&mesh.positions[3 * index as usize..]),
            normal: DVec3::from_slice(&mesh.normals[3 * index as usize..]).normalize(),
            uv: DVec2::from_slice(&mesh.texcoords[2 * index as usize..]),
        };
        for corners in mesh.indices.as_chunks::<3>().0 {
            triangles.push(corners.map(vertex));
        }
    }
    Ok(triangles)
}
