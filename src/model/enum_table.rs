//! An enum as a table, so that each variant is written once, beside its value.

/// Declares the enum, its `ALL` in the order given, and the method that gives a variant's value.
macro_rules! enum_table {
    (
        $(#[$enum_doc:meta])* pub enum $name:ident;
        $(#[$method_doc:meta])* pub fn $method:ident() -> $value_type:ty;
        $($(#[$variant_doc:meta])* $variant:ident => $value:expr,)*
    ) => {
        $(#[$enum_doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name { $($(#[$variant_doc])* $variant),* }

        impl $name {
            pub const ALL: [Self; [$(Self::$variant),*].len()] = [$(Self::$variant),*];

            $(#[$method_doc])*
            pub fn $method(self) -> $value_type {
                match self { $(Self::$variant => $value),* }
            }
        }

        // Not every table's user needs `ALL`.
        const _: &[$name] = &$name::ALL;
    };
}
