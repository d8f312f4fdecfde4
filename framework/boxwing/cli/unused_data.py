"""The files in the user's data folder that Boxwing does not use, and why."""

from collections.abc import Sequence
from pathlib import Path

from boxwing.analysis.tracking.station_files import station_candidates, station_catalogue
from boxwing.model.base.data_files import DataFile, files_in, user_folder
from boxwing.model.base.data_kinds import ANY_FILE, KINDS, LEAP_SECONDS
from boxwing.model.base.data_use import recording
from boxwing.model.base.errors import BoxwingError, warn
from boxwing.orekit.data.data_report import DataInUse
from boxwing.orekit.runtime.context_files import has_own_data, loaded_places


def unused_files(in_use: Sequence[DataInUse]) -> dict[str, str]:
    """Return the reason for each unused file, by its path within the folder.

    Hidden files and folders, such as `.git`, are left out.
    """
    if (folder := user_folder()) is None:
        return {}
    used = {place for item in in_use for place in item.places} | _station_places()
    loaded, reasons = loaded_places(), {}
    for file in files_in(folder, ANY_FILE, "user"):
        within = Path(file.place.removeprefix(str(folder)).lstrip("!/\\"))
        # Orekit reads a few files of other kinds by itself, such as itrf-versions.conf.
        for_orekit = file.place in loaded and not any(kind.matches(file.name) for kind in KINDS)
        hidden = any(part.startswith(".") for part in within.parts)
        if not (file.place in used or for_orekit or hidden):
            reasons[within.as_posix()] = _reason(file)
    return reasons


def _station_places() -> set[str]:
    """Read the station files as laser ranging does, which knows them by their content."""
    with recording() as use:
        try:
            station_catalogue([])
        except BoxwingError as error:
            # It is no fault to have no stations, but one damaged file stops the reading of all.
            candidates = {file.place for file in station_candidates()}
            if any(place in str(error) for place in candidates):
                warn(f"{error} Until then, no station file can be used.")
    return {used.file.place for source in use.sources for used in source()}


def _reason(file: DataFile) -> str:
    kind = next((kind for kind in KINDS if kind.matches(file.name)), None)
    if kind is None:
        return "Boxwing reads no data under this name, and took no station from it"
    if has_own_data() and kind != LEAP_SECONDS:
        return f"{kind.title} comes from your Orekit DataContext"
    return f"{kind.title}: the files in use take its place"
