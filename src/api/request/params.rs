//! Composes groups of parameters. serde's `flatten` cannot read them: it buffers values, and loses the list of fields.

use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};
use utoipa::IntoParams;
use utoipa::openapi::path::{Parameter, ParameterIn};

use super::deserializer::{Fault, FromPairs, Reader};
use crate::api::response::joined;

/// Up to six groups side by side, each a struct or again `Params`. They are read, echoed and documented in this order.
#[derive(Hash, PartialEq, Eq)]
pub struct Params<A, B = Empty, C = Empty, D = Empty, E = Empty, F = Empty>(pub A, pub B, pub C, pub D, pub E, pub F);

/// The group of no parameters.
#[derive(Deserialize, Serialize, IntoParams, Hash, PartialEq, Eq)]
#[into_params(parameter_in = Query)]
pub struct Empty {}

impl<A: FromPairs, B: FromPairs, C: FromPairs, D: FromPairs, E: FromPairs, F: FromPairs> FromPairs
    for Params<A, B, C, D, E, F>
{
    fn list_fields(fields: &mut Vec<&'static str>) {
        for list in [A::list_fields, B::list_fields, C::list_fields, D::list_fields, E::list_fields, F::list_fields] {
            list(fields);
        }
    }

    fn read(from: &mut Reader<'_>) -> Result<Self, Fault> {
        Ok(Self(A::read(from)?, B::read(from)?, C::read(from)?, D::read(from)?, E::read(from)?, F::read(from)?))
    }
}

impl<A: Serialize, B: Serialize, C: Serialize, D: Serialize, E: Serialize, F: Serialize> Serialize
    for Params<A, B, C, D, E, F>
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(a, b, c, d, e, f) = self;
        joined(joined(a, joined(b, c)), joined(d, joined(e, f))).serialize(serializer)
    }
}

impl<A: IntoParams, B: IntoParams, C: IntoParams, D: IntoParams, E: IntoParams, F: IntoParams> IntoParams
    for Params<A, B, C, D, E, F>
{
    fn into_params(place: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
        let place: &dyn Fn() -> _ = &place;
        [A::into_params, B::into_params, C::into_params, D::into_params, E::into_params, F::into_params]
            .map(|list| list(place))
            .concat()
    }
}

/// A body of the `parameters` that have an example.
pub fn example_body(parameters: &[Parameter]) -> Value {
    // utoipa lets an example be set and written, but not read.
    parameters.iter().filter_map(|it| Some((it.name.clone(), json!(it).get("example")?.clone()))).collect()
}
