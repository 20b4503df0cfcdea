use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;

use super::programs::skip_without;
use super::{command, path, run};

/// Python, with stubs that are fresh from `proto/`.
pub struct Python {
    stubs: TempDir,
}

impl Python {
    /// Whether it has gRPC and what the tests use with it.
    pub fn is_installed() -> bool {
        Self::can_import("grpc_health, grpc_status, grpc_tools, opentelemetry.proto")
    }

    pub fn can_import(modules: &str) -> bool {
        let probe = command("python3").args(["-c", &format!("import {modules}")]).output();
        let installed = probe.is_ok_and(|output| output.status.success());
        if !installed {
            skip_without("python3 with tests/peers/python/requirements.txt");
        }
        installed
    }

    pub fn find() -> Option<Self> {
        Self::is_installed().then(|| {
            let stubs = TempDir::new().unwrap();
            let protos =
                fs::read_dir(path("proto/loadwright/v1")).unwrap().map(|entry| entry.unwrap().path());
            let mut protoc = command("python3");
            protoc.args(["-m", "grpc_tools.protoc", "--python_out=.", "--grpc_python_out=.", "-I"]);
            run(protoc.arg(path("proto")).args(protos).current_dir(&stubs));
            Self { stubs }
        })
    }

    /// Runs a script of this repository, which may import the examples.
    pub fn script(&self, relative: &str) -> Command {
        let imports = env::join_paths([self.stubs.path(), &path("examples/python")]).unwrap();
        let mut python = command("python3");
        python.arg("-B").arg(path(relative)).env("PYTHONPATH", imports);
        python
    }
}
