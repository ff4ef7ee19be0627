//! Checks the order that the modules keep to. It sees every path in the code, and follows imports
//! and re-exports to where a thing is defined. It does not see the call of a method.

mod samples;
mod source;

use std::collections::{BTreeMap, BTreeSet};

use source::{Module, Names, Read};

/// What only the command line may name: its crates, and what changes the whole process.
const ONLY_IN_CLI: [&str; 8] = [
    "clap",
    "clap_complete",
    "clap_mangen",
    "ctrlc",
    "indicatif",
    "global_allocator",
    "set_var",
    "remove_var",
];

/// The modules of a crate, by their paths.
pub struct Layers(BTreeMap<Names, Module>);

/// Which of the modules in one folder use which.
type Uses = BTreeMap<Names, BTreeSet<Names>>;

impl Layers {
    pub fn read(read: Read<'_>) -> Self {
        Self(source::modules(read))
    }

    pub fn module_count(&self) -> usize {
        self.0.len()
    }

    /// Each use of a top-level module by one that `lib.rs` declares before it.
    pub fn upward_uses(&self) -> BTreeSet<String> {
        let order = &self.0[&Names::new()].children;
        let rank = |path: &Names| order.iter().position(|name| path.first() == Some(name));
        let mut found = BTreeSet::new();
        for user in self.0.keys().filter(|path| !path.is_empty()) {
            for used in self.used_by(user) {
                if rank(&used) > rank(user) {
                    found.insert(format!("{} uses {}", user.join("::"), used[0]));
                }
            }
        }
        found
    }

    /// Each group of sibling modules that all lead to each other.
    pub fn circles(&self) -> BTreeSet<String> {
        let uses = self.uses_between_siblings();
        let mut found = BTreeSet::new();
        for start in uses.keys() {
            let mut members = Vec::new();
            for other in reachable(&uses, start) {
                if reachable(&uses, &other).contains(start) {
                    members.push(other.join("::"));
                }
            }
            if !members.is_empty() {
                found.insert(members.join(", "));
            }
        }
        found
    }

    /// Each name of [`ONLY_IN_CLI`] that stands outside `cli`.
    pub fn command_line_leaks(&self) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        for (path, module) in &self.0 {
            if path.first().is_some_and(|top| top == "cli") {
                continue;
            }
            for name in module.paths.iter().flatten() {
                if ONLY_IN_CLI.contains(&name.as_str()) {
                    found.insert(format!("{} names {name}", path.join("::")));
                }
            }
        }
        found
    }

    /// A use of `a::y::z` by `a::x::w` is one of `a::y` by `a::x`. A parent and its child are no siblings.
    fn uses_between_siblings(&self) -> Uses {
        let mut uses = Uses::new();
        for user in self.0.keys() {
            for used in self.used_by(user) {
                if let Some(depth) = user.iter().zip(&used).position(|(a, b)| a != b) {
                    let siblings = uses.entry(user[..=depth].to_vec()).or_default();
                    siblings.insert(used[..=depth].to_vec());
                }
            }
        }
        uses
    }

    fn used_by(&self, user: &Names) -> BTreeSet<Names> {
        let mut search = Search {
            modules: &self.0,
            passed: BTreeSet::new(),
            open_lookups: Vec::new(),
        };
        let paths: BTreeSet<&Names> = self.0[user].paths.iter().collect();
        for path in paths {
            // Alone, the name of a module is only a variable that is called the same.
            search.follow(user, path, path.len() > 1);
        }
        search.passed
    }
}

fn reachable(uses: &Uses, start: &Names) -> BTreeSet<Names> {
    let mut reached = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(module) = waiting.pop() {
        for next in uses.get(module).into_iter().flatten() {
            if reached.insert(next.clone()) {
                waiting.push(next);
            }
        }
    }
    reached
}

/// Follows paths as the compiler would, noting each module on the way.
struct Search<'a> {
    modules: &'a BTreeMap<Names, Module>,
    passed: BTreeSet<Names>,
    /// The module and the name of each lookup under way, since imports can lead back to themselves.
    open_lookups: Vec<(Names, String)>,
}

impl Search<'_> {
    /// The module that `path` names, as seen from the module `from`; nothing if it names anything else.
    fn follow(&mut self, from: &Names, path: &[String], may_be_module: bool) -> Option<Names> {
        let mut at = from.clone();
        for name in path {
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ => at = self.look_up(&at, name, may_be_module)?,
            }
            self.passed.insert(at.clone());
        }
        Some(at)
    }

    fn look_up(&mut self, within: &Names, name: &String, may_be_module: bool) -> Option<Names> {
        let lookup = (within.clone(), name.clone());
        if self.open_lookups.contains(&lookup) {
            return None;
        }
        self.open_lookups.push(lookup);
        let module = &self.modules[within];
        let mut found = None;
        if may_be_module && module.children.contains(name) {
            found = Some([&within[..], std::slice::from_ref(name)].concat());
        }
        for (_, path) in module.imports.iter().filter(|(alias, _)| alias == name) {
            found = found.or(self.follow(within, path, true));
        }
        for glob in &module.globs {
            if let Some(source) = self.follow(within, glob, true) {
                found = found.or(self.look_up(&source, name, may_be_module));
            }
        }
        self.open_lookups.pop();
        found
    }
}
