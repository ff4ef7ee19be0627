//! What a diagnosis costs: one large picture beside F3D, and a class of 100 beside one.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::changes::{self, CONVENTIONS, KINDS_OF_MISTAKE, apply};
use crate::random::Random;
use crate::render::{Assets, Flaw, draw};
use crate::{Result, shapes};

const CLASS: usize = 100;

/// A whole process's wall time and peak memory.
struct Cost {
    seconds: f64,
    megabytes: f64,
}

/// Runs the words under GNU `time`, itself under `wrapper`, whose own cost does not count.
fn measure(folder: &Path, wrapper: &[&str], words: &[&OsStr], statuses: &[i32]) -> Result<Cost> {
    let start = [wrapper, &["time", "-q", "-f", "%e %M", "-o", "cost.txt"]].concat();
    let output = Command::new(start[0])
        .args(&start[1..])
        .args(words)
        .current_dir(folder)
        .output()
        .map_err(|error| format!("{}: {error}", start[0]))?;
    if !output
        .status
        .code()
        .is_some_and(|status| statuses.contains(&status))
    {
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        return Err(format!("{}: {said}", words[0].display()).into());
    }
    let text = std::fs::read_to_string(folder.join("cost.txt"))?;
    let (seconds, kilobytes) = text
        .trim()
        .split_once(' ')
        .ok_or("GNU time gave no figures")?;
    Ok(Cost {
        seconds: seconds.parse()?,
        megabytes: kilobytes.parse::<f64>()? / 1024.0,
    })
}

/// The run with the median time.
fn median(mut costs: Vec<Cost>) -> Cost {
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    costs.swap_remove(costs.len() / 2)
}

/// 800 × 800, with 30,000 triangles and every convention stated.
fn large_scene() -> Value {
    let scene = json!({
        "version": 1,
        "render": { "shading": "phong", "size": [800, 800], "background": [0.0, 0.0, 0.1] },
        "camera": { "eye": [1.1, 1.6, 3.2], "target": [0.0, 0.0, 0.0], "up": [0.0, 1.0, 0.0], "fov": 38.0 },
        "lighting": { "ambient": 0.25 },
        "light": [
            { "position": [2.5, 2.0, 2.0], "color": [1.4, 1.3, 1.1], "attenuation": [1.0, 0.05, 0.03] },
            { "direction": [-1.0, 0.4, 0.2], "color": [0.3, 0.3, 0.4] },
        ],
        "object": [{ "mesh": "large.obj", "scale": [1.1, 1.5, 0.9], "rotate": [25.0, 10.0, -20.0] }],
        "material": {
            "reflectance": "blinn", "shininess": 20.0,
            "ambient": [0.5, 0.3, 0.2], "diffuse": [0.7, 0.45, 0.25], "specular": 0.6,
        },
    });
    let defaults = CONVENTIONS.map(|free| format!("{}={}", free.key, free.default));
    apply(&apply(&scene, &defaults), &["render.samples=1".into()])
}

/// Different pictures of the scene, with one or two mistakes. If the class `has_unlisted` bugs,
/// every tenth has such a one instead.
fn write_class(folder: &Path, scene: &Value, name: &str, has_unlisted: bool) -> Result<()> {
    let assets = Assets::read(folder)?;
    let mut random = Random::new(1);
    let mut seen = HashSet::from([draw(scene, &assets, None)?]);
    std::fs::create_dir_all(folder.join(name))?;
    let mut number = 0;
    while number < CLASS {
        let flaw = (has_unlisted && number % 10 == 9).then(|| random.pick(&Flaw::BUGS));
        let count = if flaw.is_some() {
            0
        } else {
            random.pick(&[1, 1, 1, 2])
        };
        let mut mistakes = Vec::new();
        for _ in 0..count {
            mistakes.push(changes::mistake(
                random.whole(0, KINDS_OF_MISTAKE - 1),
                scene,
                &mut random,
            ));
        }
        let picture = draw(&apply(scene, &mistakes), &assets, flaw)?;
        if seen.insert(picture.clone()) {
            picture.save(folder.join(format!("{name}/{number:03}.png")))?;
            number += 1;
        }
    }
    Ok(())
}

/// F3D draws `teapot`, or else a mesh with as many triangles as the Utah teapot's 6,320.
pub fn print_costs(folder: &Path, shadelab: &Path, teapot: Option<&Path>) -> Result<()> {
    let scene = large_scene();
    std::fs::create_dir_all(folder)?;
    std::fs::write(folder.join("scene.toml"), toml::to_string(&scene)?)?;
    std::fs::write(
        folder.join("large.obj"),
        shapes::obj(shapes::torus, [150, 100]),
    )?;
    std::fs::write(
        folder.join("small.obj"),
        shapes::obj(shapes::torus, [79, 40]),
    )?;
    write_class(folder, &scene, "class", true)?;
    write_class(folder, &scene, "listed", false)?;

    let diagnose = |pictures: &str| {
        let mut words = vec![shadelab.as_os_str()];
        words.extend(["diagnose", "scene.toml", pictures, "--json"].map(OsStr::new));
        measure(folder, &[], &words, &[0, 1])
    };
    let mut f3d = vec![
        OsStr::new("f3d"),
        teapot.unwrap_or(Path::new("small.obj")).as_os_str(),
    ];
    f3d.extend(
        [
            "--dry-run",
            "--resolution",
            "1280,720",
            "--output",
            "f3d.png",
        ]
        .map(OsStr::new),
    );
    let display = [
        "xvfb-run",
        "--auto-servernum",
        "--server-args=-screen 0 1280x720x24",
    ];

    // The first nine pictures of the class have mistakes from the list.
    let mut peers = Vec::new();
    let mut singles = Vec::new();
    for number in 0..9 {
        peers.push(measure(folder, &display, &f3d, &[0])?);
        singles.push(diagnose(&format!("class/{number:03}.png"))?);
    }
    let peer = median(peers);
    let one = median(singles);
    let unlisted = diagnose("class/009.png")?;
    let listed = diagnose("listed")?;
    let class = diagnose("class")?;

    println!(
        "\n| case | time | peak memory | ratio | target |\n|{}",
        " --- |".repeat(5)
    );
    let print = |title: &str, cost: &Cost, base: &Cost, target: &str| {
        let Cost { seconds, megabytes } = cost;
        println!(
            "| {title} | {seconds:.2} s | {megabytes:.0} MB | {:.1} | {target} |",
            seconds / base.seconds
        );
    };
    print("F3D's picture", &peer, &peer, "");
    print(
        "one 800×800 picture, 30,000 triangles",
        &one,
        &peer,
        "8 times F3D's, 300 MB",
    );
    print(
        "the same, with a bug that is not on the list",
        &unlisted,
        &peer,
        "8 times F3D's, 300 MB",
    );
    print(
        "100 pictures, with one or two mistakes each",
        &listed,
        &one,
        "30 times one",
    );
    print(
        "100 pictures, of which 10 have an unlisted bug",
        &class,
        &one,
        "30 times one",
    );
    Ok(())
}
