//! Work on words of bits, with the processor's own instructions where it has them.

/// Work that counts bits and deposits them. Its `run` should be inlined, so that it is compiled for each processor.
pub(crate) trait BitWork {
    /// `deposit(bits, mask)` spreads the lowest of `bits` over the places of the ones of `mask`.
    fn run(self, deposit: impl Fn(u64, u64) -> u64);
}

/// Which code does the work. Both give the same bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Instructions {
    /// The fastest that this processor has.
    Native,
    #[cfg_attr(not(test), expect(dead_code, reason = "only tests ask for it, to compare the two"))]
    Plain,
}

impl Instructions {
    #[allow(unsafe_code)]
    pub fn run(self, work: impl BitWork) {
        #[cfg(target_arch = "x86_64")]
        if self == Self::Native && has_bmi2_and_avx2() {
            // SAFETY: the processor has the features that the function is compiled for.
            return unsafe { with_bmi2_and_avx2(work) };
        }
        work.run(deposit_plainly);
    }
}

#[cfg(target_arch = "x86_64")]
fn has_bmi2_and_avx2() -> bool {
    use std::arch::is_x86_feature_detected as has;
    has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt")
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_bmi2_and_avx2(work: impl BitWork) {
    work.run(|bits, mask| std::arch::x86_64::_pdep_u64(bits, mask));
}

fn deposit_plainly(mut bits: u64, mut mask: u64) -> u64 {
    let mut deposited = 0;
    while mask != 0 {
        let lowest = mask & mask.wrapping_neg();
        deposited |= lowest * (bits & 1);
        mask ^= lowest;
        bits >>= 1;
    }
    deposited
}
