//! The cells of a line of bytes, for the inner loops of the short cuts.

use crate::calendar::Timestamp;

/// Cuts cells at a delimiter. It gives `None` for anything but the plainest form.
#[derive(Clone, Copy)]
pub struct Cutter(pub u8);

impl Cutter {
    #[inline]
    pub fn ends_cell(self, byte: u8) -> bool {
        byte == self.0 || byte == b'\n' || byte == b'\r'
    }

    /// The text of the cell at `at`, which moves to its end. A quote may only enclose a whole cell.
    pub fn cell<'b>(self, bytes: &'b [u8], at: &mut usize) -> Option<&'b str> {
        let rest = bytes.get(*at..)?;
        let (text, length) = if let [b'"', inside @ ..] = rest {
            let length = inside
                .iter()
                .position(|&byte| matches!(byte, b'"' | b'\n' | b'\r'))
                .filter(|&end| inside[end] == b'"')?;
            (&inside[..length], length + 2)
        } else {
            let length = rest.iter().position(|&byte| self.ends_cell(byte) || byte == b'"')?;
            (&rest[..length], length)
        };
        *at += length;
        str::from_utf8(text).ok()
    }

    /// The cell at `at` where it is a plain number. Only then does `at` move.
    #[inline(always)]
    pub fn number(self, bytes: &[u8], at: &mut usize, mark: u8) -> Option<f64> {
        let rest = bytes.get(*at..)?;
        // A comma that separates cells is a decimal mark only inside quotes.
        let (value, length) = plain_number(rest, Some(mark).filter(|&mark| mark != self.0)?)?;
        self.ends_cell(rest[length]).then(|| {
            *at += length;
            value
        })
    }
}

/// Reads `-123.45`, and gives its length. Some byte must follow it.
#[inline(always)]
fn plain_number(bytes: &[u8], mark: u8) -> Option<(f64, usize)> {
    const POWERS: [f64; 16] =
        [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let is_negative = *bytes.first()? == b'-';
    let (mut at, mut mantissa) = (usize::from(is_negative), 0_u64);
    let mut take_digits = |at: &mut usize| {
        let start = *at;
        while let digit @ 0..=9 = bytes.get(*at)?.wrapping_sub(b'0') {
            mantissa = mantissa.wrapping_mul(10).wrapping_add(digit.into());
            *at += 1;
        }
        Some(*at - start).filter(|&count| count > 0)
    };
    let (whole, mut decimals) = (take_digits(&mut at)?, 0);
    if bytes[at] == mark {
        at += 1;
        decimals = take_digits(&mut at)?;
    }
    if whole + decimals >= POWERS.len() {
        return fast_float2::parse(&bytes[..at]).ok().map(|value| (value, at));
    }
    // Both are exact, so their quotient is rounded correctly.
    let size = mantissa as i64 as f64 / POWERS[decimals];
    Some((if is_negative { -size } else { size }, at))
}

/// The last cell that a column of dates or times read in full. The next mostly differs only in its
/// minutes and seconds, whatever the layout around them, and then only those are read.
#[derive(Default)]
pub struct LastMoment<'b> {
    /// The cell's bytes before and after `MM[:SS[.FFF]]`.
    before: &'b [u8],
    after: &'b [u8],
    clock_length: usize,
    /// The value without its minutes and seconds.
    base: Option<i64>,
}

impl<'b> LastMoment<'b> {
    #[inline(always)]
    pub fn read(
        &mut self,
        cutter: Cutter,
        bytes: &'b [u8],
        at: &mut usize,
        parse: impl FnOnce(&str) -> Option<i64>,
    ) -> Option<i64> {
        let start = *at;
        let length = self.before.len() + self.clock_length + self.after.len();
        if let (Some(base), Some([cell @ .., next])) = (self.base, bytes.get(start..=start + length))
            && cutter.ends_cell(*next)
            && cell.starts_with(self.before)
            && (self.after.is_empty() || cell.ends_with(self.after))
            && let Some(micros) = within_hour(&cell[self.before.len()..][..self.clock_length])
        {
            *at += length;
            return Some(base + micros);
        }
        let value = parse(cutter.cell(bytes, at)?)?;
        self.remember(&bytes[start..*at], value);
        Some(value)
    }

    fn remember(&mut self, cell: &'b [u8], value: i64) {
        let (before, rest) =
            cell.split_at(cell.iter().position(|&byte| byte == b':').map_or(cell.len(), |colon| colon + 1));
        let (clock, after) =
            rest.split_at(rest.iter().take_while(|byte| matches!(byte, b'0'..=b':' | b'.')).count());
        let base = within_hour(clock).map(|micros| value - micros);
        let is_sound =
            |base: &i64| clock.is_empty() || (base % Timestamp::HOUR == 0 && !before.ends_with(b"24:"));
        *self = Self { before, after, clock_length: clock.len(), base: base.filter(is_sound) };
    }
}

/// The microseconds in `MM[:SS[.FFF]]`, or 0 for no bytes.
#[inline(always)]
fn within_hour(clock: &[u8]) -> Option<i64> {
    let sixtieths = |tens: u8, units: u8| {
        let (tens, units) = (tens.wrapping_sub(b'0'), units.wrapping_sub(b'0'));
        (tens < 6 && units < 10).then(|| i64::from(tens * 10 + units) * Timestamp::SECOND)
    };
    match *clock {
        [] => Some(0),
        [a, b] => Some(sixtieths(a, b)? * 60),
        [a, b, b':', c, d] => Some(sixtieths(a, b)? * 60 + sixtieths(c, d)?),
        [a, b, b':', c, d, b'.', ref fraction @ ..] if fraction.iter().all(u8::is_ascii_digit) => {
            let micros = (0..6)
                .fold(0, |sum, at| sum * 10 + fraction.get(at).map_or(0, |digit| i64::from(digit - b'0')));
            Some(sixtieths(a, b)? * 60 + sixtieths(c, d)? + micros)
        }
        _ => None,
    }
}
