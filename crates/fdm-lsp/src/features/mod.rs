//! Each request, from the protocol's terms to `fdm-analysis` and back. All of this runs off the protocol thread.

pub(crate) mod domains;
pub(crate) mod fixes;
pub(crate) mod layout;
pub(crate) mod markup;
pub(crate) mod navigation;
pub(crate) mod solutions;
pub(crate) mod symbols;
pub(crate) mod tokens;
pub(crate) mod typing;
