//! What later releases owe to earlier ones, and the order that the code keeps to.

use shadelab::Scene;

use crate::support::*;

#[test]
fn a_version_1_scene_with_every_key_opens_whole() {
    let (stored, folder) = (format!("{ROOT}/tests/stored/version-1.toml"), Folder::new());
    let scene = Scene::open(&stored).unwrap();
    assert_eq!(scene.warnings(), [""; 0]);
    assert_eq!(render(&scene, "").width(), 160);

    scene.save(folder.path("saved.toml")).unwrap();
    let [before, after] = [stored.into(), folder.path("saved.toml")].map(|path| {
        let mut table: toml::Table = std::fs::read_to_string(path).unwrap().parse().unwrap();
        // Saving makes a file's name relative to the new place.
        table["object"][1]["material"]
            .as_table_mut()
            .unwrap()
            .remove("shader")
            .unwrap();
        table
    });
    assert_eq!(before, after);
}

#[test]
fn a_scene_saved_into_a_new_folder_finds_its_mesh() {
    let (scene, folder) = (open("assets/pawn.obj", "size=40x30"), Folder::new());
    scene.save(folder.path("new/deep/a.toml")).unwrap();
    assert_eq!(
        render(&Scene::open(folder.path("new/deep/a.toml")).unwrap(), ""),
        render(&scene, "")
    );
}

#[test]
fn each_module_imports_only_from_those_above_it() {
    fn sources(path: std::path::PathBuf) -> Vec<std::path::PathBuf> {
        match std::fs::read_dir(&path) {
            Ok(entries) => entries
                .flat_map(|entry| sources(entry.unwrap().path()))
                .collect(),
            Err(_) => vec![path.with_extension("rs")],
        }
    }
    let root = std::fs::read_to_string(format!("{ROOT}/src/lib.rs")).unwrap();
    let modules: Vec<&str> = root
        .lines()
        .filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    assert!(modules.len() > 10);
    for (place, module) in modules.iter().enumerate() {
        for path in sources(format!("{ROOT}/src/{module}").into())
            .iter()
            .filter(|path| !path.ends_with("tests.rs"))
        {
            let text = std::fs::read_to_string(path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for below in &modules[place + 1..] {
                assert!(
                    !code.contains(&format!("crate::{below}::")),
                    "{} uses {below}",
                    path.display()
                );
            }
        }
    }
}
