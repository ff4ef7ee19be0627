"""Naming the mistake in another renderer's picture."""

from __future__ import annotations

import base64
import html
import json
from dataclasses import dataclass, field
from typing import Any, Literal

from ._errors import PathLike, is_path, path_of, unexpected
from ._image import Image, ImageLike, picture_of
from ._scene import Scene


@dataclass(frozen=True)
class Finding:
    """One change to the scene: `set` is KEY=VALUE, and `says` what the renderer does.

    For a mistake, `shows` is how it looks and `advice` what to look at in the code.
    `alternatives` draw the same picture. A finding that only completes another is `part_of` it.
    """

    set: str
    kind: Literal["convention", "mistake"]
    says: str
    shows: str = field(repr=False)
    advice: str = field(repr=False)
    alternatives: list[str] = field(repr=False)
    part_of: str | None = field(repr=False)


@dataclass(frozen=True, repr=False)
class Diagnosis:
    """What `diagnose` finds. It prints as the command does, and shows itself in a notebook.

    `theirs` is the picture as it was read, `right` the scene's own, and `explained` the scene's
    with the findings. `data` is all that `shadelab diagnose --json` gives.
    """

    verdict: Literal["same", "conventions", "mistakes", "unexplained"]
    findings: list[Finding]
    unexplained_share: float
    summary: str
    text: str
    theirs: Image
    right: Image
    explained: Image
    data: dict[str, Any]

    @property
    def is_right(self) -> bool:
        """Whether the picture matches, but for choices that the scene leaves free."""
        return self.verdict in ("same", "conventions")

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        found = "".join(f", {finding.set}" for finding in self.findings)
        return f"<shadelab.Diagnosis {self.verdict}{found}>"

    def _repr_html_(self) -> str:
        pictures = {"yours": self.theirs, "right": self.right}
        if self.findings:
            pictures["explained"] = self.explained
        figures = "".join(_figure(image, caption) for caption, image in pictures.items())
        return (
            f'<div style="display: flex; gap: 8px">{figures}</div>'
            f'<pre style="white-space: pre-wrap">{html.escape(self.text)}</pre>'
        )


def _figure(image: Image, caption: str) -> str:
    source = "data:image/png;base64," + base64.b64encode(image._repr_png_()).decode()
    return (
        f'<figure style="margin: 0"><img src="{source}" alt="{caption}" style="max-width: 100%">'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def diagnose(scene: Scene | PathLike, theirs: ImageLike) -> Diagnosis:
    """Looks for the fewest changes to `scene` with which shadelab draws `theirs`.

    Keep one `Scene` for a whole class: what is drawn for one picture serves the next.
    """
    if not isinstance(scene, Scene):
        if not is_path(scene):
            raise unexpected("scene", "a Scene or a path", scene)
        scene = Scene(scene)
    if is_path(theirs):
        texts, pictures = scene._kept_diagnoser().diagnose_file(path_of(theirs, "theirs"))
    else:
        picture = picture_of(theirs, "theirs")
        _require_size(picture.size(), tuple(scene["render.size"]))
        texts, pictures = scene._kept_diagnoser().diagnose(picture)

    as_json, summary, text = texts
    data = json.loads(as_json)
    names = Finding.__dataclass_fields__
    as_read, right, explained = (Image._of(picture) for picture in pictures)
    return Diagnosis(
        verdict=data["verdict"],
        findings=[Finding(**{name: found[name] for name in names}) for found in data["findings"]],
        unexplained_share=data["unexplained_share"],
        summary=summary,
        text=text,
        theirs=as_read,
        right=right,
        explained=explained,
        data=data,
    )


def _require_size(found: tuple[int, ...], wanted: tuple[int, ...]) -> None:
    if found != wanted:
        expected = f"the scene's size, {wanted} as width and height"
        raise unexpected("theirs", expected, found)
