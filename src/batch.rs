//! Many inputs on disk: finding them in folders, naming their outputs, and taking a share of them.

use std::collections::{HashMap, HashSet};
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, bail};
use crate::files::{self, compressed};
use crate::import;

/// One input of a batch.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// What to open.
    pub input: PathBuf,
    /// What to call its output: a relative path to append an extension to, unlike any other job's
    /// even on a disk that ignores case.
    pub name: PathBuf,
}

/// The `K`th of `N` shares of a batch: every `N`th input, starting with the `K`th. It parses from `K/N`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

const EXPECTED_SHARD: &str = "expected K/N with K from 1 to N, such as 2/4";

impl Shard {
    /// Share `number` of `count`, counted from 1.
    pub fn new(number: usize, count: usize) -> Result<Self> {
        if !(1..=count).contains(&number) {
            bail!("{EXPECTED_SHARD}");
        }
        Ok(Self { number, count })
    }

    fn take_from(self, jobs: Vec<Job>) -> Vec<Job> {
        let from_first = jobs.into_iter().skip(self.number - 1);
        from_first.step_by(self.count).collect()
    }
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (number, count) = text.split_once('/').unwrap_or_default();
        let whole = |word: &str| word.parse().map_err(|_| Error::new(EXPECTED_SHARD));
        Self::new(whole(number)?, whole(count)?)
    }
}

/// The inputs, with each folder replaced by the meshes and scene files under it, in order of name.
/// A folder that has none is an error.
pub fn find(inputs: &[impl AsRef<Path>], shard: Option<Shard>) -> Result<Vec<Job>> {
    let mut extensions = import::extensions();
    extensions.push("toml");
    find_by_extension(inputs, &extensions, shard)
}

/// [`find`], for the files that have one of `extensions`, which are in lower case.
pub(crate) fn find_by_extension(
    inputs: &[impl AsRef<Path>],
    extensions: &[&str],
    shard: Option<Shard>,
) -> Result<Vec<Job>> {
    let mut jobs = Vec::new();
    for input in inputs {
        jobs.extend(expand(input.as_ref(), extensions)?);
    }
    // Names are settled before the shard is taken, so that shards can write into one folder.
    drop_needless_extensions(&mut jobs);
    number_repeated_names(&mut jobs);
    Ok(match shard {
        Some(shard) => shard.take_from(jobs),
        None => jobs,
    })
}

/// `path` with more text at its end. Unlike `with_extension`, it takes nothing away.
pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut text = path.as_os_str().to_owned();
    text.push(suffix);
    text.into()
}

/// The jobs of one input, each named as its file is.
fn expand(input: &Path, extensions: &[&str]) -> Result<Vec<Job>> {
    if !input.is_dir() {
        let name = if files::is_standard_input(input) {
            "stdin".to_owned()
        } else {
            // `builtin:cube` would be no file name on Windows.
            files::name(input).replace(':', "-")
        };
        return Ok(vec![Job {
            input: input.to_owned(),
            name: name.into(),
        }]);
    }
    let jobs = search(input, Path::new(""), extensions)?;
    if jobs.is_empty() {
        let cause = format!("the folder has no .{} file", extensions.join(", ."));
        return Err(Error::new(cause).in_file(input));
    }
    Ok(jobs)
}

/// Leaves out hidden entries, pipes and Cargo's manifests, and does not follow links to folders.
fn search(root: &Path, within: &Path, extensions: &[&str]) -> Result<Vec<Job>> {
    let folder = root.join(within);
    let entries = sorted_entries(&folder).map_err(|error| error.in_file(&folder))?;
    let mut jobs = Vec::new();
    for entry in entries {
        let file_name = entry.file_name();
        if file_name.to_string_lossy().starts_with('.') {
            continue;
        }
        let name = within.join(&file_name);
        let has_extension =
            extensions.contains(&files::extension(&compressed::unpacked_name(&name)).as_str());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            jobs.extend(search(root, &name, extensions)?);
        } else if has_extension && file_name != "Cargo.toml" {
            let input = root.join(&name);
            // Reading a pipe that nobody asked for could wait for ever.
            if input.is_file() || !input.exists() {
                jobs.push(Job { input, name });
            }
        }
    }
    Ok(jobs)
}

fn sorted_entries(folder: &Path) -> Result<Vec<DirEntry>> {
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        entries.push(entry?);
    }
    entries.sort_by_key(DirEntry::file_name);
    Ok(entries)
}

/// A name as a disk that ignores case sees it.
fn case_folded(name: &Path) -> String {
    name.to_string_lossy().to_lowercase()
}

/// `a.obj` or `a.obj.gz` becomes `a`, unless there is also an `a.stl`.
fn drop_needless_extensions(jobs: &mut [Job]) {
    let mut uses: HashMap<String, usize> = HashMap::new();
    for job in jobs.iter() {
        let stem = compressed::unpacked_name(&job.name).with_extension("");
        *uses.entry(case_folded(&stem)).or_default() += 1;
    }
    for job in jobs {
        let stem = compressed::unpacked_name(&job.name).with_extension("");
        if uses[&case_folded(&stem)] == 1 {
            job.name = stem;
        }
    }
}

/// A second `a.obj` becomes `a.obj-2`.
fn number_repeated_names(jobs: &mut [Job]) {
    let mut taken = HashSet::new();
    for job in jobs {
        let wanted = job.name.clone();
        let mut number = 1;
        while !taken.insert(case_folded(&job.name)) {
            number += 1;
            job.name = with_suffix(&wanted, &format!("-{number}"));
        }
    }
}
