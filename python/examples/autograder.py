"""Grades one picture for Gradescope, with each finding as feedback.

In `run_autograder`, after the student's program has drawn the scene:

    python3 autograder.py scene.toml /autograder/submission/out.png /autograder/results/results.json
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

import shadelab

FULL_SCORE = 10
COST_OF_A_MISTAKE = 3


def entry(name: str, output: str, passed: bool) -> dict[str, str]:
    status = "passed" if passed else "failed"
    return {"name": name, "output": output, "output_format": "text", "status": status}


def feedback(finding: shadelab.Finding) -> dict[str, str]:
    if finding.kind == "convention":
        return entry(f"Allowed: {finding.set}", finding.says, passed=True)
    lines = [finding.says, f"Shows as: {finding.shows}", f"Look at: {finding.advice}"]
    if finding.alternatives:
        lines.append(f"Looks the same as: {', '.join(finding.alternatives)}")
    return entry(f"Mistake: {finding.set}", "\n".join(lines), passed=False)


def grade(scene: shadelab.Scene, picture: Path) -> dict[str, Any]:
    try:
        found = shadelab.diagnose(scene, picture)
    except shadelab.Error as error:
        return {"score": 0, "tests": [entry("Your picture", str(error), passed=False)]}

    findings = [finding for finding in found.findings if finding.part_of is None]
    mistakes = sum(finding.kind == "mistake" for finding in findings)
    score = max(FULL_SCORE - COST_OF_A_MISTAKE * mistakes, 0)
    overview = found.summary
    if found.verdict == "unexplained":
        # No list of mistakes accounts for it, so a person should set the score.
        score = 0
        overview = f"{found.text}\nThis picture needs a look by the course's staff."
    tests = [entry("Your picture", overview, found.is_right), *map(feedback, findings)]
    return {"score": score, "tests": tests}


if __name__ == "__main__":
    scene_file, picture_file, results_file = map(Path, sys.argv[1:])
    results = grade(shadelab.Scene(scene_file), picture_file)
    results_file.write_text(json.dumps(results, indent=2), encoding="utf-8")
