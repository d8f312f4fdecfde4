"""Rewrite the manual's printed output and pictures: python -m tests.docs [WORD ...]

With words, only the pages whose names hold one of them are rewritten.
"""

import os
import sys
from pathlib import Path

import pytest

if __name__ == "__main__":
    os.environ["REWRITE_THE_MANUAL"] = "1"
    chosen = f"test_the_examples and ({' or '.join(sys.argv[1:]) or 'md'})"
    tests = str(Path(__file__).with_name("test_guides.py"))
    sys.exit(pytest.main([tests, "-q", "--tb=short", "-k", chosen]))
