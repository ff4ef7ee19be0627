//! The checker itself, on small crates whose faults are known.

use std::collections::BTreeSet;

use super::Layers;

fn sample(files: &[(&str, &str)]) -> Layers {
    Layers::read(&|wanted| {
        let (_, text) = files.iter().find(|(name, _)| *name == wanted)?;
        Some(text.to_string())
    })
}

fn listed(found: BTreeSet<String>) -> Vec<String> {
    found.into_iter().collect()
}

/// What is found when `code` is in `low::inner`, which may use `base` but not `high`.
fn upward_uses_in(code: &str) -> Vec<String> {
    let root = "mod base; mod low; pub mod high; pub use high::{Scene, Other as Renamed};";
    let files = [
        ("lib.rs", root),
        ("base.rs", ""),
        ("low/mod.rs", "mod inner;"),
        ("low/inner.rs", code),
        ("high.rs", "use crate::low; pub struct Scene;"),
    ];
    listed(sample(&files).upward_uses())
}

#[test]
fn every_way_to_name_a_higher_module_is_seen() {
    for code in [
        "use crate::high::Scene;",
        "use crate::{base, high};",
        "use crate::{base::{self, A}, high::{self as h}};",
        "use crate::high::*;",
        "use super::super::high::Scene;",
        "use crate::Scene;",
        "use crate::Renamed;",
        "use crate::*; fn f(_: Scene) {}",
        "use crate as root; fn f(_: root::Scene) {}",
        "fn f() { crate::high::run(); }",
        "fn f() { use crate::high; }",
        "fn f(_: Vec<Option<crate::Scene>>) {}",
        "impl crate::Scene {}",
        "fn f() { println!(\"{}\", (1, crate::Scene::new())); }",
        "macro_rules! m { () => { $crate::high::run() } }",
        "m! { use crate::{base, high}; }",
        "m! { field: crate::Scene }",
        "#[serde(default = \"crate::high::make\")] struct S;",
        "#[cfg(test)] mod tests {} use crate::high;",
        "#[cfg(not(test))] use crate::high;",
    ] {
        assert_eq!(upward_uses_in(code), ["low::inner uses high"], "{code}");
    }
    assert_eq!(
        upward_uses_in("mod deep { use super::super::super::high; }"),
        ["low::inner::deep uses high"]
    );
}

#[test]
fn what_only_looks_like_a_higher_module_is_let_be() {
    for code in [
        "use crate::base;",
        "use high::Scene; use ::high::Other;",
        "/// See [`crate::high::Scene`].\nfn f(high: u8) -> u8 { high }",
        "use crate::*; fn f(high: u8) -> u8 { high }",
        "#[cfg(test)] mod tests { use crate::high; }",
        "#[test] fn t() { crate::high::run(); }",
    ] {
        assert_eq!(upward_uses_in(code), [""; 0], "{code}");
    }
}

/// What is found in a folder `m` whose three modules hold this code.
fn circles_in([a, b, c]: [&str; 3]) -> Vec<String> {
    let parent = "mod a; mod b; mod c; pub use a::A; pub struct Own(b::B);";
    let files = [
        ("lib.rs", "mod m;"),
        ("m/mod.rs", parent),
        ("m/a.rs", a),
        ("m/b.rs", b),
        ("m/c.rs", c),
    ];
    listed(sample(&files).circles())
}

#[test]
fn a_circle_of_siblings_is_seen() {
    for back in [
        "use super::a::A;",
        "use super::A;",
        "use crate::m::A;",
        "use super::*; fn f(_: A) {}",
        "mod deep { use super::super::a; }",
    ] {
        let found = circles_in(["use super::b;", back, "use super::a;"]);
        assert_eq!(found, ["m::a, m::b"], "{back}");
    }
    assert_eq!(
        circles_in(["use super::b;", "use super::c;", "use super::a;"]),
        ["m::a, m::b, m::c"]
    );
}

#[test]
fn a_parents_own_items_make_no_circle() {
    let found = circles_in([
        "use super::{Own, b, c};",
        "use super::{Own, c};",
        "use super::Own;",
    ]);
    assert_eq!(found, [""; 0]);
}

#[test]
fn the_command_lines_tools_are_seen_outside_it() {
    for (code, name) in [
        ("use clap::Parser;", "clap"),
        ("#[derive(Debug, clap::ValueEnum)] enum E {}", "clap"),
        ("fn f() { ::ctrlc::set_handler(g); }", "ctrlc"),
        ("#[global_allocator] static A: B = B;", "global_allocator"),
    ] {
        let files = [
            ("lib.rs", "mod core; mod cli;"),
            ("core.rs", code),
            ("cli.rs", code),
        ];
        let found = listed(sample(&files).command_line_leaks());
        assert_eq!(found, [format!("core names {name}")]);
    }
}
