//! Where the nodes are: their coordinates, or the distance between each two.

use super::link_weights::are_equal_weights;

/// A table of distances takes N² numbers. Positions have no such limit.
pub(crate) const MOST_NODES_WITH_DISTANCES: usize = 10_000;
/// No square of a coordinate overflows below this.
const LARGEST: f64 = 1e100;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Places {
    /// By node. In a plane, the third coordinate is 0.
    Positions(Vec<[f64; 3]>),
    /// By node, its distances from the nodes before it.
    Distances(Vec<Vec<f64>>),
}

impl Places {
    /// Two or three coordinates for each node. A refusal is a clause.
    pub fn of_positions(positions: &[impl AsRef<[f64]>], name_of: impl Fn(usize) -> String) -> Result<Self, String> {
        let mut points = Vec::with_capacity(positions.len());
        for (node, position) in positions.iter().map(AsRef::as_ref).enumerate() {
            if !(2..=3).contains(&position.len()) || position.len() != positions[0].as_ref().len() {
                return Err(format!(
                    "all nodes need two coordinates, or all three, and {} has {}",
                    name_of(node),
                    position.len()
                ));
            } else if position.iter().any(|x| x.is_nan() || x.abs() > LARGEST) {
                return Err(format!("a coordinate of {} is missing, or beyond ±{LARGEST:e}", name_of(node)));
            }
            points.push([position[0], position[1], position.get(2).copied().unwrap_or(0.0)]);
        }
        Ok(Self::Positions(points))
    }

    /// From a square matrix, whose diagonal is not looked at. A refusal is a clause.
    pub fn of_distances(
        nodes: usize,
        entry: impl Fn(usize, usize) -> f64,
        name_of: impl Fn(usize) -> String,
    ) -> Result<Self, String> {
        if nodes > MOST_NODES_WITH_DISTANCES {
            return Err(format!(
                "distances may be given for at most {MOST_NODES_WITH_DISTANCES} nodes; give positions instead"
            ));
        }
        // Two nodes may share a place, and are then equally far from any third. Any other 0 stands for a missing value.
        let share_a_place = |a, b| (0..nodes).all(|c| c == a || c == b || are_equal_weights(entry(a, c), entry(b, c)));
        let mut rows = Vec::with_capacity(nodes);
        for a in 0..nodes {
            let mut row = Vec::with_capacity(a);
            for b in 0..a {
                let (there, back) = (entry(b, a), entry(a, b));
                let fault = if there.is_nan() || back.is_nan() || there.max(back) > LARGEST {
                    "is missing or infinite".to_owned()
                } else if there.min(back) < 0.0 {
                    format!("is negative, {}", there.min(back))
                } else if !are_equal_weights(there, back) {
                    format!("is {there} one way and {back} the other, but the matrix must be symmetric")
                } else if there == 0.0 && !share_a_place(a, b) {
                    "is missing, or 0 though the two are not in one place; every pair needs one, linked or not"
                        .to_owned()
                } else {
                    row.push(there);
                    continue;
                };
                return Err(format!("the distance between {} and {} {fault}", name_of(b), name_of(a)));
            }
            rows.push(row);
        }
        if nodes > 1 && rows.iter().flatten().all(|&distance| distance == 0.0) {
            return Err("all the distances are 0".into());
        }
        Ok(Self::Distances(rows))
    }

    #[inline]
    pub fn distance(&self, [a, b]: [u32; 2]) -> f64 {
        match self {
            Self::Positions(points) => {
                let ([x, y, z], [u, v, w]) = (points[a as usize], points[b as usize]);
                ((x - u).powi(2) + (y - v).powi(2) + (z - w).powi(2)).sqrt()
            }
            Self::Distances(rows) => rows[a.max(b) as usize].get(a.min(b) as usize).copied().unwrap_or(0.0),
        }
    }

    pub fn nodes(&self) -> u32 {
        match self {
            Self::Positions(points) => points.len() as u32,
            Self::Distances(rows) => rows.len() as u32,
        }
    }

    /// The numbers that belong to one node.
    pub fn of_node(&self, node: u32) -> &[f64] {
        match self {
            Self::Positions(points) => &points[node as usize],
            Self::Distances(rows) => &rows[node as usize],
        }
    }

    pub fn mean_length(&self, links: &[[u32; 2]]) -> f64 {
        links.iter().map(|&link| self.distance(link)).sum::<f64>() / links.len() as f64
    }

    /// About the largest distance: that from the node furthest from the first.
    pub fn span(&self) -> f64 {
        let furthest_from =
            |a| (0..self.nodes()).max_by(|&b, &c| self.distance([a, b]).total_cmp(&self.distance([a, c])));
        furthest_from(0).and_then(|a| Some(self.distance([a, furthest_from(a)?]))).unwrap_or(0.0)
    }
}
