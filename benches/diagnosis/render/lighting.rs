//! The lighting equation at one point, in world space.

use glam::{DMat4, DVec3};

use super::camera::world_from_view;
use super::flaw::Flaw;
use super::scene::{
    Highlight, Light, Material, Projection, Reflectance, Scene, Term, Triple, TwoSided, Viewer,
};

/// The four terms of a colour, before textures.
#[derive(Default)]
pub struct Terms {
    emissive: DVec3,
    ambient: DVec3,
    diffuse: DVec3,
    specular: DVec3,
}

impl Terms {
    pub fn each(&self) -> [(Term, DVec3); 4] {
        [
            (Term::Emissive, self.emissive),
            (Term::Ambient, self.ambient),
            (Term::Diffuse, self.diffuse),
            (Term::Specular, self.specular),
        ]
    }
}

/// One light, as it arrives at a point.
struct Arriving {
    l: DVec3,
    attenuation: f64,
}

/// Lights the points of one scene.
pub struct Lighter<'a> {
    scene: &'a Scene,
    flaw: Option<Flaw>,
    world_from_view: DMat4,
}

impl<'a> Lighter<'a> {
    pub fn new(scene: &'a Scene, flaw: Option<Flaw>) -> Self {
        Self {
            scene,
            flaw,
            world_from_view: world_from_view(&scene.camera),
        }
    }

    /// `behind` says that the point's face is seen from behind.
    pub fn light(&self, material: &Material, p: DVec3, normal: DVec3, behind: bool) -> Terms {
        let mut v = self.toward_eye(p);
        let turned_over = match self.scene.convention.two_sided {
            TwoSided::Winding => behind,
            TwoSided::Eye => normal.dot(v) < 0.0,
            TwoSided::Off => false,
        };
        let n = if turned_over { -normal } else { normal };
        if self.scene.makes("view_reversed") {
            v = -v;
        }

        let mut terms = Terms {
            emissive: material.emissive.get(),
            ambient: self.ambient(material),
            ..Terms::default()
        };
        for (number, light) in self.scene.lights.iter().enumerate() {
            let Arriving { l, attenuation } = self.arriving(light, number == 0, p);
            let color = self.colour_of(light.color);
            let specular = self.colour_of(light.specular.or(light.color));
            terms.ambient += attenuation * light.ambient.get() * material.ambient.get();
            terms.diffuse += attenuation * color * self.diffuse(material, n.dot(l));
            terms.specular += attenuation * specular * self.specular(material, n, l, v);
        }
        terms
    }

    fn toward_eye(&self, p: DVec3) -> DVec3 {
        let orthographic = self.scene.camera.projection == Projection::Orthographic;
        if orthographic || self.scene.convention.viewer == Viewer::Distant {
            return self.world_from_view.transform_vector3(DVec3::Z);
        }
        let mut eye = self.scene.camera.eye.get();
        if self.scene.makes("eye_in_view_space") {
            eye = self.world_from_view.transform_point3(eye);
        }
        (eye - p).normalize()
    }

    fn colour_of(&self, stated: Option<Triple>) -> DVec3 {
        let colour = stated.map_or(DVec3::ONE, Triple::get);
        match self.flaw {
            Some(Flaw::LightColourTwice) => colour * colour,
            Some(Flaw::LightColourForgotten) => DVec3::ONE,
            _ => colour,
        }
    }

    fn arriving(&self, light: &Light, is_first: bool, p: DVec3) -> Arriving {
        let mut placement = DMat4::IDENTITY;
        if self.scene.makes("light_in_view_space") {
            placement = self.world_from_view;
        }
        if is_first && self.flaw == Some(Flaw::LightMisplaced) {
            placement = DMat4::from_axis_angle(DVec3::new(0.6, 0.8, 0.0), 0.45);
        }
        let mut arriving = match light.position {
            Some(position) => self.arriving_from_point(light, position.get(), placement, p),
            None => Arriving {
                l: placement
                    .transform_vector3(light.direction.get())
                    .normalize(),
                attenuation: 1.0,
            },
        };
        if is_first && self.flaw == Some(Flaw::Shadow) && passes_the_origin(p, arriving.l) {
            arriving.attenuation = 0.0;
        }
        if self.scene.makes("light_reversed") {
            arriving.l = -arriving.l;
        }
        arriving
    }

    fn arriving_from_point(
        &self,
        light: &Light,
        stated: DVec3,
        placement: DMat4,
        p: DVec3,
    ) -> Arriving {
        let position = placement.transform_point3(stated);
        let d = position.distance(p);
        let mut l = (position - p) / d;

        let [a, b, c] = light.attenuation.unwrap_or([1.0, 0.0, 0.0]);
        let mut attenuation = 1.0 / (a + b * d + c * d * d);
        if self.scene.makes("no_attenuation") {
            attenuation = 1.0;
        }
        if self.flaw == Some(Flaw::AttenuationPower) {
            attenuation = attenuation.powf(1.6);
        }
        if let Some(axis) = light.spot_direction {
            let axis = placement.transform_vector3(axis.get()).normalize();
            attenuation *= spot(light, -l.dot(axis));
        }

        if self.scene.makes("light_as_direction") {
            // The direction lies in the space in which the position was read.
            l = placement.transform_vector3(stated).normalize();
        } else if self.scene.makes("light_not_unit") {
            l *= d;
        }
        Arriving { l, attenuation }
    }

    fn ambient(&self, material: &Material) -> DVec3 {
        let mut ambient = self.scene.lighting.ambient.get();
        if self.flaw != Some(Flaw::AmbientUncoloured) {
            ambient *= material.ambient.get();
        }
        if self.scene.makes("ambient_per_light") {
            ambient *= self.scene.lights.len() as f64;
        }
        ambient
    }

    fn diffuse(&self, material: &Material, n_l: f64) -> DVec3 {
        let factor = match self.flaw {
            Some(Flaw::HalfLambert) => (n_l + 1.0) / 2.0,
            Some(Flaw::DiffuseDimmed) => 0.7 * n_l.max(0.0),
            _ if self.scene.makes("diffuse_not_clamped") => n_l,
            _ => n_l.max(0.0),
        };
        material.diffuse.get() * factor
    }

    fn specular(&self, material: &Material, n: DVec3, l: DVec3, v: DVec3) -> DVec3 {
        let n_l = n.dot(l);
        if n_l <= 0.0 && self.scene.convention.highlight == Highlight::LitSide {
            return DVec3::ZERO;
        }
        let cosine = match material.reflectance {
            Reflectance::Lambert => return DVec3::ZERO,
            Reflectance::Phong => (2.0 * n_l * n - l).dot(v),
            Reflectance::Blinn => n.dot(self.halfway(l, v)),
        };
        let base = match self.scene.makes("specular_not_clamped") {
            true => cosine.abs(),
            false => cosine.max(0.0),
        };
        let highlight = material.specular.get() * base.powf(material.shininess);
        match self.flaw {
            Some(Flaw::HighlightTinted) => highlight * material.diffuse.get(),
            Some(Flaw::HighlightByCosine) => highlight * n_l.max(0.0),
            _ => highlight,
        }
    }

    fn halfway(&self, l: DVec3, v: DVec3) -> DVec3 {
        if self.scene.makes("halfway_sum") {
            l + v
        } else if self.scene.makes("halfway_not_unit") {
            (l + v) / 2.0
        } else {
            (l + v).normalize_or_zero()
        }
    }
}

/// What a spotlight lets through, at this cosine from its axis.
fn spot(light: &Light, cosine: f64) -> f64 {
    let outer = light.spot_cutoff.to_radians().cos();
    if cosine < outer {
        return 0.0;
    }
    let mut share = cosine.powf(light.spot_exponent);
    if let Some(inner) = light.spot_inner {
        share *= ((cosine - outer) / (inner.to_radians().cos() - outer)).min(1.0);
    }
    share
}

/// Whether the line through `p` along `l` comes within 0.6 of the origin.
fn passes_the_origin(p: DVec3, l: DVec3) -> bool {
    p.reject_from(l).length() < 0.6
}
