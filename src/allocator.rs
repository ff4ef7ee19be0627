//! The command's allocator on Linux: the system's, asking for huge pages under large blocks.
//! Touching a large mesh's arrays 4 KiB at a time would take a third of its loading time.

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;

/// The system's allocator, with a word to the kernel about each large block.
struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// A software driver frees tens of megabytes after each pass and wants them again for the next.
/// By default glibc hands them back to the kernel in between, and no thread gets what another freed.
#[cfg(target_env = "gnu")]
pub fn keep_freed_memory() {
    // SAFETY: these only tune the allocator.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, 128 << 20);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TOP_PAD, 4 << 20);
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
}

/// Asks for huge pages under a block that can fill one, and hands the block on.
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= HUGE_PAGE && !block.is_null() {
        // The whole block, from the start of its page: advising only a part would split the mapping,
        // and the kernel could no longer grow it in place.
        let lead = block.addr() % 4096;
        // SAFETY: this advice changes no byte and no access right, and a refusal is harmless.
        unsafe {
            libc::madvise(
                block.wrapping_sub(lead).cast(),
                size + lead,
                libc::MADV_HUGEPAGE,
            )
        };
    }
    block
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
