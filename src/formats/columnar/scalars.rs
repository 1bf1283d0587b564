//! Numbers in the forms that Parquet and Arrow share, as doubles.

/// The double nearest to `digits` over ten to the `scale`.
pub fn scaled(digits: i128, scale: i32) -> f64 {
    match scale {
        0 => digits as f64,
        1..=15 if digits.unsigned_abs() < 1 << 53 => digits as f64 / 10_i64.pow(scale as u32) as f64,
        _ => format!("{digits}e{}", -i64::from(scale)).parse().unwrap_or(f64::NAN),
    }
}

/// From two's complement, with the highest byte first.
pub fn big_decimal(bytes: impl Iterator<Item = u8> + Clone, scale: i32) -> f64 {
    let sign = if bytes.clone().next().is_some_and(|first| first >= 0x80) { -1_i8 } else { 0 };
    match bytes.clone().try_fold(i128::from(sign), |sum, byte| sum.checked_mul(256)?.checked_add(byte.into()))
    {
        Some(digits) => scaled(digits, scale),
        None => bytes.fold(f64::from(sign), |sum, byte| sum * 256.0 + f64::from(byte)) / 10_f64.powi(scale),
    }
}

pub fn half_float(bits: u16) -> f64 {
    half::f16::from_bits(bits).to_f64()
}
