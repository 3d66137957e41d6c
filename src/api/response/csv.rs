//! Writes the entries of a list as CSV. The columns are the fields of the JSON entries, so the two cannot drift apart.
//!
//! serde_json writes the values. The csv crate cannot write an entry with a flattened field, and takes over twice as
//! long for a long list of numbers.

use std::io;

use serde::Serialize;
use serde::ser::{Error as _, Impossible, SerializeMap, SerializeStruct, Serializer};
use serde_json::ser::Formatter;
use serde_json::{Error, Map, Result, Value};

/// Appends the names of the fields of `entry` to `bytes`.
pub fn write_header(bytes: &mut Vec<u8>, entry: &impl Serialize) -> Result<()> {
    let fields: Map<String, Value> = serde_json::from_value(serde_json::to_value(entry)?)?;
    let names: Vec<&str> = fields.keys().map(String::as_str).collect();
    bytes.extend_from_slice((names.join(",") + "\r\n").as_bytes());
    Ok(())
}

/// Appends the values of `entry`, which must be a struct, to `bytes`.
pub fn write_row(bytes: &mut Vec<u8>, entry: &impl Serialize) -> Result<()> {
    entry.serialize(Row { bytes, is_first: true })
}

/// A JSON formatter that writes a value as a CSV cell. Cells hold only our own numbers and names, so none needs quotes.
/// Null is a blank cell, and the items of a list have spaces between them.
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

/// Writes one line: the values of a struct's fields, between commas.
struct Row<'a> {
    bytes: &'a mut Vec<u8>,
    is_first: bool,
}

impl SerializeStruct for Row<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: ?Sized + Serialize>(&mut self, _: &'static str, value: &T) -> Result<()> {
        self.serialize_value(value)
    }

    fn end(self) -> Result<()> {
        SerializeMap::end(self)
    }
}

/// serde presents a struct that has a flattened field as a map.
impl SerializeMap for Row<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: ?Sized + Serialize>(&mut self, _: &T) -> Result<()> {
        Ok(())
    }

    fn serialize_value<T: ?Sized + Serialize>(&mut self, value: &T) -> Result<()> {
        if !std::mem::take(&mut self.is_first) {
            self.bytes.push(b',');
        }
        value.serialize(&mut serde_json::Serializer::with_formatter(&mut *self.bytes, Bare))
    }

    fn end(self) -> Result<()> {
        self.bytes.extend_from_slice(b"\r\n");
        Ok(())
    }
}

/// Implements the methods of [`Serializer`] for everything but structs and maps. Each returns an error.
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
