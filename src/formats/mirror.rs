//! Lists in which every link comes in both directions, as in a symmetric matrix.

use super::options::ReadOptions;
use crate::graph::{are_equal_weights, retain_links};

/// Whether each link has one in the opposite direction, with the same weight if `weights` are given.
pub(super) fn is_symmetric(links: &[[u32; 2]], weights: Option<&[f64]>) -> bool {
    let rising = |link: &[u32; 2]| link[0] < link[1];
    let falling = |link: &[u32; 2]| link[0] > link[1];
    if links.iter().filter(|link| rising(link)).count() != links.iter().filter(|link| falling(link)).count() {
        return false;
    }
    let half = |is_in_half: &dyn Fn(&[u32; 2]) -> bool| {
        let mut half = Vec::new();
        for (at, &[a, b]) in links.iter().enumerate().filter(|(_, link)| is_in_half(link)) {
            half.push((u64::from(a.min(b)) << 32 | u64::from(a.max(b)), weights.map_or(1.0, |weights| weights[at])));
        }
        half.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        half
    };
    let mirror_images = half(&rising).into_iter().zip(half(&falling));
    mirror_images
        .into_iter()
        .all(|((pair, weight), (other_pair, other))| pair == other_pair && are_equal_weights(weight, other))
}

/// Whether the list is symmetric. It then keeps each link once, unless directions are asked for.
pub(super) fn fold_mirror_images(
    links: &mut Vec<[u32; 2]>,
    weights: Option<&mut Vec<f64>>,
    options: &ReadOptions,
) -> bool {
    let compared = weights.as_deref().filter(|_| options.needs_link_weights());
    let is_symmetric = is_symmetric(links, compared.map(Vec::as_slice));
    if is_symmetric && !options.directed {
        match weights {
            Some(weights) => _ = retain_links(links, weights, |[a, b], _| a <= b),
            None => links.retain(|[a, b]| a <= b),
        }
    }
    is_symmetric
}
