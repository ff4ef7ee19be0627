//! Writing a file whole or not at all.

use std::io::Write;
use std::path::Path;
use std::sync::{PoisonError, RwLock};

use crate::error::{Error, Result};

/// Held shared while a temporary file exists, so that an interrupt can wait for it to go.
static WRITING: RwLock<()> = RwLock::new(());

/// Writes beside `path` and renames, so that a failure leaves the old file as it was.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|error| Error::from(error).at("cannot write").in_file(path))
}

fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let old = std::fs::metadata(path).ok();
    // Renaming over a device such as /dev/null would replace the device.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, bytes);
    }
    // Through a symbolic link, it is the target that is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = super::folder_of(&path);
    std::fs::create_dir_all(folder)?;
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let mut file = tempfile::Builder::new()
        .prefix(".shadelab-")
        .make_in(folder, |name| std::fs::File::create_new(name))?;
    file.write_all(bytes)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}

/// Ends the process once no file is half written.
pub fn exit_between_writes(status: i32) -> ! {
    let _alone = WRITING.write();
    std::process::exit(status)
}
