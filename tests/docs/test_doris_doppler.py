"""The manual's example of a user's own observations, on Envisat's real DORIS data."""

import re
import runpy
from pathlib import Path

import numpy as np

EXAMPLES = Path(__file__).parents[2] / "docs/examples"


def test_a_real_day_is_fitted_and_lies_near_the_navigator(real_file, monkeypatch):
    files = [real_file(f"doris/{name}*") for name in ("DORDATA", "ids", "DOR_DID")]
    monkeypatch.setattr("sys.argv", ["", *map(str, [EXAMPLES / "inputs/envisat.yaml", *files])])
    found = runpy.run_path(str(EXAMPLES / "doris_doppler.py"))
    assert len(found["fit"].parameters) == 11
    assert found["found"].rms < 0.8e-3 and found["found"].edited.mean() < 0.01
    assert np.sqrt(np.mean(found["apart"] ** 2)) < 1.0


def test_it_imports_public_names_only():
    imported = re.findall(
        r"(?m)^(?:from|import) (boxwing\S*)", (EXAMPLES / "doris_doppler.py").read_text()
    )
    assert imported == ["boxwing", "boxwing.plugin"]
