//! Combines groups of parameters into the request of an endpoint.
//!
//! serde's `flatten` cannot do this when reading: it buffers the values, and loses the list of fields.

use serde_json::{Value, json};
use utoipa::openapi::path::Parameter;

/// Declares a struct whose fields are groups of parameters: plain structs, or others that were declared in this way.
///
/// On the wire the parameters of all groups stand side by side. They are read, echoed and documented in this order.
macro_rules! params {
    ($(#[$doc:meta])* pub struct $name:ident { $($field:ident: $group:ty,)+ }) => {
        $(#[$doc])*
        #[derive(serde::Serialize, Hash, PartialEq, Eq)]
        pub struct $name {
            $(#[serde(flatten)] $field: $group,)+
        }

        impl $crate::api::request::FromPairs for $name {
            fn list_fields(fields: &mut Vec<&'static str>) {
                $(<$group>::list_fields(fields);)+
            }

            fn read(reader: &mut $crate::api::request::Reader<'_>) -> Result<Self, $crate::api::request::ReadError> {
                Ok(Self { $($field: <$group>::read(reader)?,)+ })
            }
        }

        impl utoipa::IntoParams for $name {
            fn into_params(
                place: impl Fn() -> Option<utoipa::openapi::path::ParameterIn>,
            ) -> Vec<utoipa::openapi::path::Parameter> {
                [$(<$group>::into_params(&place)),+].concat()
            }
        }
    };
}

pub(crate) use params;

/// Builds a JSON body from those `parameters` that have an example.
pub fn example_body(parameters: &[Parameter]) -> Value {
    // utoipa lets an example be set and written, but not read.
    parameters.iter().filter_map(|it| Some((it.name.clone(), json!(it).get("example")?.clone()))).collect()
}
