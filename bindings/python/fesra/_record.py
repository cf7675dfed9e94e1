"""Ground-motion files."""

import os

from . import _catalogue
from ._call import OUT
from ._result import Result, result


def read_record(path: str | os.PathLike[str], **options: float | str | None) -> Result:
    """Reads a PEER AT2, ESM or K-NET file, a table or a series: "acceleration", "dt", "start" and "unit".

    The options say what the file does not, such as `dt=0.02`, `column=2` or `decimal="comma"`, and
    `layout="rows"` for one series with several values to a line.
    """
    if options:
        return result("fesra_record_read_with", os.fsencode(path), _catalogue.options(options), OUT)
    return result("fesra_record_read", os.fsencode(path), OUT)
