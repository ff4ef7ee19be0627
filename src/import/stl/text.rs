//! STL as text. Exporters join its keywords (`outerloop`), part them (`end facet`), leave some out,
//! and reuse them in names. So only `vertex` brings data, and most others just end a facet.

use glam::DVec3;
use rustc_hash::FxHashMap;

use crate::error::{Error, Result, bail, quoted};
use crate::files::text;
use crate::import::tally::{ONLY_SHORT_FACES, SHORT_FACES, Tally};
use crate::import::{FileStart, Fit, Model, Source};
use crate::mesh::MeshBuilder;

pub fn recognise(start: &FileStart<'_>) -> Fit {
    let has_keyword = ["solid", "facet"]
        .iter()
        .any(|keyword| start.first_word.starts_with(keyword));
    // After a comment or a bare name, a file still shows by a `vertex` just after a `loop`.
    let mut letters = text::decode(start.bytes).to_lowercase();
    letters.retain(|letter| !letter.is_whitespace());
    if start.is_text && (has_keyword || letters.contains("outerloopvertex")) {
        Fit::Signature
    } else {
        Fit::No
    }
}

pub fn read(bytes: &[u8], source: Source<'_>) -> Result<Model> {
    let text = text::as_bytes(bytes);
    let mut reader = Reader {
        text: &text,
        ..Reader::default()
    };
    let done = reader.read_all();
    let last_line = || text::line_at(&text, reader.statement);
    done.map_err(|error| error.at_line(last_line()))?;

    if reader.builder.faces.len() == 0
        && let Some(error) = reader.short_faces.warning_in(&text, ONLY_SHORT_FACES)
    {
        return Err(error);
    }
    let mut mesh = super::finish(reader.builder)?;
    if let Some(lost) = &mut mesh.lost_faces
        && reader.not_finite.count > 0
    {
        lost.place = format!("line {}", text::line_at(&text, reader.not_finite.first));
    }
    source.warn_if(reader.short_faces.warning_in(&text, SHORT_FACES));
    source.warn_if(reader.colors.warning_in(&text, "ignored # `color` line(s)"));
    if reader.state != State::Closed {
        let cause = "the file ends with no `endsolid`, so more facets may be missing";
        source.warn(Error::new(cause).at_line(last_line()));
    }
    Ok(Model::of_one(mesh, Vec::new()))
}

/// Where in the file's structure the reader is.
#[derive(Default, PartialEq)]
enum State {
    #[default]
    BetweenFacets,
    InFacet,
    /// After `endsolid`. Another solid may follow.
    Closed,
}

/// A place in the text, and all that was found before it.
#[derive(Default)]
struct Reader<'a> {
    text: &'a [u8],
    /// The next byte to read.
    at: usize,
    /// Where the latest keyword starts.
    statement: usize,
    state: State,
    builder: MeshBuilder,
    /// From the bits of a position to its vertex.
    vertex_at: FxHashMap<[u64; 3], u32>,
    /// The vertices of the facet being read.
    facet: Vec<u32>,
    short_faces: Tally,
    not_finite: Tally,
    colors: Tally,
}

impl<'a> Reader<'a> {
    fn read_all(&mut self) -> Result<()> {
        while self.skip_space() {
            self.statement = self.at;
            if self.take("vertex") {
                self.vertex()?;
            } else if self.take("end") {
                self.end();
            } else if self.take("facet") || self.take("outer") || self.take("loop") {
                self.close_facet(State::InFacet);
            } else if self.take("solid") {
                self.close_facet(State::BetweenFacets);
                self.skip_name();
            } else if self.take("color") {
                self.colors.add(self.statement);
            } else if self.take("#") || self.take(";") || self.take("//") {
                self.at += self.rest_of_line(usize::MAX).len();
            } else {
                self.word();
            }
        }
        if self.state == State::InFacet {
            bail!("truncated: the file ends inside a facet");
        }
        Ok(())
    }

    /// What follows `end`: `loop`, `facet`, `solid`, or nothing.
    fn end(&mut self) {
        while self.take(" ") || self.take("\t") || self.take("_") {}
        if self.take("loop") || self.take("facet") {
            self.close_facet(State::BetweenFacets);
        } else if self.take("solid") || self.rest_of_line(80).trim_ascii().is_empty() {
            self.close_facet(State::Closed);
            self.skip_name();
        }
    }

    fn close_facet(&mut self, next: State) {
        match self.facet.len() {
            0 => {}
            1 | 2 => {
                self.short_faces.add(self.statement);
                self.builder.left_out.push(self.builder.faces.len());
            }
            _ => self.builder.faces.push(&self.facet),
        }
        self.facet.clear();
        self.state = next;
    }

    /// A name takes the rest of its line, whatever its words, unless the facets are on that line too.
    fn skip_name(&mut self) {
        const LONGEST_NAME: usize = 1024;
        let line = self.rest_of_line(LONGEST_NAME).to_ascii_lowercase();
        let find = |word: &'static str| memchr::memmem::find_iter(&line, word);
        self.at += if find("vertex").count() < 3 {
            line.len()
        } else {
            find("facet").next().unwrap_or(0)
        };
    }

    fn vertex(&mut self) -> Result<()> {
        // Adding zero turns −0 into 0.
        let position = DVec3::new(self.number()?, self.number()?, self.number()?) + 0.0;
        if !position.is_finite() {
            self.not_finite.add(self.statement);
        }
        let positions = &mut self.builder.positions;
        let bits = position.to_array().map(f64::to_bits);
        let vertex = *self.vertex_at.entry(bits).or_insert_with(|| {
            positions.push(position);
            positions.len() as u32 - 1
        });
        self.facet.push(vertex);
        self.state = State::InFacet;
        Ok(())
    }

    fn number(&mut self) -> Result<f64> {
        if !self.skip_space() {
            bail!("truncated: the file ends inside a facet");
        }
        // In columns of a fixed width, a minus sign takes the place of the space.
        if let Ok((number, length)) = fast_float2::parse_partial(self.rest())
            && self
                .rest()
                .get(length)
                .is_none_or(|&next| next <= b' ' || next == b'-')
        {
            self.at += length;
            return Ok(number);
        }
        let word = self.word();
        match text::number(word) {
            Some(number) => Ok(number),
            None => bail!(
                "expected a number, found {}",
                quoted(&String::from_utf8_lossy(word))
            ),
        }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn rest_of_line(&self, most: usize) -> &'a [u8] {
        let rest = &self.rest()[..most.min(self.rest().len())];
        &rest[..memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())]
    }

    /// Moves to the next word, if there is one.
    #[inline]
    fn skip_space(&mut self) -> bool {
        self.at += self.rest().iter().take_while(|&&byte| byte <= b' ').count();
        self.at < self.text.len()
    }

    /// Moves past `keyword` if it comes next, in any letter case and whatever follows it.
    #[inline]
    fn take(&mut self, keyword: &str) -> bool {
        let next = self.rest().get(..keyword.len());
        let is_next = next.is_some_and(|next| next.eq_ignore_ascii_case(keyword.as_bytes()));
        if is_next {
            self.at += keyword.len();
        }
        is_next
    }

    #[inline]
    fn word(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| byte > b' ').count();
        self.at += length;
        &rest[..length]
    }
}
