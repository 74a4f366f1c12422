//! The sums Σ_m C_m … in the equations of `mean_field.rs`, with y = x_n x_m and q = y/(1 + y).
//!
//! Where y is small, the terms are expanded in powers of it, and Σ_m C_m y^k = x_n^k Σ_m C_m x_m^k takes moments that
//! all n share. That is faster than a sum over pairs of bins, and keeps the digits of differences of order y².

/// The series stands for the terms below this y.
const SMALL_Y: f64 = 0.25;
/// The powers in the series. The first one left out is below 10⁻¹⁰ of the first.
const POWERS: usize = 18;
/// A class with fewer nodes adds nothing to any sum.
const NO_NODES: f64 = 1e-12;

/// The nodes of one bin of degrees.
#[derive(Clone, Copy)]
pub(super) struct Class {
    pub x: f64,
    /// C_m.
    pub nodes: f64,
}

/// Sums over all partners of one node.
#[derive(Default)]
pub(super) struct PairSums {
    /// Σ q: its mean degree.
    pub q: f64,
    /// Σ (y − q): the ends that it loses because no link may repeat.
    pub y_less_q: f64,
    /// Σ q².
    pub q_squared: f64,
    /// Σ [ln(1 + y) − q].
    pub entropy: f64,
}

/// All the nodes, as partners of one more.
pub(super) struct Partners {
    /// By rising x.
    classes: Vec<Class>,
    /// `moments[i][k − 1]` is Σ C_m x_m^k over the first i classes.
    moments: Vec<[f64; POWERS]>,
}

impl Partners {
    pub fn new(classes: impl Iterator<Item = Class>) -> Self {
        let mut classes: Vec<Class> = classes.filter(|class| class.nodes > NO_NODES).collect();
        classes.sort_by(|a, b| a.x.total_cmp(&b.x));
        let mut so_far = [0.0; POWERS];
        let mut moments = vec![so_far];
        for class in &classes {
            let mut term = class.nodes;
            for moment in &mut so_far {
                term *= class.x;
                *moment += term;
            }
            moments.push(so_far);
        }
        Self { classes, moments }
    }

    /// For a node of fugacity `x`.
    pub fn sums(&self, x: f64) -> PairSums {
        let small = self.classes.partition_point(|class| x * class.x < SMALL_Y);
        let moments = &self.moments[small];
        let mut sums = PairSums::default();

        // From k = 2 on: y − q = Σ (−y)^k,  ln(1 + y) − q = Σ (1 − 1/k)(−y)^k,  q² = Σ (k − 1)(−y)^k.
        let mut power = -x;
        for (k, moment) in (2u8..).map(f64::from).zip(&moments[1..]) {
            power *= -x;
            let term = power * moment;
            sums.y_less_q += term;
            sums.entropy += term * (1.0 - 1.0 / k);
            sums.q_squared += term * (k - 1.0);
        }
        sums.q = x * moments[0] - sums.y_less_q;

        for class in &self.classes[small..] {
            let y = x * class.x;
            let q = y / (1.0 + y);
            sums.q += class.nodes * q;
            sums.y_less_q += class.nodes * (y - q);
            sums.entropy += class.nodes * ((1.0 + y).ln() - q);
            sums.q_squared += class.nodes * q * q;
        }
        sums
    }
}
