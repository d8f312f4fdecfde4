import csv
from pathlib import Path

import pytest


@pytest.fixture
def summary():
    def rows(folder="out"):
        with Path(folder, "summary.csv").open(encoding="utf-8") as file:
            return list(csv.DictReader(file))

    return rows
