"""What the formats of the International Laser Ranging Service (ILRS) share."""

_PIECES = "ABCDEFGHJKLMNPQRSTUVWXYZ"
# The reflectors on the Moon have identifiers that name no launch.
_LUNAR = range(100, 105)


def cospar_id(ilrs_id: str) -> str:
    """Return 2016-011A for the ILRS's 1601101, or an empty text if it names no launch."""
    if not ilrs_id.isdecimal() or int(ilrs_id) in _LUNAR:
        return ""
    launch, piece = divmod(int(ilrs_id), 100)
    if not (launch % 1000 and 0 < piece <= len(_PIECES)):
        return ""
    year = (launch // 1000 - 57) % 100 + 1957
    return f"{year}-{launch % 1000:03}{_PIECES[piece - 1]}"
