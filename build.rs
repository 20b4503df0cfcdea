//! Generates the wire types, their JSON forms, the client and the server, without `protoc`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use heck::ToSnakeCase;

const PACKAGE: &str = ".loadwright.v1";
const SERVER_PROTO: &str = "src/service/proto";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=proto");
    println!("cargo::rerun-if-changed={SERVER_PROTO}");
    let out = PathBuf::from(env::var("OUT_DIR")?);

    let mut compiler = protox::Compiler::new(["proto"])?;
    compiler.include_imports(true).include_source_info(true);
    compiler.open_file("loadwright/v1/packing_service.proto")?;
    let descriptors = compiler.encode_file_descriptor_set();
    fs::write(out.join("descriptors.bin"), &descriptors)?;

    let mut types = tonic_prost_build::Config::new();
    types.enable_type_names();
    tonic_prost_build::configure()
        .build_server(false)
        .btree_map(PACKAGE)
        .boxed(".loadwright.v1.Placement.exact")
        .message_attribute(".loadwright.v1.Placement", "#[derive(Eq, Hash)]")
        .enum_attribute(PACKAGE, "#[non_exhaustive]")
        .compile_well_known_types(true)
        .extern_path(".google.protobuf", "::pbjson_types")
        .compile_fds_with_config(compiler.file_descriptor_set(), types)?;
    pbjson_build::Builder::new()
        .register_descriptors(&descriptors)?
        .btree_map([PACKAGE])
        .build(&[PACKAGE])?;

    // The server is generated apart: it is private, and only it may refuse unknown fields.
    let server = out.join("server");
    fs::create_dir_all(&server)?;
    tonic_prost_build::configure()
        .build_client(false)
        .out_dir(&server)
        .extern_path(PACKAGE, "crate::api::v1")
        .codec_path("crate::api::decode::StrictCodec")
        .compile_fds(compiler.file_descriptor_set())?;
    fs::write(server.join("json.rs"), json_handlers(&compiler))?;
    health_server(&server)
}

/// A list that joins each RPC's JSON route to its method.
fn json_handlers(compiler: &protox::Compiler) -> String {
    let services = compiler.file_descriptor_set().file.into_iter().flat_map(|file| file.service);
    let handlers = services.flat_map(|service| service.method).map(|method| {
        let kind = if method.server_streaming() { "streaming" } else { "unary" };
        let name = method.name().to_snake_case();
        format!("|rpc| {kind}(rpc, |service, request| service.{name}(request)),\n")
    });
    format!("[\n{}]", handlers.collect::<String>())
}

fn health_server(out: &Path) -> Result<(), Box<dyn Error>> {
    let mut compiler = protox::Compiler::new([SERVER_PROTO])?;
    compiler.include_source_info(true).open_file("grpc/health/v1/health.proto")?;
    fs::write(out.join("health.bin"), compiler.encode_file_descriptor_set())?;
    Ok(tonic_prost_build::configure()
        .build_client(false)
        .out_dir(out)
        .compile_fds(compiler.file_descriptor_set())?)
}
