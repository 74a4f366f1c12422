//! How many samples may be asked for, and which numbers are advised.

pub(crate) const MOST_SAMPLES: usize = 1_000_000;

/// To 1, 2 or 5 times a power of ten, and no more than may be asked.
pub(super) fn round_up(samples: usize) -> usize {
    let round = (2..6).flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)));
    round.into_iter().find(|&round| round >= samples).unwrap_or(MOST_SAMPLES)
}
