//! One entry of a list, as a JSON object or as a line of CSV.
//!
//! serde_json writes the values. It would also search every name of every row for characters to escape, which takes
//! longer than printing the numbers. The csv crate takes over twice as long for a long list of numbers.

use std::io;

use serde::Serialize;
use serde::ser::{Error as _, Impossible, SerializeMap, SerializeStruct, Serializer};
use serde_json::ser::Formatter;
use serde_json::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Csv,
}

/// Appends `entry`, a struct of plain values, to `bytes`.
#[inline]
pub fn write(bytes: &mut Vec<u8>, format: Format, entry: &impl Serialize) -> Result<()> {
    entry.serialize(Row { bytes, format, is_first: true })
}

/// Cells hold only our own numbers and names, so none needs quotes. Null is a blank cell, and the items of a list have
/// spaces between them.
struct Bare;

impl Formatter for Bare {
    fn begin_string<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }
    fn end_string<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }
    fn begin_array<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }
    fn begin_array_value<W: ?Sized + io::Write>(&mut self, cell: &mut W, is_first: bool) -> io::Result<()> {
        if is_first { Ok(()) } else { cell.write_all(b" ") }
    }
    fn end_array<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }
    fn write_null<W: ?Sized + io::Write>(&mut self, _: &mut W) -> io::Result<()> {
        Ok(())
    }
}

struct Row<'a> {
    bytes: &'a mut Vec<u8>,
    format: Format,
    is_first: bool,
}

impl Row<'_> {
    #[inline]
    fn begin_cell(&mut self) {
        match (std::mem::take(&mut self.is_first), self.format) {
            (true, Format::Json) => self.bytes.push(b'{'),
            (true, Format::Csv) => {}
            (false, _) => self.bytes.push(b','),
        }
    }
}

impl SerializeStruct for Row<'_> {
    type Ok = ();
    type Error = Error;

    // Once inlined, the name has a known length, and is copied without a call.
    #[inline(always)]
    fn serialize_field<T: ?Sized + Serialize>(&mut self, name: &'static str, value: &T) -> Result<()> {
        self.begin_cell();
        if self.format == Format::Json {
            self.bytes.push(b'"');
            self.bytes.extend_from_slice(name.as_bytes());
            self.bytes.extend_from_slice(b"\":");
        }
        self.serialize_value(value)
    }

    #[inline]
    fn end(self) -> Result<()> {
        SerializeMap::end(self)
    }
}

/// This is how a struct with a flattened field arrives.
impl SerializeMap for Row<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, name: &T) -> Result<()> {
        self.begin_cell();
        if self.format == Format::Json {
            self.serialize_value(name)?;
            self.bytes.push(b':');
        }
        Ok(())
    }

    #[inline]
    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        match self.format {
            Format::Json => serde_json::to_writer(&mut *self.bytes, value),
            Format::Csv => value.serialize(&mut serde_json::Serializer::with_formatter(&mut *self.bytes, Bare)),
        }
    }

    #[inline]
    fn end(self) -> Result<()> {
        match self.format {
            Format::Json => self.bytes.push(b'}'),
            Format::Csv => self.bytes.extend_from_slice(b"\r\n"),
        }
        Ok(())
    }
}

/// The methods of [`Serializer`] for all that is not a struct.
macro_rules! not_a_row {
    ($($method:ident $(<$value:ident>)? ($($argument:ty),*) -> $output:ty;)*) => {$(
        fn $method $(<$value: ?Sized + Serialize>)? (self, $(_: $argument),*) -> Result<$output> {
            Err(Error::custom("an entry must be a struct"))
        }
    )*};
}

type Name = &'static str;
type Never = Impossible<(), Error>;

impl Serializer for Row<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeStruct = Self;
    type SerializeMap = Self;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStructVariant = Never;

    fn serialize_struct(self, _: Name, _: usize) -> Result<Self> {
        Ok(self)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self> {
        Ok(self)
    }

    not_a_row! {
        serialize_i8(i8) -> (); serialize_i16(i16) -> (); serialize_i32(i32) -> (); serialize_i64(i64) -> ();
        serialize_u8(u8) -> (); serialize_u16(u16) -> (); serialize_u32(u32) -> (); serialize_u64(u64) -> ();
        serialize_f32(f32) -> (); serialize_f64(f64) -> (); serialize_bool(bool) -> ();
        serialize_char(char) -> (); serialize_str(&str) -> (); serialize_bytes(&[u8]) -> ();
        serialize_none() -> (); serialize_some<T>(&T) -> (); serialize_unit() -> (); serialize_unit_struct(Name) -> ();
        serialize_unit_variant(Name, u32, Name) -> (); serialize_newtype_struct<T>(Name, &T) -> ();
        serialize_newtype_variant<T>(Name, u32, Name, &T) -> (); serialize_seq(Option<usize>) -> Never;
        serialize_tuple(usize) -> Never; serialize_tuple_struct(Name, usize) -> Never;
        serialize_tuple_variant(Name, u32, Name, usize) -> Never;
        serialize_struct_variant(Name, u32, Name, usize) -> Never;
    }
}
