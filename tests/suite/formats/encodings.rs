//! Names and scene files that are not in UTF-8, or whose accents are written apart.

use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1251};
use shadelab::{Files, Scene};

use super::SQUARE;
use super::helpers::*;
use crate::support::*;

/// Each with two names. In Shift-JIS, ソ and 表 end with a backslash, and あ with a no-break space.
/// In GBK, 木 happens to be valid UTF-8.
const LEGACY: [(&Encoding, [&str; 2]); 5] = [
    (WINDOWS_1251, ["кирпич", "стена"]),
    (GBK, ["木", "砖墙"]),
    (SHIFT_JIS, ["ソあ", "あ表"]),
    (SHIFT_JIS, ["あ表", "ソあ"]),
    (EUC_KR, ["똠방", "벽돌"]),
];

fn encode(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    let (bytes, _, had_errors) = encoding.encode(text);
    assert!(!had_errors);
    bytes.into_owned()
}

/// Each of the OBJ file, the library and the names on the disk is in either encoding.
#[cfg(target_os = "linux")]
#[test]
fn names_match_across_encodings() {
    use std::os::unix::ffi::OsStrExt;
    for (legacy, [red, blue]) in LEGACY {
        let obj = format!(
            "mtllib {red}.mtl\n{SQUARE}usemtl {red}\nf 1/1 2/2 3/3\nusemtl {blue}\nf 1/1 3/3 4/4\n"
        );
        let library =
            format!("newmtl {red}\nmap_Kd maps\\{red}.png\nnewmtl {blue}\nmap_Kd {blue}.png\n");
        for choice in 1..8 {
            let [of_obj, of_library, of_disk] =
                [1, 2, 4].map(|bit| if choice & bit > 0 { legacy } else { UTF_8 });
            let on_disk =
                |name: String| std::ffi::OsStr::from_bytes(&encode(of_disk, &name)).to_owned();
            let files = Files::in_memory([
                ("a.obj".into(), encode(of_obj, &obj)),
                (on_disk(format!("{red}.mtl")), encode(of_library, &library)),
                (on_disk(format!("maps/{red}.png")), png(RED)),
                (on_disk(format!("{blue}.png")), png(BLUE)),
            ]);
            let scene = with(&Scene::open_in(&files, "a.obj").unwrap(), HEAD_ON);
            assert_eq!(scene.warnings(), [""; 0], "{red} {choice}");
            assert_levels(seen_at(&scene, "", [56, 56]), RED, red);
            assert_levels(seen_at(&scene, "", [8, 8]), BLUE, blue);
        }
    }
}

#[test]
fn accents_match_composed_or_not() {
    for [written, on_disk] in [["caf\u{e9}", "cafe\u{301}"], ["cafe\u{301}", "caf\u{e9}"]] {
        let scene = format!("[[object]]\nmesh = '{written}/{written}.obj'");
        let obj = format!("mtllib {written}.mtl\n{SQUARE}usemtl {written}\nf 1 2 3 4\n");
        let library = format!("newmtl {on_disk}\nKd 1 0 0");
        let scene = model(&[
            ("a.toml", scene.as_bytes()),
            (&format!("{on_disk}/{on_disk}.obj"), obj.as_bytes()),
            (&format!("{on_disk}/{on_disk}.mtl"), library.as_bytes()),
        ]);
        assert_warns(&scene, &[]);
        assert_levels(seen(&scene, ""), RED, written);
    }
}

#[test]
fn a_legacy_scene_file_is_refused_by_its_encoding_unless_only_comments_show_it() {
    for (encoding, name, label) in [
        (WINDOWS_1251, "Windows-1251", "Плоское затенение"),
        (GBK, "GBK", "平面着色与高光的比较"),
        (SHIFT_JIS, "Shift-JIS", "フラットな陰影の表示"),
        (EUC_KR, "CP949", "평면 음영과 하이라이트"),
    ] {
        let comment = encode(encoding, &format!("# {label}\n"));
        let panel = format!("[[panel]]\nlabel = \"{label}\"\n");
        let legacy =
            Files::in_memory([("a.toml", [&comment[..], &encode(encoding, &panel)].concat())]);
        let error = Scene::open_in(&legacy, "a.toml").unwrap_err().to_string();
        assert!(
            error.starts_with("a.toml: line 3") && error.contains(name),
            "{error}"
        );

        let mixed = model(&[("a.toml", &[&comment, panel.as_bytes()].concat())]);
        assert!(mixed.to_toml().unwrap().contains(label));
        assert_warns(&mixed, &[]);
    }
    let decomposed = model(&[("a.toml", "[[panel]]\nlabel = 'cafe\u{301}'".as_bytes())]);
    assert!(decomposed.to_toml().unwrap().contains("caf\u{e9}"));
    let stray = Files::in_memory([("a.toml", b"[[panel]]\nlabel = 'caf\xc3\xa9 or caf\xe9'")]);
    let error = Scene::open_in(&stray, "a.toml").unwrap_err();
    assert!(error.cause().contains("UTF-8"), "{error}");

    let western = model(&[("a.toml", b"[[panel]]\nlabel = 'Gr\xf6\xdfe der Fl\xe4che'")]);
    assert!(western.to_toml().unwrap().contains("Größe der Fläche"));
    assert_warns(&western, &[&["line 2", "Windows-1252"]]);
}
