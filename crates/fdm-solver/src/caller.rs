//! What propagation and search need from their caller along the way.

use crate::{Brancher, Budget, Model, Unfolder};

pub(crate) struct Caller<'a, 'b> {
    pub(crate) model: &'a mut Model,
    pub(crate) budget: &'a Budget,
    pub(crate) unfolder: Option<&'a mut (dyn Unfolder + 'b)>,
    pub(crate) depth_limit: usize,
    pub(crate) branchers: Vec<Box<dyn Brancher + 'a>>,
}
