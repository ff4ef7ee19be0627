//! 3MF. The input is the model's XML, which is zipped here, since a checksum would stop most inputs.

#![no_main]

use std::io::{Cursor, Write};

use shadelab_fuzz::open_and_draw;
use zip::write::SimpleFileOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    archive.start_file("3D/3dmodel.model", stored).unwrap();
    archive.write_all(bytes).unwrap();
    open_and_draw(&[("a.3mf", &archive.finish().unwrap().into_inner())]);
});
