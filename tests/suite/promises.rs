//! What later releases owe to earlier ones, and the order that the code keeps to.

use shadelab::Scene;

use crate::layers::Layers;
use crate::support::*;

#[test]
fn a_version_1_scene_with_every_key_opens_whole() {
    let stored = format!("{ROOT}/tests/stored/version-1.toml");
    let folder = Folder::new();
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
    let scene = open("assets/pawn.obj", "size=40x30");
    let folder = Folder::new();
    scene.save(folder.path("new/deep/a.toml")).unwrap();
    assert_eq!(
        render(&Scene::open(folder.path("new/deep/a.toml")).unwrap(), ""),
        render(&scene, "")
    );
}

fn layers() -> Layers {
    let layers = Layers::read(&|file| std::fs::read_to_string(format!("{ROOT}/src/{file}")).ok());
    assert!(layers.module_count() > 100);
    layers
}

#[test]
fn each_module_imports_only_from_those_above_it() {
    let found = layers().upward_uses();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn no_sibling_modules_import_each_other_in_a_circle() {
    let found = layers().circles();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn only_the_command_line_names_clap_or_changes_the_process() {
    let found = layers().command_line_leaks();
    assert!(found.is_empty(), "{found:#?}");
}
