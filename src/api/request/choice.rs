//! Parameters whose value is one of a few names. They are read in any case, and with `_` or a space for `-`.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use utoipa::openapi::{ObjectBuilder, RefOr, Schema, Type};
use utoipa::{PartialSchema, ToSchema};

use super::deserializer::to_serde;
use crate::api::response::Format;
use crate::engine::question::limit::Axis;
use crate::engine::strategy::{self, About};
use crate::engine::table::{Table, Variable};
use crate::error::value::{self, ValueError};

pub type TableName = Choice<Table>;
pub type StrategyName = Choice<&'static About>;
pub type AxisName = Choice<Axis>;
pub type VariableName = Choice<Variable>;
pub type FormatName = Choice<Format>;

pub trait Named: Copy + 'static {
    /// The name of the schema, and its description.
    const SCHEMA: (&str, &str);

    /// Returns every choice. The first is the default.
    fn all() -> &'static [Self];
    fn name(self) -> &'static str;

    fn read(text: &str) -> Result<Self, ValueError> {
        value::one_of(text, Self::all(), Self::name)
    }
}

impl Named for Table {
    const SCHEMA: (&str, &str) = (
        "Table",
        "A round table, or a straight row with a napkin at its `left` end only, at its `right` end only, at neither \
         (`inner`) or at both (`outer`).",
    );

    fn all() -> &'static [Self] {
        &Self::ALL
    }
    fn name(self) -> &'static str {
        Self::name(self)
    }
    fn read(text: &str) -> Result<Self, ValueError> {
        value::table(text)
    }
}

impl Named for &'static About {
    const SCHEMA: (&str, &str) =
        ("StrategyName", "How the maitre d' chooses seats. /v1/strategies describes each one.");

    fn all() -> &'static [Self] {
        strategy::ALL
    }
    fn name(self) -> &'static str {
        self.name
    }
}

impl Named for Format {
    const SCHEMA: (&str, &str) = ("Format", "`csv` gives a header row, and one row for each entry.");

    fn all() -> &'static [Self] {
        &[Self::Json, Self::Csv]
    }
    fn name(self) -> &'static str {
        if self == Self::Csv { "csv" } else { "json" }
    }
}

impl Named for Axis {
    const SCHEMA: (&str, &str) = ("Axis", "The parameter that a series of limits varies from 0 to 1.");

    fn all() -> &'static [Self] {
        &[Self::P, Self::Density, Self::French]
    }
    fn name(self) -> &'static str {
        match self {
            Self::P => "p",
            Self::Density => "density",
            Self::French => "french",
        }
    }
}

impl Named for Variable {
    const SCHEMA: (&str, &str) = ("Variable", "The chance that a formula is a function of.");

    fn all() -> &'static [Self] {
        &[Self::P, Self::French]
    }
    fn name(self) -> &'static str {
        if self == Self::P { "p" } else { "french" }
    }
}

#[derive(Clone, Copy)]
pub struct Choice<T>(pub T);

impl<T> From<T> for Choice<T> {
    fn from(choice: T) -> Self {
        Self(choice)
    }
}

impl<'de, T: Named> Deserialize<'de> for Choice<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(<&str>::deserialize(deserializer)?).map(Self).map_err(to_serde)
    }
}

impl<T: Named> Serialize for Choice<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.0.name())
    }
}

impl<T: Named> Default for Choice<T> {
    fn default() -> Self {
        Self(T::all()[0])
    }
}

impl<T: Named> PartialEq for Choice<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.name() == other.0.name()
    }
}

impl<T: Named> Eq for Choice<T> {}

impl<T: Named> Hash for Choice<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.name().hash(hasher);
    }
}

impl<T: Named> PartialSchema for Choice<T> {
    fn schema() -> RefOr<Schema> {
        let schema = ObjectBuilder::new().schema_type(Type::String).description(Some(T::SCHEMA.1));
        let names = T::all().iter().map(|choice| choice.name());
        schema.enum_values(Some(names)).default(Some(Self::default().0.name().into())).into()
    }
}

impl<T: Named> ToSchema for Choice<T> {
    fn name() -> Cow<'static, str> {
        T::SCHEMA.0.into()
    }
}
