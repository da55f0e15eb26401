#[cfg(target_arch = "wasm32")]
fn main() {
    turbokeys::mount();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> Result<(), &'static str> {
    Err("Turbokeys runs in a browser. Start it with scripts/run.")
}

/// Wipes what is freed, so that no copy of a dropped secret stays in the module's memory.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: zeroizing_alloc::ZeroAlloc<std::alloc::System> =
    zeroizing_alloc::ZeroAlloc(std::alloc::System);
