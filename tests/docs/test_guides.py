"""The manual's examples run and print what it shows, and its links lead somewhere."""

import io
import os
import re
import shlex
import shutil
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from tests.docs.manual import PAGES, ROOT, part_shown, reads_the_same, steps_of

REWRITING = bool(os.environ.get("REWRITE_THE_MANUAL"))
RUNS = sorted(
    {(name, s.is_real) for name, page in PAGES.items() for s in steps_of(page) if s.kind == "run"}
)


@pytest.mark.parametrize(("name", "real"), RUNS)
def test_the_examples_run(name, real, cli, saved, pip_install, short_scan, monkeypatch, request):
    """Each page starts from a clone's examples, and makes whatever else it needs."""
    monkeypatch.setenv("COLUMNS", "80")
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    page, names, printed, outputs = PAGES[name], {"__name__": "example"}, "", []
    for step in (step for step in steps_of(page) if step.is_real == real):
        if step.kind == "file":
            saved(step.argument, step.text)
        elif step.kind == "run":
            for source in (request.getfixturevalue("real_file")(p) for p in step.argument.split()):
                if not Path(source.name).exists():
                    Path(source.name).symlink_to(source)
            printed = run(step, names, cli, pip_install)
        elif step.kind == "output":
            outputs.append((step, part_shown(printed, step.argument)))
        elif step.kind == "picture":
            assert Path(step.argument).stat().st_size
            if REWRITING:
                keep_picture(Path(step.argument), page.parent / step.text, request)
    for step, text in reversed(outputs):
        if REWRITING:
            old = page.read_text()
            page.write_text(old[: step.place[0]] + text + old[step.place[1] :])
        else:
            assert reads_the_same(step.text, text), f"run python -m tests.docs. It prints:\n{text}"


def run(step, names, cli, pip_install):
    with redirect_stdout(printed := io.StringIO()), redirect_stderr(printed):
        if step.language == "python":
            exec(compile(step.text, "example", "exec"), names)
        for line in step.text.replace("\\\n", " ").splitlines() * (step.language == "sh"):
            program, *words = shlex.split(line, comments=True)
            if program == "pip":
                pip_install(words[-1].removesuffix("[test]"))
            else:
                assert program == "boxwing"
                assert cli(*([word] for word in words)).status == 0, printed.getvalue()
    assert "warning" not in printed.getvalue()
    return printed.getvalue()


def keep_picture(made, kept, request):
    from PIL import Image

    if made.suffix == ".html":
        page = request.getfixturevalue("browser").new_page(viewport={"width": 1100, "height": 800})
        page.goto(made.resolve().as_uri())
        page.wait_for_timeout(1500)
        page.screenshot(path=(made := Path("screenshot.png")))
    Image.open(made).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, 2).save(kept)


@pytest.mark.parametrize("name", PAGES)
def test_no_block_escapes_the_tests(name):
    page, steps = PAGES[name], steps_of(PAGES[name])
    text = page.read_text()
    assert text.count("```") == 2 * sum(step.language is not None for step in steps)
    for step in steps:
        if step.kind == "run":
            assert step.language in ("sh", "python"), step.text
        elif step.kind == "file":
            assert Path(step.argument).parts[0] in text[step.place[1] :], "nothing reads it"
        elif step.kind == "excerpt":
            assert step.text in (page.parent / step.argument).read_text()
        elif step.kind == "set-up":
            assert name == "README.md" and step.text.startswith("python3 -m venv ")
        else:
            assert step.kind in ("output", "picture", "image")


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_to_a_page_a_heading_or_a_source_file(name):
    page = PAGES[name]
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        linked = page.parent / target if target else page
        text = "" if linked.is_dir() else linked.read_text("latin-1")
        headings = re.findall(r"^#+ (.*)", text, re.M)
        slugs = [re.sub(r"[^\w -]", "", own).lower().replace(" ", "-") for own in headings]
        assert anchor in ["", *slugs], target


def test_the_glossary_has_every_abbreviation():
    """Words in code, such as a format's keys, are no abbreviations."""
    glossary = PAGES["docs/glossary.md"].read_text()
    entries = " ".join(re.findall(r"^\| ([^|]+) \|", glossary, re.M))
    prose = " ".join(page.read_text() for page in PAGES.values())
    prose = re.sub(
        r"(?s)```.*?```|<!--.*?-->|`[^`]*`|\]\([^)]*\)|(ESA-ENVIS|ECSS-E)\S*", " ", prose
    )
    pattern = r"(?<![\w.])[A-Z]{2}[A-Z\d]*(?=s?\b)"
    assert sorted({*re.findall(pattern, prose)} - {*re.findall(pattern, entries)}) == []


def test_a_changed_figure_or_word_in_the_output_is_caught():
    assert reads_the_same("RMS  1.04 cm\n────\n", "RMS 1.05 cm\n───\n")
    for other in ("RMS 1.09 cm", "RMS -1.04 cm", "RMS 1.04 m", "RMS 1.04 cm 2.0"):
        assert not reads_the_same("RMS 1.04 cm", other)
