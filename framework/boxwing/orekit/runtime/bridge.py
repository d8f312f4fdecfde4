"""Classes, proxies and readable errors from a running Java. Nothing here starts Java."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import jpype

from boxwing.model.base.errors import BoxwingError

Java = Any
"""A Java object or class. JPype makes them at run time, so their types are not checked."""

MORE_HEAP = "Give it more, for example with JAVA_TOOL_OPTIONS=-Xmx2g."


@cache
def java_class(name: str) -> Java:
    """Return a Java class by its full name."""
    return jpype.JClass(name)


def proxy_of(interface: Java, methods: object) -> Java:
    """Return a Java object that forwards an interface to a Python object's methods."""
    public = {name: staticmethod(getattr(methods, name)) for name in dir(methods) if name[0] != "_"}
    # Out of a Java list JPype hands back the proxy itself, so that has the methods too.
    proxy = type("Proxy", (jpype.JProxy,), public)
    return interface @ proxy(interface, inst=methods)


@contextmanager
def explained(work: str, remedy: str = "") -> Iterator[None]:
    """Turn a Java exception into a `BoxwingError`, without the Java stack."""
    try:
        with explained_out_of_memory():
            yield
    except jpype.JException as error:
        cause = str(error.getMessage() or error.getClass().getSimpleName()).rstrip(".")
        raise BoxwingError(f"{work}: {cause}. {remedy}".strip()) from None


@contextmanager
def explained_out_of_memory() -> Iterator[None]:
    """Turn Java's `OutOfMemoryError` into a `BoxwingError`, and let any other pass."""
    try:
        yield
    except jpype.JException as error:
        # Asking Java for the class would itself need memory.
        if not type(error).__name__.endswith("OutOfMemoryError"):
            raise
        raise BoxwingError(f"Java has run out of memory. {MORE_HEAP}") from None
