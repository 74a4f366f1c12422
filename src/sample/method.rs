//! The choice between the fastest sampler and the paper's.

use crate::named::named_enum;

named_enum! {
    /// How to sample. Both methods give the same ensemble.
    #[derive(Default)]
    Method, "methods" {
        /// The fastest correct sampler.
        #[default]
        Auto = "auto",
        /// The paper's move alone.
        Metropolis = "metropolis",
    }
}
