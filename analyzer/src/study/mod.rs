//! The paper's case study: pinned corpora in, tables and a figure out.
//!
//! manifest ─ subject (cache, git) ─ measurement ─ tables, labels, figure ─ results

mod cache;
pub(crate) mod declared;
mod figure;
mod git;
pub(crate) mod headline;
mod labels;
mod manifest;
mod measurement;
mod results;
mod subject;
mod tables;

pub(crate) use cache::Event;
pub(crate) use labels::Labels;
pub(crate) use manifest::Manifest;
pub(crate) use measurement::Measurement;
pub(crate) use results::{Results, ResultsFolder};
pub(crate) use subject::{Selection, gather};
