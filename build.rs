fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The splitting tool follows the linker's relocations to find what each module needs.
    if cfg!(feature = "split")
        && std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32")
    {
        println!("cargo::rustc-link-arg-bins=--emit-relocs");
    }
}
