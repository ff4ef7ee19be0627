//! The zip archive of a 3MF file.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use percent_encoding::percent_decode_str;
use zip::ZipArchive;

use super::tag::{self, Event};
use crate::error::{Error, Result, bail};
use crate::files::{compressed, text};
use crate::import::tally::counted;

/// An open archive.
pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// Each entry's number, by its name in [`plain`] form.
    entries: BTreeMap<String, usize>,
    /// The archive's length, and that of all that was taken from it, in bytes.
    packed: u64,
    unpacked: u64,
}

/// A part's name as it is compared: in lower case, unescaped, and with no slash in front.
fn plain(name: &str) -> String {
    let name = percent_decode_str(name)
        .decode_utf8_lossy()
        .replace('\\', "/");
    name.trim_start_matches('/').to_lowercase()
}

fn corrupt(error: impl std::fmt::Display) -> Error {
    Error::new(format!("truncated or corrupt zip archive: {error}"))
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(corrupt)?;
        let mut entries = BTreeMap::new();
        for (number, name) in archive.file_names_raw().enumerate() {
            entries.insert(plain(&text::from_narrow(name)), number);
        }
        Ok(Self {
            archive,
            entries,
            packed: bytes.len() as u64,
            unpacked: 0,
        })
    }

    /// The name of the part that has the build: as the package's relationships say, or the usual one.
    pub fn root_part(&mut self) -> Result<String> {
        const RELATIONSHIPS: &str = "_rels/.rels";
        const USUAL: &str = "3D/3dmodel.model";
        let mut root = self.has(USUAL).then(|| USUAL.to_owned());
        if self.has(RELATIONSHIPS) {
            let xml = self.read(RELATIONSHIPS)?;
            tag::for_each(RELATIONSHIPS, &xml, |event| {
                if let Event::Open(tag) = event
                    && tag
                        .text("Type")
                        .is_some_and(|kind| kind.ends_with("/3dmodel"))
                {
                    root = tag.text("Target");
                }
                Ok(())
            })?;
        }
        match root {
            Some(root) => Ok(root.trim_start_matches('/').to_owned()),
            None => bail!("this is a compressed archive, and no 3MF file; unpack it first"),
        }
    }

    fn has(&self, name: &str) -> bool {
        self.entries.contains_key(&plain(name))
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        self.unpack(name).map_err(|error| error.at(name))
    }

    fn unpack(&mut self, name: &str) -> Result<Vec<u8>> {
        let Some(&number) = self.entries.get(&plain(name)) else {
            bail!("the archive has no such part");
        };
        let entry = self.archive.by_index(number).map_err(corrupt)?;
        let stated = entry.size();
        self.unpacked = self.unpacked.saturating_add(stated);
        compressed::check_expansion(self.packed, self.unpacked)?;
        // One byte more reaches the entry's end, where its checksum is tested.
        let mut bytes = Vec::new();
        if entry
            .take(stated + 1)
            .read_to_end(&mut bytes)
            .map_err(corrupt)? as u64
            > stated
        {
            return Err(corrupt("the part is longer than stated"));
        }
        Ok(bytes)
    }

    /// Slicers keep volumes that only steer the print as meshes, and say so in files of their own.
    pub fn modifiers(&mut self) -> Result<Option<Error>> {
        // PrusaSlicer's, then Bambu Studio's and OrcaSlicer's.
        const SETTINGS: [(&str, [&str; 4]); 2] = [
            (
                "Metadata/Slic3r_PE_model.config",
                [
                    "NegativeVolume",
                    "ParameterModifier",
                    "SupportEnforcer",
                    "SupportBlocker",
                ],
            ),
            (
                "Metadata/model_settings.config",
                [
                    "negative_part",
                    "modifier_part",
                    "support_enforcer",
                    "support_blocker",
                ],
            ),
        ];
        for (name, kinds) in SETTINGS {
            if !self.has(name) {
                continue;
            }
            let settings = self.read(name)?;
            let count_of =
                |kind: &&str| memchr::memmem::find_iter(&settings, &format!("\"{kind}\"")).count();
            let count: usize = kinds.iter().map(count_of).sum();
            if count > 0 {
                let cause = counted(
                    count,
                    "drawing the slicer's # modifier or negative volume(s) as solid",
                );
                return Ok(Some(Error::new(cause).at(name)));
            }
        }
        Ok(None)
    }
}
