//! A scene with all of its files as one string of bytes, to send to another process or machine.
//!
//! That is one line of JSON, a [`Header`], and then each file that it lists.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Scene;
use crate::error::{Error, Result, bail};
use crate::files::Files;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    version: u32,
    input: String,
    /// As a scene file.
    settings: String,
    /// Each one's path and length.
    files: Vec<(String, usize)>,
}

impl Scene {
    /// The scene and every file that it uses, which are read again for this.
    ///
    /// ```
    /// use shadelab::{Files, Scene};
    ///
    /// let packed = Scene::open("assets/pawn.obj")?.pack()?;
    /// let no_files = Files::in_memory::<&str, &str>([]);
    /// assert!(Scene::unpack(&packed, &no_files)?.warnings().is_empty());
    /// # Ok::<(), shadelab::Error>(())
    /// ```
    pub fn pack(&self) -> Result<Vec<u8>> {
        for (_, panel) in self.panels()? {
            panel.frame()?;
        }
        let mut header = Header {
            version: VERSION,
            input: self.input.to_string_lossy().into_owned(),
            settings: self.to_toml()?,
            files: Vec::new(),
        };
        let mut contents = Vec::new();
        let loaded = self.cache.loaded_files();
        for path in self.cache.sources() {
            // The others were only looked for.
            if loaded.contains(&path) || self.cache.files.is_file(&path) {
                let bytes = self.cache.files.read(&path)?;
                header
                    .files
                    .push((path.to_string_lossy().into_owned(), bytes.len()));
                contents.extend(bytes);
            }
        }
        let mut packed = serde_json::to_vec(&header).map_err(Error::new)?;
        packed.push(b'\n');
        packed.extend(contents);
        Ok(packed)
    }

    /// The scene that [`Self::pack`] was given. Files that later settings name are found among `files`.
    pub fn unpack(packed: &[u8], files: &Files) -> Result<Self> {
        let mut parts = packed.splitn(2, |&byte| byte == b'\n');
        let header: Header = serde_json::from_slice(parts.next().unwrap_or_default())
            .map_err(|error| Error::new(format!("this is not a packed scene: {error}")))?;
        if header.version > VERSION {
            bail!("this scene was packed by a later version of shadelab");
        }
        let mut rest = parts.next().unwrap_or_default();
        let mut own = Vec::new();
        for (path, length) in &header.files {
            let Some(bytes) = rest.split_off(..*length) else {
                return Err(Error::new("the packed scene ends early").in_file(path));
            };
            own.push((path, bytes));
        }
        let files = Files::in_memory(own).over(files);
        Self::parse(
            &files,
            &header.settings,
            Path::new(""),
            Path::new(&header.input),
        )?
        .loaded()
    }
}
