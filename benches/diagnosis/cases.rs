//! Makes cases: a scene, and a picture of it in which something was planted.

use std::path::Path;

use glam::DVec3;
use image::RgbImage;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::changes::{self, CONVENTIONS, KINDS_OF_MISTAKE, apply};
use crate::compare::{allowance, count_off, matches};
use crate::random::Random;
use crate::render::{Assets, Flaw, draw};
use crate::rows::{Goal, ROWS, Row, Stated, Truth};
use crate::{Result, scenes, shapes};

/// How many scenes are tried for one case.
const ATTEMPTS: usize = 5000;

/// Writes `count` cases of each row, each in a folder of its own.
pub fn write_all(folder: &Path, count: usize, seed: u64) -> Result<()> {
    shapes::write_all(&folder.join("assets"))?;
    let assets = Assets::read(&folder.join("assets"))?;
    for (row_number, row) in ROWS.iter().enumerate() {
        (0..count).into_par_iter().try_for_each(|number| {
            let mut random = Random::new(seed).branch(row_number).branch(number);
            let name = format!("{}-{number:03}", row.name);
            for _ in 0..ATTEMPTS {
                if let Some(case) = Case::attempt(row, number, &assets, &mut random)? {
                    return case.write(row, &folder.join(name));
                }
            }
            Err(format!("{name}: no scene shows what is to be planted").into())
        })?;
        eprintln!("wrote {count} cases of `{}`", row.name);
    }
    Ok(())
}

/// A scene, and how someone's renderer departs from it.
#[derive(Clone)]
struct Case<'a> {
    assets: &'a Assets,
    scene: Value,
    /// Those that the scene leaves out.
    conventions: Vec<String>,
    mistakes: Vec<String>,
    flaw: Option<Flaw>,
}

impl<'a> Case<'a> {
    /// A case on one random scene, unless what was planted does not show there.
    /// The case's number picks its first mistake or its flaw, so that each gets its turn.
    fn attempt(
        row: &Row,
        number: usize,
        assets: &'a Assets,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let mut case = Self {
            assets,
            scene: scenes::random_scene(random),
            conventions: Vec::new(),
            mistakes: Vec::new(),
            flaw: None,
        };
        case.choose_conventions(row.stated, random)?;
        let usable = match row.goal {
            Goal::Name(count) => {
                case.plant(number % KINDS_OF_MISTAKE, random);
                for _ in 1..count {
                    case.plant(random.whole(0, KINDS_OF_MISTAKE - 1), random);
                }
                case.each_mistake_shows()?
            }
            Goal::NameSmall => {
                case.plant(random.whole(0, KINDS_OF_MISTAKE - 1), random);
                case.shrink_into_allowance()?
            }
            Goal::Acquit => true,
            Goal::AcquitImprecise => {
                case.flaw = Some(Flaw::IMPRECISIONS[number % Flaw::IMPRECISIONS.len()]);
                true
            }
            Goal::Reproduce => case.conventions.len() >= 4 && case.conventions_show()?,
            Goal::GiveUp => {
                case.flaw = Some(Flaw::BUGS[number % Flaw::BUGS.len()]);
                case.bug_shows_and_is_unlisted(random)?
            }
        };
        Ok(usable.then_some(case))
    }

    fn picture(&self) -> Result<RgbImage> {
        let changes = self.conventions.iter().chain(&self.mistakes);
        draw(&apply(&self.scene, changes), self.assets, self.flaw)
    }

    fn plant(&mut self, kind: usize, random: &mut Random) {
        self.mistakes
            .push(changes::mistake(kind, &self.scene, random));
    }

    fn choose_conventions(&mut self, stated: Stated, random: &mut Random) -> Result<()> {
        // The rasteriser has neither anti-aliasing nor mipmaps.
        self.conventions.push("render.samples=1".into());
        if scenes::has_texture(&self.scene) {
            let filter = random.pick(&["nearest", "bilinear"]);
            self.conventions.push(format!("convention.filter={filter}"));
        }
        if random.chance(0.55) {
            self.conventions.push("render.transfer=none".into());
        }
        match stated {
            Stated::All => {
                let count = self.conventions.len() + random.pick(&[0, 0, 1, 2, 3]);
                self.add_conventions(count, random)?;
                let defaults = CONVENTIONS.map(|free| format!("{}={}", free.key, free.default));
                self.scene = apply(&self.scene, defaults.iter().chain(&self.conventions));
                self.conventions.clear();
            }
            Stated::Some => {
                let count = random.whole(1, 3);
                for convention in std::mem::take(&mut self.conventions) {
                    if self.conventions.len() < count && random.chance(0.2) {
                        self.conventions.push(convention);
                    } else {
                        self.scene = apply(&self.scene, [&convention]);
                    }
                }
                self.add_conventions(count, random)?;
            }
            Stated::Nothing => self.add_conventions(random.whole(4, 10), random)?,
        }
        Ok(())
    }

    /// Adds conventions that each change some pixel, until there are `count` or none is left.
    fn add_conventions(&mut self, count: usize, random: &mut Random) -> Result<()> {
        let mut left: Vec<_> = CONVENTIONS.iter().collect();
        let mut before = None;
        while self.conventions.len() < count && !left.is_empty() {
            let free = left.swap_remove(random.whole(0, left.len() - 1));
            let pointer = format!("/{}", free.key.replace('.', "/"));
            if apply(&self.scene, &self.conventions)
                .pointer(&pointer)
                .is_some()
            {
                continue;
            }
            if before.is_none() {
                before = Some(self.picture()?);
            }
            self.conventions
                .push(format!("{}={}", free.key, random.pick(free.others)));
            let after = Some(self.picture()?);
            if after == before {
                self.conventions.pop();
            }
            before = after;
        }
        Ok(())
    }

    /// Whether the picture fails `diff` even once `samples` and `filter` are right.
    fn conventions_show(&self) -> Result<bool> {
        let mut plain = self.clone();
        plain
            .conventions
            .retain(|change| change.contains("samples") || change.contains("filter"));
        Ok(!matches(&self.picture()?, &plain.picture()?))
    }

    /// Whether leaving out any one mistake fails `diff`.
    fn each_mistake_shows(&self) -> Result<bool> {
        let picture = self.picture()?;
        for left_out in 0..self.mistakes.len() {
            let mut without = self.clone();
            without.mistakes.remove(left_out);
            if matches(&picture, &without.picture()?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Moves the camera back, at most to four times as far, until the mistake passes `diff`.
    /// It must still change over 60 pixels by over 8 levels.
    fn shrink_into_allowance(&mut self) -> Result<bool> {
        self.scene["render"]["size"] = json!([400, 300]);
        let eye = DVec3::from_array(serde_json::from_value(self.scene["camera"]["eye"].clone())?);
        let mut farther = 1.0;
        while farther <= 4.0 {
            self.scene["camera"]["eye"] = json!(scenes::numbers(farther * eye));
            let mut right = self.clone();
            right.mistakes.clear();
            let right = right.picture()?;
            let wrong = self.picture()?;
            let sure = count_off(&right, &wrong, 8);
            let off = count_off(&right, &wrong, 2);
            if off <= allowance(&right) || 2 * sure < off {
                return Ok(sure > 60 && matches(&right, &wrong));
            }
            farther *= 1.03 * (off as f64 / allowance(&right) as f64).sqrt();
        }
        Ok(false)
    }

    /// Whether the bug fails `diff`, also against a mistake of each listed kind.
    fn bug_shows_and_is_unlisted(&self, random: &mut Random) -> Result<bool> {
        let picture = self.picture()?;
        let mut listed = self.clone();
        listed.flaw = None;
        if matches(&picture, &listed.picture()?) {
            return Ok(false);
        }
        for kind in 0..KINDS_OF_MISTAKE {
            listed.mistakes = vec![changes::mistake(kind, &self.scene, random)];
            if matches(&picture, &listed.picture()?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn write(&self, row: &Row, folder: &Path) -> Result<()> {
        let truth = Truth {
            row: row.name.into(),
            findings: self.mistakes.clone(),
            conventions: self.conventions.clone(),
            flaw: self.flaw.map(|flaw| format!("{flaw:?}")),
        };
        std::fs::create_dir_all(folder)?;
        std::fs::write(folder.join("scene.toml"), toml::to_string(&self.scene)?)?;
        std::fs::write(
            folder.join("truth.json"),
            serde_json::to_string_pretty(&truth)?,
        )?;
        Ok(self.picture()?.save(folder.join("picture.png"))?)
    }
}
