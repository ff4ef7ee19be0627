//! Many inputs: finding them in folders, naming their outputs, and taking a share of them.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::files;

/// The extensions of the inputs that are taken from a folder.
pub const INPUTS: [&str; 6] = ["obj", "stl", "ply", "gltf", "glb", "toml"];

pub struct Job {
    pub input: PathBuf,
    /// A relative path with no extension, unlike any other job's even on a disk that ignores case.
    pub name: PathBuf,
}

/// The `K`th of `N` shares, counted from 1.
#[derive(Debug, Clone, Copy)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        let shard = numbers.map(|(number, count)| Self { number, count });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected K/N with K from 1 to N, such as 2/4")
    }
}

/// The inputs, with each folder replaced by the files under it that have one of `extensions`.
/// Names are settled before the shard is taken, so that shards can write into one folder.
pub fn jobs(inputs: &[PathBuf], extensions: &[&str], shard: Option<Shard>) -> Result<Vec<Job>> {
    let mut found: Vec<Job> = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            let name = files::name(input).replace(':', "-");
            found.push(Job {
                input: input.clone(),
                name: name.into(),
            });
            continue;
        }
        let before = found.len();
        search(input, Path::new(""), extensions, &mut found)?;
        if found.len() == before {
            return Err(Error::new(format!(
                "the folder has no .{} file",
                extensions.join(", .")
            ))
            .in_file(input));
        }
    }
    let folded = |name: &Path| name.to_string_lossy().to_lowercase();
    let mut sharing: HashMap<String, usize> = HashMap::new();
    found.iter().for_each(|job| {
        *sharing
            .entry(folded(&job.name.with_extension("")))
            .or_default() += 1
    });
    let mut taken = HashSet::new();
    for job in &mut found {
        let stem = job.name.with_extension("");
        let wanted = if sharing[&folded(&stem)] == 1 {
            stem
        } else {
            job.name.clone()
        };
        let mut candidates = std::iter::once(wanted.clone())
            .chain((2..).map(|number| with_suffix(&wanted, &format!("-{number}"))));
        job.name = candidates
            .find(|name| taken.insert(folded(name)))
            .unwrap_or_default();
    }
    let Shard { number, count } = shard.unwrap_or(Shard {
        number: 1,
        count: 1,
    });
    Ok(found.into_iter().skip(number - 1).step_by(count).collect())
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut text = path.as_os_str().to_owned();
    text.push(suffix);
    text.into()
}

/// Leaves out hidden entries and Cargo's manifests, and does not follow links to folders.
fn search(root: &Path, within: &Path, extensions: &[&str], found: &mut Vec<Job>) -> Result<()> {
    let folder = root.join(within);
    let entries = std::fs::read_dir(&folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| Error::from(error).in_file(&folder))?;
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries
        .iter()
        .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
    {
        let name = within.join(entry.file_name());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            search(root, &name, extensions, found)?;
        } else if extensions.contains(&files::extension(&name).as_str())
            && entry.file_name() != "Cargo.toml"
        {
            found.push(Job {
                input: root.join(&name),
                name,
            });
        }
    }
    Ok(())
}
