//! The manual against the product.

use std::process::Command;

use crate::support::*;

fn pages() -> Vec<std::path::PathBuf> {
    let docs = std::fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([format!("{ROOT}/README.md").into()])
        .collect()
}

/// Each page is followed from top to bottom in a folder that has only `assets`. A fence that names
/// a file, as in "```toml scene.toml", is saved under that name; each `sh` fence is run. Fences for
/// what needs a window, a download or Cargo are marked `console`.
#[cfg(unix)]
#[test]
fn the_commands_in_the_docs_work() {
    let mut blocks = 0;
    for page in pages() {
        let folder = Folder::new();
        std::os::unix::fs::symlink(format!("{ROOT}/assets"), folder.path("assets")).unwrap();
        let path = format!(
            "{}:{}",
            std::path::Path::new(SHADELAB).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let text = std::fs::read_to_string(&page).unwrap();
        for fence in text.split("```").skip(1).step_by(2) {
            let (info, body) = fence.split_once('\n').unwrap();
            if let Some((_, name)) = info.split_once(' ') {
                folder.write(name, body);
            } else if info == "sh" {
                let ran = finish(
                    Command::new("sh")
                        .args(["-ec", body])
                        .current_dir(folder.path(""))
                        .env("PATH", &path),
                );
                assert_eq!(ran.status, 0, "{}:\n{body}\n{}", page.display(), ran.err);
                blocks += 1;
            }
        }
    }
    assert!(blocks >= 15, "only {blocks} blocks were found");
}

#[test]
fn links_and_pictures_exist() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}

#[test]
fn the_list_of_keys_is_current() {
    let written = std::fs::read_to_string(format!("{ROOT}/docs/keys.md")).unwrap();
    assert!(
        written == Folder::new().ok("generate keys").out,
        "run docs/regenerate"
    );
}
