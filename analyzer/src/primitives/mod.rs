//! What is known of Racket's own functions.

use fencepost_expander::Symbol;

pub(crate) fn access_names() -> impl Iterator<Item = Symbol> {
    let containers = ["vector", "vector*", "flvector", "fxvector", "bytes", "string"];
    containers.into_iter().flat_map(|container| {
        [("", "ref"), ("", "set!"), ("unsafe-", "ref"), ("unsafe-", "set!")]
            .map(|(prefix, action)| Symbol::from(&format!("{prefix}{container}-{action}")))
    })
}
