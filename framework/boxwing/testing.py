"""The conformance checks, for a plugin's own tests.

To run them with pytest, put `from boxwing.testing import test_conformance` in a test file.
"""

import tomllib
from pathlib import Path
from typing import Any

from boxwing.api.mission import mission
from boxwing.conformance.kit import check
from boxwing.host.registry import registry

__all__ = ["check", "test_conformance"]


def test_conformance(request: Any) -> None:
    """Test that each mission in the nearest `pyproject.toml` passes every conformance check."""
    files = (folder / "pyproject.toml" for folder in Path(request.path).parents)
    project = tomllib.loads(next(f for f in files if f.is_file()).read_text("utf-8"))["project"]
    modules = project.get("entry-points", {}).get("boxwing", {}).values()
    plugins = registry()
    names = [
        c.spacecraft.name for c in plugins.claims if any(f"'{m}'" in c.plugin for m in modules)
    ]
    if not names:
        raise AssertionError(" ".join(plugins.problems) or "Install the plugin: pip install -e .")
    failures = [
        f"{name}, {title}: {outcome['message']}"
        for name in names
        for title, outcome in check(mission(name)).data["checks"].items()
        if outcome["result"] == "failed"
    ]
    if failures:
        raise AssertionError("\n".join(failures))
