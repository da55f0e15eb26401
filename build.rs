fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        // wasm-bindgen reads this section, which a development build would strip.
        println!("cargo::rustc-link-arg=--keep-section=target_features");
        if std::env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
            // Without optimisation, the larger views overflow the default stack of 1 MB.
            println!("cargo::rustc-link-arg-bins=-zstack-size=8388608");
        }
        if cfg!(feature = "split") {
            // The splitting tool follows the linker's relocations to find what each module needs.
            println!("cargo::rustc-link-arg-bins=--emit-relocs");
        }
    }
}
