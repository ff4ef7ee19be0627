//! `KHR_draco_mesh_compression`: a primitive's triangles and attributes, compressed together.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, Mesh, MeshDecoder};
use glam::DVec4;
use gltf::json::Accessor;
use gltf::json::accessor::{ComponentType, GenericComponentType};
use gltf::json::validation::Checked;

use super::expansion::{Allowance, guarded, over_the_limit};
use crate::error::{Error, Result, bail};

/// What a triangle is taken to cost: its indices, and the decoder's tables of its neighbours.
const BYTES_PER_TRIANGLE: usize = 36;

/// One decoded primitive.
pub struct Decoded(Mesh);

impl Decoded {
    pub fn new(bytes: &[u8], allowance: &Allowance) -> Result<Self> {
        let limits = DecodeLimits::default()
            .with_max_faces((allowance.left() / BYTES_PER_TRIANGLE) as u64)
            .with_max_decoded_bytes(allowance.left() as u64);
        let mesh = guarded("Draco", || {
            let mut mesh = Mesh::new();
            let mut input = DecoderBuffer::new(bytes).with_limits(limits);
            match MeshDecoder::new().decode(&mut input, &mut mesh) {
                Ok(()) => Ok(mesh),
                Err(error) if error.kind() == ErrorKind::LimitExceeded => Err(over_the_limit()),
                Err(error) => Err(Error::new(format!("broken Draco data: {error}"))),
            }
        })?;
        allowance.spend(mesh.num_faces(), BYTES_PER_TRIANGLE)?;
        for attribute in 0..mesh.num_attributes() {
            let components = usize::from(mesh.attribute(attribute).num_components());
            allowance.spend(mesh.num_points(), components * size_of::<f32>())?;
        }
        Ok(Self(mesh))
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        let faces = self.0.faces().iter();
        faces.map(|face| face.map(|point| point.0)).collect()
    }

    /// A value for each vertex. `accessor` has no data, but says what the numbers stand for.
    /// `padding` gives the components that the attribute does not have.
    pub fn attribute(&self, id: usize, accessor: &Accessor, padding: DVec4) -> Result<Vec<DVec4>> {
        let Some(attribute) = self.0.attribute_by_unique_id(id as u32) else {
            bail!("the Draco data has no attribute {id}")
        };
        let wants_floats = matches!(
            accessor.component_type,
            Checked::Valid(GenericComponentType(ComponentType::F32))
        );
        let normalized = accessor.normalized || (wants_floats && attribute.normalized());
        let greatest = match attribute.data_type() {
            DataType::Int8 if normalized => 127.0,
            DataType::Uint8 if normalized => 255.0,
            DataType::Int16 if normalized => 32767.0,
            DataType::Uint16 if normalized => 65535.0,
            _ => 1.0,
        };
        let components = usize::from(attribute.num_components()).clamp(1, 4);
        let mut values = Vec::new();
        for numbers in attribute
            .read_f32s(self.0.num_points(), components)
            .chunks(components)
        {
            let mut value = padding;
            for (component, &number) in numbers.iter().enumerate() {
                value[component] = f64::from(number) / greatest;
            }
            values.push(value);
        }
        Ok(values)
    }
}
