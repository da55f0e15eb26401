#[cfg(target_arch = "wasm32")]
fn main() {
    turbokeys::app::mount();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> Result<(), &'static str> {
    Err("Turbokeys runs in a browser. Start it with scripts/run.")
}
