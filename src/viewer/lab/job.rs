//! Work that should not hold the window up.

use std::sync::Arc;
use std::time::Duration;

/// Tells the front end, from any thread, that a job is ready to be finished.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// It runs on a thread of its own.
#[cfg(not(target_family = "wasm"))]
pub struct Job<T>(std::sync::mpsc::Receiver<T>);

#[cfg(not(target_family = "wasm"))]
impl<T: Send + 'static> Job<T> {
    pub fn start(wake: Waker, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            // Nobody listens if the job has been dropped since.
            let _ = sender.send(work());
            wake();
        });
        Self(receiver)
    }

    /// The result, once, if it comes within `timeout`.
    pub fn finish(&mut self, timeout: Duration) -> Option<T> {
        self.0.recv_timeout(timeout).ok()
    }
}

/// A page has one thread, so the work is put off until someone is willing to wait for it.
#[cfg(target_family = "wasm")]
pub struct Job<T>(Option<Box<dyn FnOnce() -> T>>);

#[cfg(target_family = "wasm")]
impl<T> Job<T> {
    pub fn start(wake: Waker, work: impl FnOnce() -> T + 'static) -> Self {
        wake();
        Self(Some(Box::new(work)))
    }

    pub fn finish(&mut self, timeout: Duration) -> Option<T> {
        self.0.take_if(|_| !timeout.is_zero()).map(|work| work())
    }
}
