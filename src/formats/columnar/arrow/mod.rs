//! Arrow's format between processes: Feather files and streams, and the schema that Parquet files borrow.

mod arrays;
mod flat_buffer;
mod messages;
mod schema;
mod write;

pub use messages::{read, starts};
pub use schema::types_in_parquet;
pub use write::schema_for_parquet;

/// The key of the schema in a Parquet file's metadata.
pub const KEY: &str = "ARROW:schema";

/// The places of fields in Arrow's tables.
mod place {
    pub const MESSAGE_VERSION: usize = 0;
    pub const MESSAGE_KIND: usize = 1;
    pub const MESSAGE_HEADER: usize = 2;
    pub const MESSAGE_BODY_SIZE: usize = 3;
    pub const FOOTER_SCHEMA: usize = 1;
    pub const FOOTER_DICTIONARIES: usize = 2;
    pub const FOOTER_BATCHES: usize = 3;
    pub const SCHEMA_BYTE_ORDER: usize = 0;
    pub const SCHEMA_FIELDS: usize = 1;
    pub const SCHEMA_METADATA: usize = 2;
    pub const FIELD_NAME: usize = 0;
    pub const FIELD_IS_NULLABLE: usize = 1;
    pub const FIELD_KIND: usize = 2;
    pub const FIELD_TYPE: usize = 3;
    pub const FIELD_DICTIONARY: usize = 4;
    pub const FIELD_CHILDREN: usize = 5;
    pub const FIELD_METADATA: usize = 6;
    pub const DICTIONARY_ID: usize = 0;
    pub const DICTIONARY_INDEX: usize = 1;
    pub const DICTIONARY_BATCH: usize = 1;
    pub const DICTIONARY_IS_DELTA: usize = 2;
    pub const BATCH_ROWS: usize = 0;
    pub const BATCH_ARRAYS: usize = 1;
    pub const BATCH_BUFFERS: usize = 2;
    pub const BATCH_COMPRESSION: usize = 3;
    pub const BATCH_VIEW_COUNTS: usize = 4;
    pub const UNIT: usize = 0;
    pub const TIMESTAMP_ZONE: usize = 1;
}

/// Arrow's numbers for kinds of types and of messages, and for other things.
mod code {
    pub const NULL: u32 = 1;
    pub const INTEGER: u32 = 2;
    pub const FLOAT: u32 = 3;
    pub const BYTES: u32 = 4;
    pub const TEXT: u32 = 5;
    pub const BOOL: u32 = 6;
    pub const DECIMAL: u32 = 7;
    pub const DATE: u32 = 8;
    pub const TIME: u32 = 9;
    pub const TIMESTAMP: u32 = 10;
    pub const INTERVAL: u32 = 11;
    pub const LIST: u32 = 12;
    pub const STRUCT: u32 = 13;
    pub const UNION: u32 = 14;
    pub const FIXED_BYTES: u32 = 15;
    pub const FIXED_LIST: u32 = 16;
    pub const MAP: u32 = 17;
    pub const DURATION: u32 = 18;
    pub const LARGE_BYTES: u32 = 19;
    pub const LARGE_TEXT: u32 = 20;
    pub const LARGE_LIST: u32 = 21;
    pub const RUNS: u32 = 22;
    pub const BYTES_VIEW: u32 = 23;
    pub const TEXT_VIEW: u32 = 24;
    pub const LIST_VIEW: u32 = 25;
    pub const LARGE_LIST_VIEW: u32 = 26;

    pub const SCHEMA: u32 = 1;
    pub const DICTIONARY: u32 = 2;
    pub const BATCH: u32 = 3;

    pub const DOUBLE_PRECISION: u32 = 2;
    pub const MILLISECOND: u32 = 1;
    pub const MICROSECOND: u32 = 2;
    pub const VERSION_5: u32 = 4;
}

/// What stands before a message's size, in all but the oldest files.
const CONTINUATION: [u8; 4] = [0xff; 4];

fn damaged(cause: impl std::fmt::Display) -> crate::base::Error {
    crate::base::Error::new("fts:file:damaged", format!("the Feather file is truncated or damaged ({cause})"))
}
