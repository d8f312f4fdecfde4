"""MkDocs hooks. They add the pages that lie outside `docs`, and the API reference."""

import os
import re
import sys
from importlib import import_module
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
OUTSIDE = {
    "index.md": ROOT / "README.md",
    "changelog.md": ROOT / "CHANGELOG.md",
    "orekit-data.md": ROOT / "orekit-data/README.md",
}
HELPERS = ("quaternions", "vectors")
MISSIONS = ("swot", "sentinel3", "microscope", "envision")


def on_files(files, config):
    pages = {name: path.read_text(encoding="utf-8") for name, path in OUTSIDE.items()}
    for name, content in (pages | _reference()).items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_markdown(markdown, page, **_):
    """Links are written for the repository. One to a source file becomes that file's path."""
    name = page.file.src_uri
    written_in, shown_in = OUTSIDE.get(name, DOCS / name).parent, (DOCS / name).parent
    places = {path: DOCS / own for own, path in OUTSIDE.items()}

    def relinked(link):
        target = (written_in / link["path"]).resolve()
        target = places.get(target, target)
        if not target.is_relative_to(DOCS):
            return f"`{target.relative_to(ROOT).as_posix()}`"
        relative = Path(os.path.relpath(target, shown_in)).as_posix()
        return f"[{link['text']}]({relative}{link['anchor']})"

    pattern = r"\[(?P<text>[^\]]*)\]\((?!http)(?P<path>[^)#\s]+)(?P<anchor>#[^)]*|)\)"
    return re.sub(pattern, relinked, markdown)


def _reference():
    # The list of public things that no module exports is the one that the release tests pin.
    sys.path.append(str(ROOT))
    from tests.release.surface import RETURNED

    def exported(*modules):
        return [f"{own}.{name}" for own in modules for name in import_module(own).__all__]

    helpers = [f"boxwing.plugin.{name}" for name in HELPERS]
    plugin = [name for name in exported("boxwing.plugin", "boxwing.testing") if name not in helpers]
    pages = {
        "boxwing": ("The boxwing package", exported("boxwing")),
        "results": ("Parts of results", [f"{k.__module__}.{k.__name__}" for k in RETURNED]),
        "plugin": ("Names for plugins", [*plugin, "boxwing.host.hooks"]),
        "arrays": ("Quaternions and vectors", helpers),
        "missions": ("The missions' packages", exported(*(f"boxwing_{own}" for own in MISSIONS))),
    }

    def entry(page, name):
        if page == "results":
            return f"::: {name}\n    options: {{show_root_full_path: false}}\n"
        if page == "arrays":
            public = getattr(import_module("boxwing.plugin"), name.rpartition(".")[2]).__all__
            return f"::: {name}\n    options: {{members: {public}}}\n"
        return f"::: {name}\n"

    return {
        f"reference/{name}.md": f"# {title}\n\n" + "\n".join(entry(name, own) for own in names)
        for name, (title, names) in pages.items()
    }
