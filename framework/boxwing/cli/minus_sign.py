"""Read the minus sign of typeset text (U+2212) in any flag's numbers, as it is read in files."""

import re

_BEFORE_A_NUMBER = re.compile("\N{MINUS SIGN}(?=\\.?\\d)")
# A file's name has a folder or an extension, and keeps every character.
_FILE = re.compile(r"[/\\][^=]*$|\.[A-Za-z]\w*$")


def with_plain_minus(word: str) -> str:
    """Return a word of the command line with "-" for each minus sign in front of a number."""
    return word if _FILE.search(word) else _BEFORE_A_NUMBER.sub("-", word)
