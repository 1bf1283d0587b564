//! Colours, dashes and markers, and MATLAB's names for them.

/// Red, green and blue, each from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour(pub [f64; 3]);

impl Colour {
    pub const BLACK: Self = Self([0.0; 3]);
    pub const WHITE: Self = Self([1.0; 3]);
    /// Text and axis lines.
    pub const INK: Self = Self([0.15; 3]);
    pub const GREY: Self = Self([0.45; 3]);
    pub const RISING: Self = Self([0.05, 0.6, 0.33]);
    pub const FALLING: Self = Self([0.84, 0.19, 0.19]);

    /// MATLAB's order, so that a script's prose about "the blue line" stays true.
    pub const ORDER: [Self; 7] = [
        Self([0.0, 0.447, 0.741]),
        Self([0.85, 0.325, 0.098]),
        Self([0.929, 0.694, 0.125]),
        Self([0.494, 0.184, 0.556]),
        Self([0.466, 0.674, 0.188]),
        Self([0.301, 0.745, 0.933]),
        Self([0.635, 0.078, 0.184]),
    ];

    const NAMED: [(&str, &str, [f64; 3]); 8] = [
        ("r", "red", [1.0, 0.0, 0.0]),
        ("g", "green", [0.0, 1.0, 0.0]),
        ("b", "blue", [0.0, 0.0, 1.0]),
        ("c", "cyan", [0.0, 1.0, 1.0]),
        ("m", "magenta", [1.0, 0.0, 1.0]),
        ("y", "yellow", [1.0, 1.0, 0.0]),
        ("k", "black", [0.0; 3]),
        ("w", "white", [1.0; 3]),
    ];

    /// A letter, a name, `#RGB` or `#RRGGBB`.
    pub fn from_name(text: &str) -> Option<Self> {
        if let Some(hex) = text.strip_prefix('#') {
            let digits: Vec<u32> = hex.chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
            let bytes = match digits[..] {
                [r, g, b] => [r * 17, g * 17, b * 17],
                [r, r2, g, g2, b, b2] => [r * 16 + r2, g * 16 + g2, b * 16 + b2],
                _ => return None,
            };
            return Some(Self(bytes.map(|byte| f64::from(byte) / 255.0)));
        }
        let is = |name: &str| name.eq_ignore_ascii_case(text);
        Self::NAMED.iter().find(|(letter, name, _)| is(letter) || is(name)).map(|named| Self(named.2))
    }

    pub fn bytes(self) -> [u8; 3] {
        self.0.map(|part| (part * 255.0).round() as u8)
    }

    /// As the eye sees it, from 0 to 1.
    pub fn brightness(self) -> f64 {
        0.3 * self.0[0] + 0.59 * self.0[1] + 0.11 * self.0[2]
    }

    #[must_use]
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self([0, 1, 2].map(|i| self.0[i] + (other.0[i] - self.0[i]) * share))
    }
}

/// The colour of a face or an edge.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Paint {
    /// Follows the plot's own colour.
    #[default]
    Auto,
    None,
    Solid(Colour),
}

impl Paint {
    pub fn or(self, auto: Colour) -> Option<Colour> {
        match self {
            Self::Auto => Some(auto),
            Self::None => None,
            Self::Solid(colour) => Some(colour),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
    Alternating,
    None,
}

impl Dash {
    /// A name comes before any name that it starts with.
    pub const NAMES: [(&str, Self); 5] = [
        ("--", Self::Dashed),
        ("-.", Self::Alternating),
        ("-", Self::Solid),
        (":", Self::Dotted),
        ("none", Self::None),
    ];

    /// Lengths drawn and skipped in turn, in line widths.
    pub fn pattern(self) -> &'static [f64] {
        match self {
            Self::Solid | Self::None => &[],
            Self::Dashed => &[4.0, 3.0],
            Self::Dotted => &[1.0, 2.0],
            Self::Alternating => &[5.0, 2.0, 1.0, 2.0],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    None,
    Point,
    Circle,
    Plus,
    Asterisk,
    Cross,
    Square,
    Diamond,
    Up,
    Down,
    Left,
    Right,
    Pentagram,
    Hexagram,
}

impl Marker {
    /// A name comes before any name that it starts with.
    pub const NAMES: [(&str, Self); 18] = [
        ("none", Self::None),
        ("square", Self::Square),
        ("diamond", Self::Diamond),
        ("pentagram", Self::Pentagram),
        ("hexagram", Self::Hexagram),
        (".", Self::Point),
        ("o", Self::Circle),
        ("+", Self::Plus),
        ("*", Self::Asterisk),
        ("x", Self::Cross),
        ("s", Self::Square),
        ("d", Self::Diamond),
        ("^", Self::Up),
        ("v", Self::Down),
        ("<", Self::Left),
        (">", Self::Right),
        ("p", Self::Pentagram),
        ("h", Self::Hexagram),
    ];

    /// Whether the marker has an inside that can be filled.
    pub fn is_closed(self) -> bool {
        !matches!(self, Self::None | Self::Point | Self::Plus | Self::Asterisk | Self::Cross)
    }
}

/// How a plot is painted. Widths and sizes are in points.
#[derive(Debug, Clone)]
pub struct Style {
    pub colour: Colour,
    pub dash: Dash,
    pub width: f64,
    pub marker: Marker,
    pub marker_size: f64,
    pub marker_face: Paint,
    pub marker_edge: Paint,
    pub face: Paint,
    pub edge: Paint,
    pub opacity: f64,
}

impl Style {
    pub fn new(colour: Colour) -> Self {
        Self {
            colour,
            dash: Dash::Solid,
            width: 1.0,
            marker: Marker::None,
            marker_size: 6.0,
            marker_face: Paint::None,
            marker_edge: Paint::Auto,
            face: Paint::Auto,
            edge: Paint::Auto,
            opacity: 1.0,
        }
    }
}

/// Text such as `'r--o'`: a colour, a dash and a marker, in any order and each at most once.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct LineSpec {
    pub colour: Option<Colour>,
    pub dash: Option<Dash>,
    pub marker: Option<Marker>,
}

impl LineSpec {
    pub fn of_colour(colour: Colour) -> Self {
        Self { colour: Some(colour), ..Self::default() }
    }

    pub fn parse(text: &str) -> Option<Self> {
        /// Takes one of `names` off the front of `rest`, unless `slot` is already filled.
        fn take<T: Copy>(rest: &mut &str, slot: &mut Option<T>, names: &[(&str, T)]) -> bool {
            let found = names.iter().find(|(name, _)| *name != "none" && rest.starts_with(name));
            let Some((name, meaning)) = found.filter(|_| slot.is_none()) else { return false };
            (*rest, *slot) = (&rest[name.len()..], Some(*meaning));
            true
        }
        let words = Colour::NAMED.map(|(_, name, rgb)| (name, Colour(rgb)));
        let letters = Colour::NAMED.map(|(letter, _, rgb)| (letter, Colour(rgb)));
        let (mut spec, mut rest) = (Self::default(), text.trim());
        while !rest.is_empty() {
            let is_known = take(&mut rest, &mut spec.colour, &words)
                || take(&mut rest, &mut spec.dash, &Dash::NAMES)
                || take(&mut rest, &mut spec.marker, &Marker::NAMES)
                || take(&mut rest, &mut spec.colour, &letters);
            rest = is_known.then(|| rest.trim_start())?;
        }
        Some(spec)
    }

    /// A marker with no dash means markers alone, unless the style has both already, as stems do.
    pub fn apply(self, style: &mut Style) {
        let is_alone = self.marker.is_some() && style.marker == Marker::None;
        style.dash = self.dash.unwrap_or(if is_alone { Dash::None } else { style.dash });
        style.colour = self.colour.unwrap_or(style.colour);
        style.marker = self.marker.unwrap_or(style.marker);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_spec_takes_its_parts_in_any_order() {
        let parts = |text| LineSpec::parse(text).map(|spec| (spec.colour, spec.dash, spec.marker));
        let red = Some(Colour([1.0, 0.0, 0.0]));
        assert_eq!(parts("o--r"), Some((red, Some(Dash::Dashed), Some(Marker::Circle))));
        assert_eq!(parts("r-."), Some((red, Some(Dash::Alternating), None)));
        assert_eq!(parts(".-red"), Some((red, Some(Dash::Solid), Some(Marker::Point))));
        assert_eq!(parts("color"), None);
        assert_eq!(parts("rg"), None);
    }

    #[test]
    fn hexadecimal_colours_have_three_or_six_digits() {
        assert_eq!(Colour::from_name("#F03"), Some(Colour([1.0, 0.0, 0.2])));
        assert_eq!(Colour::from_name("#ff0033"), Some(Colour([1.0, 0.0, 0.2])));
        assert_eq!(Colour::from_name("#ff00"), None);
    }
}
