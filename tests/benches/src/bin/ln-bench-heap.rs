//! The memory sections. They are a program apart so that counting allocations slows no timed run.

use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn main() -> anyhow::Result<()> {
    ln_bench::run_counted(&HEAP)
}
