//! A serializer that goes through a value and writes nothing.

use serde::de::value::Error;
use serde::{Serialize, Serializer, ser};

/// It finds the nodes in a value just as the real serializer will meet them.
#[derive(Clone, Copy)]
pub(super) struct Rehearsal {
    pub(super) is_human_readable: bool,
}

type Done = Result<(), Error>;
type Text = &'static str;

/// Methods that take these arguments and give `$result`.
macro_rules! ignoring {
    ($ok:ty, |$this:ident| $result:expr; $($method:ident($($argument:ty),*))*) => {$(
        fn $method(self $(, _: $argument)*) -> Result<$ok, Error> {
            let $this = self;
            Ok($result)
        }
    )*};
}

impl Serializer for Rehearsal {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    ignoring! { (), |_this| ();
        serialize_bool(bool) serialize_char(char) serialize_f32(f32) serialize_f64(f64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
        serialize_str(&str) serialize_bytes(&[u8]) serialize_none() serialize_unit()
        serialize_unit_struct(Text) serialize_unit_variant(Text, u32, Text)
    }

    ignoring! { Self, |this| this;
        serialize_seq(Option<usize>) serialize_tuple(usize) serialize_map(Option<usize>)
        serialize_tuple_struct(Text, usize) serialize_tuple_variant(Text, u32, Text, usize)
        serialize_struct(Text, usize) serialize_struct_variant(Text, u32, Text, usize)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Text, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Text,
        _: u32,
        _: Text,
        value: &T,
    ) -> Done {
        value.serialize(self)
    }

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }
}

/// The traits for the parts of a value.
macro_rules! parts {
    ($($trait:ident: $($method:ident($($key:ty)?))+;)*) => {$(
        impl ser::$trait for Rehearsal {
            type Ok = ();
            type Error = Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $(_: $key,)? value: &T) -> Done {
                value.serialize(*self)
            })+

            fn end(self) -> Done {
                Ok(())
            }
        }
    )*};
}

parts! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key() serialize_value();
    SerializeStruct: serialize_field(Text);
    SerializeStructVariant: serialize_field(Text);
}
