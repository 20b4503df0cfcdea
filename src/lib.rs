//! Load planning for trucks and containers: an order of boxes goes in, and the densest loads that a
//! dock can build come out, in loading order.
//!
//! [`pack`], [`fit`], [`check()`], [`render()`] and [`read_list`] run in this process. [`v1`] has their messages and a
//! gRPC client for a server, and [`Replay`] turns that server's stream of events into a plan.
//!
//! ```
//! let request = loadwright::from_json(br#"{
//!     "order": {"items": [
//!         {"id": "crate", "lengthMm": 1200, "widthMm": 800, "heightMm": 900, "weightG": 300000, "quantity": 12}
//!     ]},
//!     "vehicles": [{"preset": "20ft"}]
//! }"#)?;
//! let plan = loadwright::pack(&request)?;
//! assert_eq!(plan.loads[0].placements.len(), 12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For sizes in inches, give an item, a deck or a vehicle its [`v1::ExactSize`].
//!
//! Compatible releases add fields to the messages and values to the enums. So that your code still compiles then,
//! end each message with `..Default::default()`, and each `match` with a wildcard:
//!
//! ```
//! use loadwright::v1::{Item, Order, PackOrderRequest, UnplacedReason, Vehicle};
//!
//! let mast = Item { id: "mast".into(), length_mm: 9000, width_mm: 300, height_mm: 300, ..Default::default() };
//! let van = Vehicle { id: "van".into(), length_mm: 4200, width_mm: 2000, height_mm: 2100, ..Default::default() };
//! let order = Order { items: vec![mast], ..Default::default() };
//! let plan = loadwright::pack(&PackOrderRequest { order: Some(order), vehicles: vec![van], ..Default::default() })?;
//!
//! let advice = match plan.unplaced[0].reason() {
//!     UnplacedReason::TooLarge | UnplacedReason::TooHeavy => "book a larger vehicle",
//!     UnplacedReason::NoRoom => "book another vehicle",
//!     _ => &plan.unplaced[0].message,
//! };
//! assert_eq!(advice, "book a larger vehicle");
//! # Ok::<(), loadwright::PackError>(())
//! ```

mod api;
mod cli;
#[doc(hidden)]
pub mod embedding;
mod in_process;
mod lists;
mod planner;
mod pool;
mod render;
mod report;
mod service;
mod settings;
mod telemetry;
mod tune;

use {loadwright_check as check, loadwright_engine as engine, loadwright_model as model};

pub use api::{BrokenStream, Fault, Invalid, Replay, from_json, pallet_presets, presets, v1};
#[doc(hidden)]
pub use cli::run_command_line;
pub use in_process::{PackError, check, fit, pack, read_list, render};
