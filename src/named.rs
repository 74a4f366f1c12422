//! Enums whose variants users choose by name.

/// The variants of such an enum, for the command line's help.
pub(crate) trait Named: Copy + std::str::FromStr<Err = crate::error::Error> + Send + Sync + 'static {
    /// Each variant's name and one line about it.
    const CHOICES: &[(&str, &str)];
}

/// Defines a public enum that prints as its variants' names, and parses from them in any letter case.
macro_rules! named_enum {
    ($(#[$meta:meta])* $kind:ident, $plural:literal { $(#[doc = $help:literal] $(#[$mark:ident])? $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $kind { $(#[doc = $help] $(#[$mark])? $variant),* }

        impl $kind {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }
        }

        impl $crate::named::Named for $kind {
            const CHOICES: &[(&str, &str)] = &[$(($name, $help)),*];
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str(self.name())
            }
        }

        impl std::str::FromStr for $kind {
            type Err = $crate::error::Error;

            fn from_str(name: &str) -> std::result::Result<Self, $crate::error::Error> {
                let known = Self::ALL.iter().copied().find(|known| known.name().eq_ignore_ascii_case(name));
                known.ok_or_else(|| $crate::error::Error::Invalid(format!("the {} are {}", $plural, [$($name),*].join(", "))))
            }
        }
    };
}
pub(crate) use named_enum;
