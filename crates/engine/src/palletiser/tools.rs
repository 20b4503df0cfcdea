//! What all builders of pallets work with.

use std::sync::Arc;

use super::batch::Lot;
use super::courses::{Course, Courses};
use super::deck_hold::DeckHold;
use super::policy::Policy;
use super::site::{Carton, Site};
use super::sites::Sites;
use super::stack::Stack;
use crate::context::Context;
use loadwright_model::Request;

pub struct Tools<'a> {
    pub request: &'a Request,
    pub cx: &'a mut Context,
    pub sites: Sites,
    pub courses: Courses,
}

impl Tools<'_> {
    pub fn site(&mut self, policy: &Policy, deck: usize, item: u32) -> Option<Site> {
        self.sites.of(self.request, policy, deck, item, self.cx.work())
    }

    pub async fn course(&mut self, site: &Site, carton: &Carton) -> Arc<Course> {
        self.courses.get(self.cx, self.request, site, carton).await
    }

    /// `None` for an empty stack.
    pub fn finish(&mut self, deck: &DeckHold, stack: &Stack, layered: Option<usize>) -> Option<Lot> {
        stack.cartons.first()?;
        Some(deck.finish(self.request, stack, layered, self.cx.work()))
    }
}
