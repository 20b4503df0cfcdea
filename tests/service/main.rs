//! The real binary, called over real sockets.
#![cfg(unix)]

mod access;
mod app;
mod calls;
mod capture;
mod connections;
mod fit;
mod harness;
mod json;
mod limits;
mod lists;
mod memory;
mod overload;
mod pallets;
mod protocol;
mod render;
mod shutdown;
mod start_up;
mod streams;
mod telemetry;
