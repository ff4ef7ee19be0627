//! The lessons: scene files, embedded, in the order of a course.

use crate::error::{Result, unknown};

macro_rules! lessons {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".toml")))),*] };
}

const LESSONS: &[(&str, &str)] = lessons! {
    "shading" "flat-vertex" "flat-distance" "terms" "diffuse-sweep" "shininess" "attenuation" "brass"
    "mach-bands" "missed-highlight" "tessellation" "screen-interpolation" "rotation" "t-junction"
    "vertex-normals" "phong-vs-blinn" "toon" "normal-map" "plastic-and-metal" "roughness" "ageing"
    "unit-normals" "normal-matrix" "light-space" "halfway-vector" "negative-light" "gamma-twice"
};

pub fn names() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|lesson| lesson.0)
}

pub fn text(name: &str) -> Result<&'static str> {
    let lesson = LESSONS
        .iter()
        .find(|lesson| lesson.0.eq_ignore_ascii_case(name));
    lesson
        .map(|lesson| lesson.1)
        .ok_or_else(|| unknown("lesson", name, names()))
}
