//! `shadelab._native`: the library's calls, with bytes and JSON in and out. The package around it
//! makes them feel like Python, and `_native.pyi` has their signatures.

mod diagnoser;
mod numbers;
mod pictures;
mod scene;
mod work;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::diagnoser::Diagnoser;
    #[pymodule_export]
    use crate::numbers::Numbers;
    #[pymodule_export]
    use crate::pictures::{Picture, compare_files};
    #[pymodule_export]
    use crate::scene::Scene;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `shadelab` command on this thread, as a window needs.
    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| shadelab::run_command_line_with(words))
    }
}
