//! Just enough of FlatBuffers to read Arrow's messages, and to write its schema.

use std::slice::ChunksExact;

/// A number that is too large for a size is the largest one.
pub fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0_u64, |sum, &byte| sum << 8 | u64::from(byte)).try_into().unwrap_or(usize::MAX)
}

/// Each of its fields is `None` where it is absent, or lies outside the buffer.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    buffer: &'a [u8],
    start: usize,
}

impl<'a> Table<'a> {
    pub fn root(buffer: &'a [u8]) -> Option<Self> {
        Self { buffer, start: 0 }.table_at(0)
    }

    pub fn buffer_size(self) -> usize {
        self.buffer.len()
    }

    pub fn number(self, field: usize, size: usize) -> Option<usize> {
        self.number_at(self.slot(field)?, size)
    }

    pub fn table(self, field: usize) -> Option<Self> {
        self.table_at(self.slot(field)?)
    }

    pub fn text(self, field: usize) -> Option<&'a str> {
        str::from_utf8(self.list(self.slot(field)?, 1)?.1).ok()
    }

    /// An absent list is empty. A broken one has one item, which is `None`.
    pub fn tables(self, field: usize) -> impl Iterator<Item = Option<Self>> {
        let list = self.slot(field).map_or(Some((0, &[][..])), |slot| self.list(slot, 4));
        (0..list.map_or(1, |(_, items)| items.len() / 4)).map(move |nth| self.table_at(list?.0 + 4 * nth))
    }

    /// The bytes of each item in a list, which is empty if it is absent.
    pub fn structs(self, field: usize, size: usize) -> Option<ChunksExact<'a, u8>> {
        let (_, items) = self.slot(field).map_or(Some((0, &[][..])), |slot| self.list(slot, size))?;
        Some(items.chunks_exact(size))
    }

    fn number_at(self, at: usize, size: usize) -> Option<usize> {
        self.buffer.get(at..)?.get(..size).map(little_endian)
    }

    fn follow(self, at: usize) -> Option<usize> {
        at.checked_add(self.number_at(at, 4)?).filter(|&target| target < self.buffer.len())
    }

    fn table_at(self, slot: usize) -> Option<Self> {
        Some(Self { start: self.follow(slot)?, ..self })
    }

    fn slot(self, field: usize) -> Option<usize> {
        let directory = self.start.checked_add_signed(-(self.number_at(self.start, 4)? as i32 as isize))?;
        let entry = Some(4 + 2 * field)
            .filter(|&entry| self.number_at(directory, 2).is_some_and(|size| entry < size))?;
        self.number_at(directory + entry, 2).filter(|&offset| offset > 0).map(|offset| self.start + offset)
    }

    /// Where its items start, and their bytes.
    fn list(self, slot: usize, item_size: usize) -> Option<(usize, &'a [u8])> {
        let start = self.follow(slot)?;
        let size = self.number_at(start, 4)?.checked_mul(item_size)?;
        Some((start + 4, self.buffer.get(start + 4..)?.get(..size)?))
    }
}

pub enum Node<'a> {
    /// Of any width, since every field of a table has eight bytes.
    Number(u32),
    Text(&'a str),
    List(Vec<Node<'a>>),
    /// Each field with its place.
    Table(Vec<(usize, Node<'a>)>),
}

impl Node<'_> {
    /// A buffer with this as its root.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; 4];
        self.put(&mut bytes, 0);
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    }

    /// Fills the four bytes at `slot`, with a number or with the way to what is added at the end.
    fn put(&self, bytes: &mut Vec<u8>, slot: usize) {
        let push = |bytes: &mut Vec<u8>, number: usize| {
            bytes.resize(bytes.len().next_multiple_of(4), 0);
            bytes.extend((number as u32).to_le_bytes());
            bytes.len() - 4
        };
        let fill = |bytes: &mut Vec<u8>, children: Vec<&Self>, width: usize| {
            let first = bytes.len();
            bytes.resize(first + width * children.len(), 0);
            children.iter().enumerate().for_each(|(nth, child)| child.put(bytes, first + width * nth));
        };

        let content = match self {
            Self::Number(number) => *number as usize,
            Self::Text(text) => {
                let start = push(bytes, text.len());
                bytes.extend(text.bytes().chain([0]));
                start - slot
            }
            Self::List(items) => {
                let start = push(bytes, items.len());
                fill(bytes, items.iter().collect(), 4);
                start - slot
            }
            Self::Table(fields) => {
                let mut directory = vec![0; fields.iter().map(|(place, _)| place + 3).max().unwrap_or(2)];
                (directory[0], directory[1]) = (2 * directory.len(), 4 + 8 * fields.len());
                fields.iter().enumerate().for_each(|(nth, (place, _))| directory[place + 2] = 4 + 8 * nth);
                bytes.resize(bytes.len().next_multiple_of(4), 0);
                let directory_start = bytes.len();
                bytes.extend(directory.iter().flat_map(|&entry| (entry as u16).to_le_bytes()));
                // The fields, which follow four bytes, are aligned for the widest number.
                bytes.resize(bytes.len().next_multiple_of(8) + 4, 0);
                let start = push(bytes, bytes.len() - directory_start);
                fill(bytes, fields.iter().map(|(_, field)| field).collect(), 8);
                start - slot
            }
        };
        bytes[slot..slot + 4].copy_from_slice(&(content as u32).to_le_bytes());
    }
}
