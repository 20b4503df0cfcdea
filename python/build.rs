//! Compiles the schema, and writes a Python type for each of its messages and enums.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use protox::prost_reflect::{EnumDescriptor, FieldDescriptor, FileDescriptor, Kind, MessageDescriptor};

const PROTO: &str = "../proto";
const PACKAGE: &str = "loadwright.v1";
const HEAD: &str = r#""""The messages of `loadwright.v1`, as the dictionaries that calls take and give.

The build writes this file from the schema.
"""

from __future__ import annotations

from datetime import timedelta
from typing import Literal, TypedDict
"#;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={PROTO}");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut compiler = protox::Compiler::new([PROTO])?;
    compiler.include_imports(true).open_file("loadwright/v1/packing_service.proto")?;
    fs::write(out.join("descriptors.bin"), compiler.encode_file_descriptor_set())?;

    let schema = compiler.descriptor_pool();
    let enums = schema.all_enums().filter(|values| values.package_name() == PACKAGE);
    let messages =
        schema.all_messages().filter(|message| message.package_name() == PACKAGE && !message.is_map_entry());
    let types: String = enums.map(literal).chain(messages.map(typed_dict)).collect();
    Ok(fs::write(out.join("types.py"), HEAD.to_owned() + &types)?)
}

fn literal(values: EnumDescriptor) -> String {
    let names: String = values.values().map(|value| format!("    \"{}\",\n", value.name())).collect();
    let about = docstring(&values.parent_file(), values.path(), "");
    format!("\n{} = Literal[\n{names}]\n{about}", values.name())
}

fn typed_dict(message: MessageDescriptor) -> String {
    let about = |path: &[i32]| docstring(&message.parent_file(), path, "    ");
    let field =
        |field: FieldDescriptor| format!("    {}: {}\n{}", field.name(), hint(&field), about(field.path()));
    let body = about(message.path()) + &message.fields().map(field).collect::<String>();
    let body = if body.is_empty() { "    pass\n" } else { &body };
    format!("\n\nclass {}(TypedDict, total=False):\n{body}", message.name())
}

fn hint(field: &FieldDescriptor) -> String {
    let one = match field.kind() {
        Kind::Message(entry) if field.is_map() => {
            format!("dict[{}, {}]", hint(&entry.map_entry_key_field()), hint(&entry.map_entry_value_field()))
        }
        Kind::Message(message) if message.full_name() == "google.protobuf.Duration" => {
            "str | timedelta".into()
        }
        Kind::Message(message) => message.name().into(),
        Kind::Enum(values) => values.name().into(),
        Kind::Double | Kind::Float => "float".into(),
        Kind::Bool => "bool".into(),
        Kind::String => "str".into(),
        Kind::Bytes => "bytes".into(),
        _ => "int".into(),
    };
    if field.is_list() { format!("list[{one}]") } else { one }
}

/// The schema's comment on whatever is at `path`, which editors show.
fn docstring(file: &FileDescriptor, path: &[i32], indent: &str) -> String {
    let mut places = file.file_descriptor_proto().source_code_info.iter().flat_map(|info| &info.location);
    let Some(comment) = places.find(|place| place.path == path).and_then(|it| it.leading_comments.as_ref())
    else {
        return String::new();
    };
    let lines: Vec<_> = comment.lines().map(str::trim).collect();
    let text = lines.join(&format!("\n{indent}")).replace('\\', "\\\\").replace('"', "\\\"");
    format!("{indent}\"\"\"{text}\"\"\"\n")
}
