//! Cartons into built pallets, which the fleet search then loads as it does any other piece.
//!
//! It has patterns and scores of its own, and no rules: a deck is a hold. Each part imports only from those that are
//! declared before it.

mod site;

mod stack;

mod policy;

mod sites;

mod company;

mod top_up;

mod batch;

mod deck_hold;

mod courses;

mod tools;

mod pyramid;

mod pile;

mod columns;

mod mixed;

mod kit_pallets;

mod kept;

mod builder;

mod polish;

mod variations;

mod choice;

pub use self::batch::unbuilt;
pub use self::choice::choose;
