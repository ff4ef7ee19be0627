//! Sorting a file's faces into parts, each of which is drawn at once.

use super::Part;

/// A material that holds from one face until the next change.
#[derive(Debug, Clone, Copy)]
pub struct MaterialChange {
    pub first_face: usize,
    pub material: Option<usize>,
}

/// A mesh's parts, and the order that its faces must have for them.
pub struct Arrangement {
    pub parts: Vec<Part>,
    /// The faces as they were numbered before; nothing if all stay where they are.
    pub order: Option<Vec<u32>>,
}

/// One part for each material, and one more for its `twins`. `lost` faces are in none.
/// Both lists are in order.
pub fn arrange(
    changes: &[MaterialChange],
    face_count: usize,
    twins: &[usize],
    lost: &[usize],
) -> Arrangement {
    let mut runs = material_runs(changes, face_count);
    if !twins.is_empty() || !lost.is_empty() {
        runs = split_runs(&runs, twins, lost);
    }
    let look = |run: &Part| (run.material, run.has_twins);
    let stays = lost.is_empty() && runs.is_sorted_by_key(look);
    runs.sort_by_key(look);

    let mut parts: Vec<Part> = Vec::new();
    for same in runs.chunk_by(|a, b| look(a) == look(b)) {
        let start = parts.last().map_or(0, |part| part.faces.end);
        let count: usize = same.iter().map(|run| run.faces.len()).sum();
        parts.push(Part {
            faces: start..start + count,
            ..same[0]
        });
    }
    let faces = runs.into_iter().flat_map(|run| run.faces);
    let order = (!stays).then(|| faces.map(|face| face as u32).collect());
    Arrangement { parts, order }
}

/// The faces between one change of material and the next, in the file's order.
fn material_runs(changes: &[MaterialChange], face_count: usize) -> Vec<Part> {
    let mut runs = Vec::new();
    let mut start = 0;
    let mut material = None;
    let end = MaterialChange {
        first_face: face_count,
        material: None,
    };
    for change in changes.iter().chain([&end]) {
        if change.first_face > start {
            runs.push(Part {
                faces: start..change.first_face,
                material,
                has_twins: false,
            });
        }
        start = change.first_face;
        material = change.material;
    }
    runs
}

/// The runs without the lost faces, and cut wherever twins begin or end.
fn split_runs(runs: &[Part], twins: &[usize], lost: &[usize]) -> Vec<Part> {
    let mut twins = twins.iter().peekable();
    let mut lost = lost.iter().peekable();
    let mut split: Vec<Part> = Vec::new();
    for run in runs {
        for face in run.faces.clone() {
            let has_twins = twins.next_if_eq(&&face).is_some();
            if lost.next_if_eq(&&face).is_some() {
                continue;
            }
            match split.last_mut() {
                Some(last)
                    if last.faces.end == face
                        && last.material == run.material
                        && last.has_twins == has_twins =>
                {
                    last.faces.end += 1;
                }
                _ => split.push(Part {
                    faces: face..face + 1,
                    material: run.material,
                    has_twins,
                }),
            }
        }
    }
    split
}
