//! Reads a crate's modules, and every path that each one names. Test code is left out.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::visit::{self, Visit};

/// A path, cut at each `::`. A module's own path starts at the root, whose path is empty.
pub type Names = Vec<String>;

/// Gives the text of a file under `src/`, if there is one.
pub type Read<'a> = &'a dyn Fn(&str) -> Option<String>;

/// What one module declares and names. Its paths are as written.
#[derive(Default)]
pub struct Module {
    /// In the order of their declarations.
    pub children: Vec<String>,
    /// Each name that a `use` brings in, and what it stands for.
    pub imports: Vec<(String, Names)>,
    /// What stands before each `::*`.
    pub globs: Vec<Names>,
    /// Every path: in imports, types, expressions, patterns, macros and attributes.
    pub paths: Vec<Names>,
}

pub fn modules(read: Read<'_>) -> BTreeMap<Names, Module> {
    let mut reader = Reader {
        read,
        modules: BTreeMap::new(),
        current: Vec::new(),
    };
    reader.visit_file(&parse("lib", read("lib.rs")));
    reader.modules
}

fn parse(module: &str, text: Option<String>) -> syn::File {
    let text = text.unwrap_or_else(|| panic!("{module} has no file"));
    // syn refuses the pattern `[..=9, rest @ ..]`, which the compiler takes. A start changes no path.
    let text = text.replace("[..=", "[0..=");
    syn::parse_file(&text).unwrap_or_else(|error| panic!("{module}: {error}"))
}

/// A walk through the syntax of the whole crate.
struct Reader<'a> {
    read: Read<'a>,
    modules: BTreeMap<Names, Module>,
    /// The module that the walk is in.
    current: Names,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        self.modules.entry(self.current.clone()).or_default()
    }

    fn add_use(&mut self, mut path: Names, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                self.add_use(path, &step.tree);
            }
            syn::UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(path.clone(), tree);
                }
            }
            syn::UseTree::Name(end) => self.add_import(path, &end.ident, None),
            syn::UseTree::Rename(end) => self.add_import(path, &end.ident, Some(&end.rename)),
            syn::UseTree::Glob(_) => {
                self.module().globs.push(path.clone());
                self.module().paths.push(path);
            }
        }
    }

    fn add_import(&mut self, mut path: Names, last: &syn::Ident, alias: Option<&syn::Ident>) {
        if last != "self" {
            path.push(last.to_string());
        }
        let name = alias.map_or(path[path.len() - 1].clone(), ToString::to_string);
        self.module().imports.push((name, path.clone()));
        self.module().paths.push(path);
    }

    /// A macro's input has no fixed syntax, so any names joined by `::` count as a path.
    /// `prefix` is what stands before the braces of `a::{b, c}`.
    fn add_tokens(&mut self, tokens: TokenStream, prefix: &[String]) {
        let mut path = prefix.to_vec();
        let mut colons = 0;
        for token in tokens {
            if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
                colons += 1;
                continue;
            }
            if std::mem::take(&mut colons) != 2 {
                let ended = std::mem::replace(&mut path, prefix.to_vec());
                self.module().paths.push(ended);
            }
            match token {
                TokenTree::Ident(name) => path.push(name.to_string()),
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                    self.add_tokens(group.stream(), &path);
                }
                TokenTree::Group(group) => self.add_tokens(group.stream(), &[]),
                // serde's attributes name functions in strings.
                TokenTree::Literal(literal) => {
                    if let Ok(named) = syn::parse_str(literal.to_string().trim_matches('"')) {
                        self.visit_path(&named);
                    }
                }
                TokenTree::Punct(_) => {}
            }
        }
        self.module().paths.push(path);
    }
}

fn is_test_code(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| match &attribute.meta {
        syn::Meta::List(list) => list.path.is_ident("cfg") && list.tokens.to_string() == "test",
        other => other.path().is_ident("test"),
    })
}

impl Visit<'_> for Reader<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if is_test_code(&item.attrs) {
            return;
        }
        let is_moved = item.attrs.iter().any(|each| each.path().is_ident("path"));
        assert!(!is_moved, "`#[path]` hides where `{}` is", item.ident);
        self.module().children.push(item.ident.to_string());
        self.current.push(item.ident.to_string());
        self.module();
        if item.content.is_some() {
            visit::visit_item_mod(self, item);
        } else {
            let stem = self.current.join("/");
            let read = self.read;
            let text = read(&format!("{stem}.rs")).or_else(|| read(&format!("{stem}/mod.rs")));
            self.visit_file(&parse(&stem, text));
        }
        self.current.pop();
    }

    fn visit_item_fn(&mut self, item: &syn::ItemFn) {
        if !is_test_code(&item.attrs) {
            visit::visit_item_fn(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_test_code(&item.attrs) {
            self.add_use(start_of(item.leading_colon.is_some()), &item.tree);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let mut names = start_of(path.leading_colon.is_some());
        names.extend(path.segments.iter().map(|step| step.ident.to_string()));
        self.module().paths.push(names);
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.add_tokens(call.tokens.clone(), &[]);
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.visit_path(&list.path);
        self.add_tokens(list.tokens.clone(), &[]);
    }
}

/// `::image` is another crate's, even where there is a module `image`. Its first name is empty.
fn start_of(has_leading_colons: bool) -> Names {
    if has_leading_colons {
        vec![String::new()]
    } else {
        Vec::new()
    }
}
