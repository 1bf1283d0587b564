//! The statistics that a window can slide.

/// A statistic that can be built from the totals of neighbouring stretches of rows.
pub trait Fold: Copy {
    type Item: Copy + Sync;
    type Total: Copy;
    type Output;
    /// The total of no rows.
    const EMPTY: Self::Total;
    /// The fold for any window, where `around` has no use for the core.
    const ANYWHERE: Option<Self> = None;

    /// The fold for windows that all hold `core`, which is never empty.
    fn around(core: &[Self::Item]) -> Self;
    fn total(self, item: Self::Item) -> Self::Total;
    /// The items themselves, where each is its own total.
    fn as_totals(_: &[Self::Item]) -> Option<&[Self::Total]> {
        None
    }
    fn join(earlier: Self::Total, later: Self::Total) -> Self::Total;
    /// The statistic of a window of `count` rows, for the row that holds `own`.
    fn finish(self, total: Self::Total, count: f64, own: Self::Item) -> Self::Output;
}

macro_rules! plain_fold {
    ($($(#[$doc:meta])* $name:ident, $empty:expr, $join:expr, $finish:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Fold for $name {
            type Item = f64;
            type Total = f64;
            type Output = f64;
            const EMPTY: f64 = $empty;
            const ANYWHERE: Option<Self> = Some(Self);

            #[inline]
            fn around(_: &[f64]) -> Self {
                Self
            }

            #[inline]
            fn total(self, x: f64) -> f64 {
                x
            }

            #[inline]
            fn as_totals(items: &[f64]) -> Option<&[f64]> {
                Some(items)
            }

            #[inline]
            fn join(earlier: f64, later: f64) -> f64 {
                $join(earlier, later)
            }

            #[inline]
            fn finish(self, total: f64, count: f64, own: f64) -> f64 {
                $finish(total, count, own)
            }
        }
    )*};
}

plain_fold! {
    Sum, 0.0, |a, b| a + b, as_it_is;
    Mean, 0.0, |a, b| a + b, mean;
    Product, 1.0, |a, b| a * b, as_it_is;
    /// For data with no NaN.
    Max, f64::NEG_INFINITY, |a, b| if a > b { a } else { b }, as_it_is;
    /// For data with no NaN.
    Min, f64::INFINITY, |a, b| if a < b { a } else { b }, as_it_is;
}

#[inline]
fn as_it_is(total: f64, _: f64, _: f64) -> f64 {
    total
}

/// A mean within rounding of the row's own value is that value. Otherwise flat prices would seem
/// to cross their average: three times 0.1 is more than 0.3.
#[inline]
fn mean(sum: f64, count: f64, own: f64) -> f64 {
    let (mean, rounding) = (sum / count, (count * f64::EPSILON / 2.0).min(1e-11));
    if (mean - own).abs() <= rounding * own.abs() { own } else { mean }
}

/// A value near the middle of `core`. Totals are taken of the distances from it, so that they are
/// small at any price level, and exactly 0 where prices are flat.
#[inline]
pub(super) fn level(mut core: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = core.len() as f64;
    let first = core.next().unwrap_or(0.0);
    let mean = if count == 1.0 { first } else { first + core.map(|x| x - first).sum::<f64>() / count };
    if mean.is_finite() { mean } else { 0.0 }
}

#[inline]
pub(super) fn add<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    std::array::from_fn(|k| a[k] + b[k])
}

/// What a variance is made from.
#[derive(Debug, Clone, Copy)]
pub struct Moments {
    pub count: f64,
    pub mean: f64,
    /// The sum of the squared distances from the mean.
    pub squares: f64,
}

#[derive(Clone, Copy)]
pub struct Spread(f64);

impl Fold for Spread {
    type Item = f64;
    type Total = [f64; 2];
    type Output = Moments;
    const EMPTY: [f64; 2] = [0.0; 2];

    #[inline]
    fn around(core: &[f64]) -> Self {
        Self(level(core.iter().copied()))
    }

    #[inline]
    fn total(self, x: f64) -> [f64; 2] {
        let distance = x - self.0;
        [distance, distance * distance]
    }

    #[inline]
    fn join(earlier: [f64; 2], later: [f64; 2]) -> [f64; 2] {
        add(earlier, later)
    }

    #[inline]
    fn finish(self, [sum, squares]: [f64; 2], count: f64, _: f64) -> Moments {
        let offset = sum / count;
        let squares = squares - sum * offset;
        Moments { count, mean: self.0 + offset, squares: if squares < 0.0 { 0.0 } else { squares } }
    }
}

/// `Spread` with NaN left out. No row of the core need be present, so each total measures from a
/// row of its own, and totals are joined by Chan's formula.
#[derive(Clone, Copy)]
pub struct SpreadOfPresent;

impl Fold for SpreadOfPresent {
    type Item = f64;
    /// A value, and the moments of the distances from it.
    type Total = (f64, Moments);
    type Output = Moments;
    const EMPTY: Self::Total = (f64::NAN, Moments { count: 0.0, mean: 0.0, squares: f64::NAN });

    fn around(_: &[f64]) -> Self {
        Self
    }

    #[inline]
    fn total(self, x: f64) -> Self::Total {
        let squares = if x.is_finite() { 0.0 } else { f64::NAN };
        (x, Moments { count: f64::from(!x.is_nan()), mean: 0.0, squares })
    }

    #[inline]
    fn join(earlier: Self::Total, later: Self::Total) -> Self::Total {
        let ((origin, a), (other_origin, b)) = (earlier, later);
        if a.count == 0.0 || b.count == 0.0 {
            return if a.count == 0.0 { later } else { earlier };
        }
        let count = a.count + b.count;
        let gap = (other_origin - origin) + (b.mean - a.mean);
        let shift = gap * b.count / count;
        (
            origin,
            Moments { count, mean: a.mean + shift, squares: a.squares + b.squares + gap * shift * a.count },
        )
    }

    fn finish(self, (origin, moments): Self::Total, _: f64, _: f64) -> Moments {
        Moments { mean: origin + moments.mean, ..moments }
    }
}

/// The mean with weights 1, 2, 3, …, the latest row weighing most.
#[derive(Clone, Copy)]
pub struct LinearMean(f64);

impl Fold for LinearMean {
    type Item = f64;
    /// The count, the sum and the weighted sum.
    type Total = [f64; 3];
    type Output = f64;
    const EMPTY: [f64; 3] = [0.0; 3];

    fn around(core: &[f64]) -> Self {
        Self(level(core.iter().copied()))
    }

    #[inline]
    fn total(self, x: f64) -> [f64; 3] {
        [1.0, x - self.0, x - self.0]
    }

    #[inline]
    fn join(earlier: [f64; 3], [count, sum, weighted]: [f64; 3]) -> [f64; 3] {
        add(earlier, [count, sum, weighted + earlier[0] * sum])
    }

    #[inline]
    fn finish(self, [.., weighted]: [f64; 3], count: f64, _: f64) -> f64 {
        self.0 + weighted / (count * (count + 1.0) / 2.0)
    }
}

/// How many rows ago the highest value was; of equal values, the latest.
#[derive(Clone, Copy)]
pub struct AgeOfMax;

#[derive(Clone, Copy)]
pub struct Peak {
    value: f64,
    age: usize,
    rows: usize,
}

impl Fold for AgeOfMax {
    type Item = f64;
    type Total = Peak;
    type Output = usize;
    const EMPTY: Peak = Peak { value: f64::NEG_INFINITY, age: 0, rows: 0 };

    fn around(_: &[f64]) -> Self {
        Self
    }

    #[inline]
    fn total(self, value: f64) -> Peak {
        Peak { value, age: 0, rows: 1 }
    }

    #[inline]
    fn join(earlier: Peak, later: Peak) -> Peak {
        let peak = if earlier.value > later.value {
            Peak { age: earlier.age + later.rows, ..earlier }
        } else {
            later
        };
        Peak { rows: earlier.rows + later.rows, ..peak }
    }

    #[inline]
    fn finish(self, peak: Peak, _: f64, _: f64) -> usize {
        peak.age
    }
}
