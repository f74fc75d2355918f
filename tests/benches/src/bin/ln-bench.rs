//! The benchmark, on the plain system allocator.

fn main() -> anyhow::Result<()> {
    ln_bench::run()
}
