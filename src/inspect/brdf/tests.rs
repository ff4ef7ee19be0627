//! One harness over every reflectance model.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use proptest::prelude::*;

use super::*;
use crate::Backend;
use crate::material::{Reflectance, measured};

/// Whether a model claims that light and eye can change places.
fn is_reciprocal(name: &str) -> bool {
    !["phong", "blinn", "toon"].contains(&name)
}

/// Whether a model claims never to reflect more than it receives.
fn conserves_energy(name: &str) -> bool {
    match name {
        "phong" | "blinn" | "toon" | "oren-nayar" => false,
        // These add a highlight on top of a matte part that has not given that light up.
        "cook-torrance" | "ggx" | "ward" => false,
        _ => true,
    }
}

fn models(settings: &[(&str, f64)]) -> Vec<Brdf> {
    static BASE: LazyLock<Scene> = LazyLock::new(|| Scene::open("builtin:plane").unwrap());
    static TABLE: LazyLock<Arc<measured::Table>> = LazyLock::new(|| {
        let f = |[phi, theta_d, theta_h]: [usize; 3]| {
            Vec3::new(
                0.1 + 5.0 / (1.0 + (theta_h as f32 / 8.0).powi(4)),
                0.1 + theta_d as f32 / 900.0,
                0.1 + theta_h as f32 / 900.0 * (phi as f32).to_radians().sin().powi(2),
            )
        };
        Arc::new(measured::Table::from_fn(PI, |entry| Some(f(entry))))
    });
    let mut scene = BASE.clone();
    for (key, value) in settings {
        scene.set(key, &value.to_string()).unwrap();
    }
    let with = |key: &str, value: &str, label: &str| {
        let mut scene = scene.clone();
        scene.set(key, value).unwrap();
        let mut brdf = Brdf::of(&scene).unwrap();
        brdf.label = label.to_owned();
        brdf
    };
    let shader = |name: &str| {
        with(
            "shader",
            &format!("{}/assets/shaders/{name}.wgsl", env!("CARGO_MANIFEST_DIR")),
            name,
        )
    };
    let each = |&reflectance: &Reflectance| match reflectance {
        Reflectance::Custom => {
            let mut matte = shader("oren-nayar");
            // Its albedo passes 1 only when it is nearly smooth.
            matte.material.parameters = vec![0.15];
            vec![shader("ward"), matte]
        }
        Reflectance::Measured => {
            let mut brdf = with("reflectance", "lambert", "measured");
            brdf.material.settings.reflectance = reflectance;
            brdf.material.tables = vec![TABLE.clone()];
            vec![brdf]
        }
        _ => vec![with("reflectance", reflectance.name(), reflectance.name())],
    };
    Reflectance::ALL.iter().flat_map(each).collect()
}

fn renderer() -> std::sync::MutexGuard<'static, Renderer> {
    static RENDERER: LazyLock<Mutex<Renderer>> =
        LazyLock::new(|| Mutex::new(Renderer::with_backend(Backend::Vulkan)));
    RENDERER.lock().unwrap_or_else(PoisonError::into_inner)
}

fn any_material() -> impl Strategy<Value = Vec<(&'static str, f64)>> {
    let ends = |low: f64, high: f64| prop_oneof![Just(low), Just(high), low..high, low..high];
    [
        ends(0.0, 1.0),
        ends(0.0, 1.0),
        ends(0.0, 500.0),
        ends(0.0, 1.0),
        ends(0.0, 1.0),
        ends(0.5, 3.0),
    ]
    .prop_map(|values| {
        [
            "diffuse",
            "specular",
            "shininess",
            "roughness",
            "metallic",
            "ior",
        ]
        .into_iter()
        .zip(values)
        .collect()
    })
}

/// Random pairs, each also with its mirror direction and with the eye at the light.
fn any_pairs(theta: BoxedStrategy<f64>) -> impl Strategy<Value = Vec<[Vec3; 2]>> {
    let pairs = prop::collection::vec((theta.clone(), theta, 0.0..360.0, 0.0..360.0), 40);
    let three_pairs = |(ti, to, pi, po): (f64, f64, f64, f64)| {
        [(to, po), (ti, pi + 180.0), (ti, pi)]
            .map(|(theta, phi)| [direction(ti, pi), direction(theta, phi)])
    };
    pairs.prop_map(move |angles| angles.into_iter().flat_map(three_pairs).collect())
}

fn are_close(a: Vec3, b: Vec3) -> bool {
    (a - b).abs().cmple(0.005 * a.max(b) + 1e-5).all()
}

proptest! {
    #![proptest_config(crate::testing::seeded(32))]

    #[test]
    fn every_model_is_finite_and_never_negative(material in any_material(), pairs in any_pairs(prop_oneof![Just(0.0), Just(89.999), Just(90.0), 0.0..90.0].boxed())) {
        for mut brdf in models(&material) {
            for on_gpu in [brdf.on_gpu, true] {
                brdf.on_gpu = on_gpu;
                for (f, pair) in pollster::block_on(brdf.eval(&pairs, &mut renderer())).unwrap().into_iter().zip(&pairs) {
                    prop_assert!(f.is_finite() && f.min_element() >= 0.0, "{} {:?}: {}", brdf.label, pair, f);
                }
            }
        }
    }

    #[test]
    fn the_twins_agree_and_reciprocal_models_are(material in any_material(), pairs in any_pairs((0.0..88.0).boxed())) {
        let swapped: Vec<[Vec3; 2]> = pairs.iter().map(|&[l, v]| [v, l]).collect();
        for mut brdf in models(&material) {
            let [here, reversed] = [&pairs, &swapped].map(|pairs| pollster::block_on(brdf.eval(pairs, &mut renderer())).unwrap());
            brdf.on_gpu = true;
            for (i, in_wgsl) in pollster::block_on(brdf.eval(&pairs, &mut renderer())).unwrap().into_iter().enumerate() {
                prop_assert!(are_close(here[i], in_wgsl), "{} {:?}: {} in Rust, {} in WGSL", brdf.label, pairs[i], here[i], in_wgsl);
                prop_assert!(!is_reciprocal(&brdf.label) || are_close(here[i], reversed[i]), "{} {:?}: {} {}", brdf.label, pairs[i], here[i], reversed[i]);
            }
        }
    }

    /// A microfacet highlight alone, which is all that a metal has, always conserves energy.
    #[test]
    fn conserving_models_conserve(mut material in any_material(), incidence in 0.0..86.0) {
        material.push(("metallic", 1.0));
        for brdf in models(&material).iter().filter(|brdf| conserves_energy(&brdf.label) || ["cook-torrance", "ggx"].contains(&brdf.label.as_str())) {
            let albedo = pollster::block_on(curves::albedo_at(brdf, incidence, &mut renderer())).unwrap();
            prop_assert!(albedo.max_element() < 1.01, "{}: {}", brdf.label, albedo);
        }
    }
}

#[test]
fn what_a_model_does_not_claim_it_lacks() {
    let pair = [direction(70.0, 0.0), direction(40.0, 180.0)];
    for brdf in models(&[
        ("diffuse", 1.0),
        ("specular", 1.0),
        ("shininess", 10.0),
        ("roughness", 0.2),
    ]) {
        let f =
            pollster::block_on(brdf.eval(&[pair, [pair[1], pair[0]]], &mut renderer())).unwrap();
        let mut albedo = 0f32;
        for point in pollster::block_on(curves::albedo(&brdf, &mut renderer()))
            .unwrap()
            .points
        {
            albedo = albedo.max(point.value.max_element());
        }
        println!("{}: largest albedo {albedo}", brdf.label);
        assert_eq!(
            (are_close(f[0], f[1]), albedo < 1.005),
            (is_reciprocal(&brdf.label), conserves_energy(&brdf.label)),
            "{}: {albedo}",
            brdf.label
        );
        assert!(brdf.label != "lambert" || albedo > 0.995);
    }
}
