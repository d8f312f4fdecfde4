"""boxwing data"""

from typing import Annotated, Any

import typer

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.unused_data import unused_files
from boxwing.commands.flags import option
from boxwing.host.report import Listing, Report
from boxwing.model.base.data_files import update_folder, user_folder
from boxwing.model.base.data_kinds import LEAP_SECONDS
from boxwing.model.base.data_reading import date_of
from boxwing.model.base.data_use import midnight
from boxwing.model.base.errors import BoxwingError, one_of
from boxwing.orekit.data.data_report import DataInUse, data_in_use

Action = Annotated[
    str | None,
    typer.Argument(
        metavar="[update]",
        help="Download the newest Earth orientation, leap seconds and space weather.",
    ),
]
Mirror = Annotated[
    str | None,
    option(
        "--from",
        "URL_OR_FOLDER",
        "Update from this mirror or folder instead of the publishers' servers.",
    ),
]


def data(action: Action = None, mirror: Mirror = None, as_json: flags.Json = False) -> None:
    """Show the physical data in use, or update it.

    It lists the files of each kind, such as Earth orientation and space weather, with the dates
    that they cover, and any file in your data folder that is not used.
    'boxwing data update' downloads newer files.

    Example: boxwing data
    """
    if action is not None:
        one_of(action, ["update"], "the word after 'boxwing data'")
    elif mirror is not None:
        raise BoxwingError("--from belongs to 'boxwing data update'. Add the word update.")
    Delivery(as_json).deliver(_updated(mirror) if action else _in_use())


def _in_use() -> Report:
    kinds = data_in_use()
    document: dict[str, Any] = {
        item.kind.key: {
            "folder": item.folder,
            "files": item.files,
            "start_utc": item.span and item.span.start.iso(),
            "stop_utc": item.span and item.span.stop.iso(),
            "note": item.note,
            "how_to_update": item.how_to_update,
            **({"addresses": item.kind.addresses} if item.kind.addresses else {}),
        }
        for item in kinds
    }
    note = (
        f"Updates are kept in {update_folder()}. With no network, fetch one address of each kind "
        "elsewhere, and run 'boxwing data update --from FOLDER'."
    )
    listings = [_listing(item) for item in kinds]
    if unused := unused_files(kinds):
        document["unused"] = {"folder": str(user_folder()), "files": list(unused)}
        listings.append(Listing(f"Not used in {user_folder()}", ("File", "Why"), [*unused.items()]))
    return Report(document, listings, [note])


def _listing(item: DataInUse) -> Listing:
    names = item.files if len(item.files) <= 4 else [*item.files[:4], "..."]
    rows = [
        ("Files", ", ".join(names)),
        ("From", item.folder),
        ("Span", "; ".join(filter(None, (str(item.span or ""), item.note))) or "any date"),
        ("To update", item.how_to_update),
        *(("Published at", address) for address in item.kind.addresses),
    ]
    return Listing(item.kind.title, (), rows)


def _updated(mirror: str | None) -> Report:
    from boxwing.analysis.data.update import update_data

    outcomes = update_data(mirror)
    files = [
        {
            "kind": new.kind.key,
            "file": new.name,
            "source": new.source,
            "newest_utc": midnight(new.newest),
            "stored": stored,
        }
        for new, stored in outcomes
    ]
    rows = [
        (
            new.kind.title,
            new.source,
            f"{'last changed on' if new.kind == LEAP_SECONDS else 'measured to'} "
            f"{date_of(new.newest)}",
            "stored" if stored else "not stored: the last update is newer",
        )
        for new, stored in outcomes
    ]
    document = {"folder": update_folder(), "files": files}
    return Report(document, [Listing(f"Update in {update_folder()}", (), rows)])
