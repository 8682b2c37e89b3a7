//! The JSON Schema of manifests, for editors. Most of it is derived; here are the forgiving shapes.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::{Map, Value, json};

use super::algorithms::{AlgorithmEntry, WithRuns};
use super::written::WrittenManifest;
use super::yaml::ranges::{Ends, Numbers};
use crate::formats::List;
use crate::formats::syntax::yaml::Scalar;
use crate::packing::heuristics::{AlgorithmDefinition, Parameter};
use crate::packing::solver::REGISTRY;

pub(crate) const FILE: &str = "manifest.schema.json";

pub(crate) fn text() -> String {
    format!(
        "{:#}\n",
        SchemaSettings::draft07().into_generator().into_root_schema_for::<WrittenManifest>().as_value()
    )
}

/// Whether this is the schema of some release of vecpack.
pub(crate) fn is_ours(text: &str) -> bool {
    serde_json::from_str::<Value>(text).is_ok_and(|schema| schema["title"] == "vecpack manifest")
}

fn one_or_many(one: &Value) -> Schema {
    json_schema!({ "anyOf": [one, { "type": "array", "items": one, "minItems": 1 }] })
}

impl<T: JsonSchema> JsonSchema for List<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("List_of_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        one_or_many(generator.subschema_for::<T>().as_value())
    }
}

/// A whole number, or a range of them.
fn number_or_range(number: &Value) -> Value {
    let range = json!({
        "description": "A range with both ends, such as `2..8`, `100..500 step 100` or `100..6400 factor 2`.",
        "type": "string",
        "pattern": r"^\d+\s*\.\.\s*\d+(\s+(step|factor)\s+\d+)?$",
    });
    json!({ "anyOf": [number, range] })
}

impl JsonSchema for Numbers {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Numbers".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        one_or_many(&number_or_range(generator.subschema_for::<usize>().as_value()))
    }
}

impl<T: JsonSchema, const TAKES_ONE_NUMBER: bool> JsonSchema for Ends<T, TAKES_ONE_NUMBER> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("Range_of_{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let text = json!({ "type": "string", "pattern": r"^-?\d+\s*\.\.\s*-?\d+$" });
        let mut forms: Vec<Value> = vec![generator.subschema_for::<[T; 2]>().to_value(), text];
        forms.extend(TAKES_ONE_NUMBER.then(|| generator.subschema_for::<T>().to_value()));
        json_schema!({ "anyOf": forms })
    }
}

impl JsonSchema for Scalar {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        "Scalar".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["string", "number"] })
    }
}

impl JsonSchema for AlgorithmEntry {
    fn schema_name() -> Cow<'static, str> {
        "Algorithm".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let grids = REGISTRY.iter().map(|definition| (definition.name.to_owned(), grid_schema(definition)));
        let names: Vec<&str> = REGISTRY.iter().map(|definition| definition.name).collect();
        let of_program = json!({
            "description": "One of the `programs`, with a value or a list of values for each parameter.",
            "type": "object",
            "additionalProperties": one_or_many(&json!({ "type": ["number", "string", "boolean"] })),
        });
        json_schema!({
            "anyOf": [
                { "description": "A spec such as `dotp:k=2`, a Vectorpack name such as `BCS-DP1-Avg-Dyn`, or one of the `programs`.", "type": "string", "examples": names },
                { "type": "object", "properties": grids.collect::<Map<String, Value>>(), "additionalProperties": of_program, "minProperties": 1, "maxProperties": 1 },
                generator.subschema_for::<WithRuns>(),
            ]
        })
    }
}

/// An algorithm's entry in the form `name: { parameter: values }`.
fn grid_schema(definition: &AlgorithmDefinition) -> Value {
    let parameters: Map<String, Value> =
        definition.all_parameters().map(|it| (it.declaration().name.to_owned(), values_schema(it))).collect();
    // Any other key is a constant of a formula.
    let takes_formula =
        definition.all_parameters().any(|parameter| parameter.declaration().formula.is_some());
    let constants = if takes_formula {
        one_or_many(&json!({ "type": ["number", "string"] })).to_value()
    } else {
        json!(false)
    };
    json!({
        "description": definition.summary,
        "type": ["object", "null"],
        "properties": parameters,
        "additionalProperties": constants,
    })
}

fn values_schema(parameter: &dyn Parameter) -> Value {
    let words = parameter.words();
    let value = if words.is_empty() {
        number_or_range(&json!({ "type": "integer", "minimum": 1 }))
    } else if let Some(role) = parameter.declaration().formula {
        json!({ "anyOf": [{ "enum": words }, { "description": "A formula.", "type": "string", "examples": [role.example()] }] })
    } else if words.contains(&"true") {
        json!({ "type": "boolean" })
    } else {
        json!({ "enum": words })
    };
    let mut values = one_or_many(&value);
    values.insert("description".to_owned(), parameter.declaration().summary.into());
    values.to_value()
}
