//! From the groups and datasets of a file to nodes.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use hdf5_pure::{Dataset, Datatype, File, FormatError, Group, Object};

use super::parts::{Attributes, hollow, is_references, members, read_complex, shape};
use super::{
    CANONICAL_EMPTY, EMPTY, FIELDS, FUNCTION_HANDLE, NEW_OBJECT, OBJECT_KIND, OLD_OBJECT, REFERRED, SUBSYSTEM,
};
use crate::base::{Error, Result, interrupt, limits};
use crate::formats::mat::node::{
    Contents, NUMERIC_CLASSES, Node, Record, Unread, damaged, shape_of, sizes, unexpected,
};
use crate::formats::mat::{MAX_DEPTH, text};
use crate::formats::{disk, guard};
use crate::value::{Array, Matrix, Shape};

/// No group or dataset takes less of the file.
const SMALLEST_OBJECT: usize = 32;
/// About what an open dataset takes in memory.
type Opened = [u8; 1024];

type Read<T> = fn(&Dataset) -> Result<Vec<T>, hdf5_pure::Error>;

impl From<hdf5_pure::Error> for Error {
    fn from(error: hdf5_pure::Error) -> Self {
        match error {
            hdf5_pure::Error::Format(FormatError::InvalidLayoutVersion(1 | 2)) => {
                Error::new("fts:mat:version", "it is in an early layout of v7.3; save it again in MATLAB")
            }
            hdf5_pure::Error::Format(FormatError::UnsupportedFilter(number)) => Error::new(
                "fts:mat:version",
                format!("it is compressed by HDF5's filter {number}, not by deflate"),
            ),
            hdf5_pure::Error::Format(
                FormatError::UnsupportedMessage(_)
                | FormatError::UnsupportedFilteredHeapObject
                | FormatError::UnsupportedVirtualLayout
                | FormatError::UnsupportedExternalStorage
                | FormatError::UnsupportedSohmReference
                | FormatError::UnsupportedZfp(_),
            ) => disk::unsupported("the file", format_args!("a rare part of HDF5 ({error})")),
            _ => damaged(&error.to_string()),
        }
    }
}

fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    guard::against_panic(read).unwrap_or_else(|| Err(damaged("its structure makes no sense")))
}

pub fn open(bytes: &[u8]) -> Result<Contents<'_>> {
    limits::room_for_bytes(bytes.len(), "so large a file")?;
    guarded(|| {
        let root = File::from_bytes(bytes.to_vec())?.root();
        let mut members = members(&root)?;
        let subsystem = members.remove(SUBSYSTEM);
        let reader = Rc::new(Reader {
            referred: members.remove(REFERRED),
            long_field_lists: OnceCell::new(),
            file_size: bytes.len(),
            unspent: Cell::new(0),
        });

        let variables = members.into_iter().map(|(name, object)| (name, reader.unread(object))).collect();
        let cells = move || match &subsystem {
            Some(Object::Group(group)) => {
                reader.unspent.set(reader.file_size);
                let cells = reader.follow(&group.dataset("MCOS")?)?;
                Ok(cells.into_iter().map(|cell| reader.unread(cell)).collect())
            }
            _ => Ok(Vec::new()),
        };
        Ok(Contents { variables, subsystem: Box::new(move || guarded(&cells)) })
    })
}

struct Reader {
    referred: Option<Object>,
    long_field_lists: OnceCell<Vec<Vec<String>>>,
    file_size: usize,
    /// One array's parts cannot take up more than the file does, unless its references go round.
    unspent: Cell<usize>,
}

impl Reader {
    fn unread<'a>(self: &Rc<Self>, object: Object) -> Unread<'a> {
        let reader = self.clone();
        Box::new(move || {
            reader.unspent.set(reader.file_size);
            guarded(|| reader.node(&object, 0))
        })
    }

    fn spend(&self, bytes: usize) -> Result<()> {
        let left = self.unspent.get().checked_sub(bytes.saturating_add(SMALLEST_OBJECT));
        self.unspent.set(left.ok_or_else(|| damaged("its arrays take up more than its size"))?);
        Ok(())
    }

    fn node(&self, object: &Object, depth: usize) -> Result<Node> {
        interrupt::check()?;
        if depth > MAX_DEPTH {
            return Err(limits::too_deep("its values are"));
        }
        match object {
            Object::Dataset(dataset) => self.of_dataset(dataset, depth),
            Object::Group(group) => self.of_group(group, depth),
            _ => Err(damaged("something else stands where an array should")),
        }
    }

    fn of_dataset(&self, dataset: &Dataset, depth: usize) -> Result<Node> {
        let attributes = Attributes(dataset.attrs()?);
        let class = attributes.class().unwrap_or("unknown");
        if class == CANONICAL_EMPTY {
            return Ok(Node::empty());
        }
        if attributes.number(EMPTY).is_some_and(|flag| flag != 0) {
            return hollow(class, shape_of(&sizes(&self.numbers(dataset)?)?)?, &attributes);
        }
        let numeric = NUMERIC_CLASSES.into_iter().find(|own| *own == class);
        let is_complex = matches!(dataset.datatype()?, Datatype::Compound { .. });
        Ok(match (class, numeric) {
            _ if attributes.number(OBJECT_KIND) == Some(NEW_OBJECT) && !is_references(dataset)? => {
                Node::Opaque(class.into(), Node::Numbers("uint32", self.numbers(dataset)?).into())
            }
            ("double", _) if is_complex => {
                let pairs = self.array(dataset, read_complex)?;
                Node::Complex([pairs.map(|pair| pair.0), pairs.map(|pair| pair.1)].into())
            }
            _ if is_complex => Node::complex(class, shape(dataset)?),
            ("uint64", _) => Node::Words(self.array(dataset, Dataset::read_u64)?),
            (_, Some(class)) => Node::Numbers(class, self.numbers(dataset)?),
            ("logical", _) => Node::Truths(self.array(dataset, Dataset::read_u8)?.map(|&byte| byte != 0)),
            ("char", _) if dataset.element_size()? > 2 => {
                Node::Text(self.array(dataset, Dataset::read_u32)?.map(|&code| text::character(code)))
            }
            ("char", _) => Node::Text(text::of_units(self.array(dataset, Dataset::read_u16)?)?),
            ("cell", _) => Node::Cell(self.items(dataset, depth)?),
            _ => Node::unknown_object(class, shape(dataset)?),
        })
    }

    fn of_group(&self, group: &Group, depth: usize) -> Result<Node> {
        self.spend(0)?;
        let attributes = Attributes(group.attrs()?);
        let class = attributes.class().unwrap_or("unknown");
        if let Some(rows) = attributes.number("MATLAB_sparse") {
            return self.sparse(group, rows as usize, class);
        }
        Ok(match attributes.number(OBJECT_KIND) {
            Some(FUNCTION_HANDLE) => Node::function_handle(),
            Some(OLD_OBJECT) => Node::OldObject(class.into(), self.record(group, &attributes, depth)?),
            _ if class == "struct" => Node::Struct(self.record(group, &attributes, depth)?),
            _ => Node::unknown_object(class, Shape::SCALAR),
        })
    }

    /// A struct array's field is references with no class; one struct's is the value itself.
    fn record(&self, group: &Group, attributes: &Attributes, depth: usize) -> Result<Record> {
        let members = members(group)?;
        let lists_members = |names: &&[String]| {
            names.len() == members.len() && names.iter().all(|name| members.contains_key(name))
        };
        let order = match attributes.fields() {
            None if group.attr_datatypes()?.contains_key(FIELDS) => {
                self.long_field_lists().iter().map(Vec::as_slice).find(lists_members)
            }
            listed => listed,
        };

        let mut shape = None;
        let mut values = BTreeMap::new();
        for (name, member) in &members {
            let nodes = match member {
                Object::Dataset(own) if is_references(own)? && Attributes(own.attrs()?).class().is_none() => {
                    self.items(own, depth)?
                }
                _ => Array::scalar(self.node(member, depth + 1)?),
            };
            if shape.get_or_insert_with(|| nodes.shape().clone()) != nodes.shape() {
                return Err(damaged("a struct array's fields differ in size"));
            }
            values.insert(name.clone(), nodes);
        }

        let shape = shape.unwrap_or(Shape::SCALAR);
        let absent = Node::Foreign("unknown".into(), Shape::SCALAR, unexpected("it is not in the file"));
        let mut fields = Vec::new();
        for name in order.unwrap_or_default() {
            let nodes = values.remove(name).map_or_else(|| Array::filled(shape.clone(), absent.clone()), Ok);
            fields.push((name.clone(), nodes?));
        }
        fields.extend(values);
        Ok(Record { shape, fields })
    }

    /// MATLAB puts a long list of fields in a dataset of its own, behind a kind of attribute that the
    /// crate does not follow. So the list is found by the names in it.
    fn long_field_lists(&self) -> &[Vec<String>] {
        self.long_field_lists.get_or_init(|| {
            let Some(Object::Group(referred)) = &self.referred else {
                return Vec::new();
            };
            let is_list = |own: &Dataset| {
                matches!(own.datatype(), Ok(Datatype::VariableLength { .. }))
                    && shape(own).is_ok_and(|shape| shape.numel() < self.file_size / SMALLEST_OBJECT)
            };
            let datasets = referred.iter_datasets().into_iter().flatten().map(|(_, dataset)| dataset);
            datasets.filter(is_list).filter_map(|list| list.read_string().ok()).collect()
        })
    }

    fn sparse(&self, group: &Group, rows: usize, class: &str) -> Result<Node> {
        let members = members(group)?;
        let dataset =
            |name| if let Some(Object::Dataset(own)) = members.get(name) { Some(own) } else { None };
        // An array of zeros has only the starts of its columns.
        let numbers = |name| dataset(name).map_or(Ok(Matrix::empty()), |own| self.numbers(own));

        let starts = sizes(&numbers("jc")?)?;
        let shape = Shape::matrix(rows, starts.len().saturating_sub(1));
        if dataset("data").is_some_and(|data| matches!(data.datatype(), Ok(Datatype::Compound { .. }))) {
            return Ok(Node::complex(class, shape));
        }
        Node::sparse_columns(shape, class == "logical", &starts, [&numbers("ir")?, &numbers("data")?])
    }

    fn items(&self, references: &Dataset, depth: usize) -> Result<Array<Node>> {
        let objects = self.follow(references)?;
        Array::try_generate(shape(references)?, |at| self.node(&objects[at], depth + 1))
    }

    fn follow(&self, references: &Dataset) -> Result<Vec<Object>> {
        self.elements::<Opened, _>(references, Dataset::dereference)
    }

    fn numbers(&self, dataset: &Dataset) -> Result<Matrix> {
        self.array(dataset, Dataset::read_f64)
    }

    fn array<T>(&self, dataset: &Dataset, read: Read<T>) -> Result<Array<T>> {
        Ok(Array::shaped(shape(dataset)?, self.elements::<T, T>(dataset, read)?))
    }

    /// Reads only once the file bears out the size, and there is the `Room` for each element.
    fn elements<Room, T>(&self, dataset: &Dataset, read: Read<T>) -> Result<Vec<T>> {
        let shape = shape(dataset)?;
        let bytes_of = |count: usize| Ok::<_, Error>(count.saturating_mul(dataset.element_size()? as usize));
        let size = bytes_of(shape.numel())?;
        match dataset.chunk_shape()? {
            Some(lengths) => {
                let chunks = dataset.chunks()?;
                let stored =
                    chunks.iter().map(|own| own.storage_size as usize).fold(0, usize::saturating_add);
                let in_chunk = lengths.iter().map(|&length| length as usize).fold(1, usize::saturating_mul);
                self.spend(stored)?;
                disk::check_expansion(size.max(bytes_of(in_chunk)?), stored)?;
            }
            None => self.spend(size)?,
        }
        shape.room_for::<Room>()?;
        Some(read(dataset)?)
            .filter(|elements| elements.len() == shape.numel())
            .ok_or_else(|| damaged(&format!("a {shape} array holds another number of elements")))
    }
}
