//! Statistics of a window of pairs.

use super::folds::{Fold, add, level};

/// Declares a statistic of the sums of squares and products about a window's means.
macro_rules! of_pairs {
    ($(#[$doc:meta])* $name:ident, $formula:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name([f64; 2]);

        impl Fold for $name {
            type Item = [f64; 2];
            type Total = [f64; 5];
            type Output = f64;
            const EMPTY: [f64; 5] = [0.0; 5];

            fn around(core: &[[f64; 2]]) -> Self {
                Self([0, 1].map(|side| level(core.iter().map(|pair| pair[side]))))
            }

            #[inline]
            fn total(self, [x, y]: [f64; 2]) -> [f64; 5] {
                let (x, y) = (x - self.0[0], y - self.0[1]);
                [x, y, x * x, y * y, x * y]
            }

            #[inline]
            fn join(earlier: [f64; 5], later: [f64; 5]) -> [f64; 5] {
                add(earlier, later)
            }

            #[inline]
            fn finish(self, [x, y, xx, yy, xy]: [f64; 5], count: f64, _: [f64; 2]) -> f64 {
                $formula(Sums { xx: xx - x * x / count, yy: yy - y * y / count, xy: xy - x * y / count, count })
            }
        }
    };
}

struct Sums {
    xx: f64,
    yy: f64,
    xy: f64,
    count: f64,
}

of_pairs! {
    /// Pearson's correlation; NaN where either side is flat.
    Correlation, |sums: Sums| (sums.xy / (sums.xx.sqrt() * sums.yy.sqrt())).clamp(-1.0, 1.0)
}

of_pairs! {
    /// The sample's covariance.
    Covariance, |sums: Sums| sums.xy / (sums.count - 1.0)
}

of_pairs! {
    /// The slope of the first on the second; NaN where the second is flat.
    Beta, |sums: Sums| if sums.yy > 0.0 { sums.xy / sums.yy } else { f64::NAN }
}
