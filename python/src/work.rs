//! Runs the library's work without the GIL, so that Ctrl+C and `fork` both work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::channel;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use shadelab::Renderer;

pyo3::import_exception!(shadelab, Error);

/// How often Python gets to handle its signals.
const SIGNAL_PERIOD: Duration = Duration::from_millis(50);

/// What belongs to one process. A forked child has none of its parent's threads, so it makes its
/// own, and leaves the parent's untouched.
struct Process {
    id: u32,
    threads: rayon::ThreadPool,
    idle_renderers: Mutex<Vec<Renderer>>,
}

/// Locked only under the GIL, and so never while another thread forks.
static PROCESS: Mutex<Option<&'static Process>> = Mutex::new(None);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn this_process(_: Python<'_>) -> PyResult<&'static Process> {
    let mut known = lock(&PROCESS);
    if let Some(process) = known.filter(|process| process.id == std::process::id()) {
        return Ok(process);
    }
    // As much stack as a main thread has.
    let threads = rayon::ThreadPoolBuilder::new().stack_size(8 << 20).build();
    let process = Process {
        id: std::process::id(),
        threads: threads.map_err(internal)?,
        idle_renderers: Mutex::default(),
    };
    Ok(*known.insert(Box::leak(Box::new(process))))
}

/// After Ctrl+C the call ends at once, and the work runs out unheeded.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> shadelab::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = channel();
    this_process(py)?.threads.spawn(move || {
        let _ = sender.send(catch_unwind(AssertUnwindSafe(work)));
    });
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(SIGNAL_PERIOD)) {
            Ok(Ok(result)) => return result.map_err(raised),
            Ok(Err(_)) => {
                return Err(internal(
                    "a bug in shadelab; standard error has the details",
                ));
            }
            Err(_) => py.check_signals()?,
        }
    }
}

/// [`run`], with a renderer that is kept for later calls.
pub fn render<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&mut Renderer) -> shadelab::Result<T> + Send + 'static,
) -> PyResult<T> {
    let idle = &this_process(py)?.idle_renderers;
    run(py, move || {
        let mut renderer = lock(idle).pop().unwrap_or_default();
        let result = work(&mut renderer);
        lock(idle).push(renderer);
        result
    })
}

pub fn raised(error: shadelab::Error) -> PyErr {
    let [file, place] = [error.file(), error.place()].map(|part| part.map(String::from));
    Error::new_err((error.to_string(), file, place, error.cause().to_owned()))
}

pub fn internal(error: impl std::fmt::Display) -> PyErr {
    PyRuntimeError::new_err(error.to_string())
}

pub fn json(value: &impl serde::Serialize) -> PyResult<String> {
    serde_json::to_string(value).map_err(internal)
}
