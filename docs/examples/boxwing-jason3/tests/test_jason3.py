from boxwing.testing import test_conformance  # noqa: F401
