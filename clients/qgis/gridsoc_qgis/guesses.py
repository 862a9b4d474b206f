"""What `gridsoc init` would write for a layer."""

import os
import re

from . import launcher, toml
from .program import GridSocError

# What a draft has where the user must choose.
OPEN_CHOICE = '"CHOOSE"'


class Guesses:
    """Drafts each folder once, since inputs often share one, and a draft reads all its rasters."""

    def __init__(self) -> None:
        self.drafts: dict[str, str] = {}

    def keys_of(self, kind: str, path: str) -> str:
        """The keys for this file as this input; none if the draft takes the file for something else."""
        if not os.path.isfile(path):
            return ""
        folder, name = os.path.split(path)
        if folder not in self.drafts:
            self.drafts[folder] = draft_of(folder)
        start = f"{kind} = {{ path = {toml.value_of(name)}, "
        found = re.search(f"^(?:# )?{re.escape(start)}(.*) }}", self.drafts[folder], re.MULTILINE)
        return found[1] if found else ""


def draft_of(folder: str) -> str:
    try:
        return str(launcher.call(["init", folder, "--print"]).result["text"])
    except GridSocError:
        return ""  # The run says what is wrong with the file, or which key it lacks.


def split(keys: str, lists: dict[str, list[str]]) -> tuple[dict[str, str], str]:
    """Parts the keys into the choices from these lists, and the rest. A choice that is still open is in neither."""
    keys = re.sub(f"\\w+ = {OPEN_CHOICE}(, )?", "", keys).removesuffix(", ")
    chosen: dict[str, str] = {}
    for key, choices in lists.items():
        # A table within the keys, such as an error's, may have a unit of its own.
        found = re.match(f'(?P<before>[^{{]*?)\\b{key} = "(?P<value>[^"]*)"(, |$)', keys)
        if found is not None and found["value"] in choices:
            chosen[key] = found["value"]
            keys = (found["before"] + keys[found.end():]).removesuffix(", ")
    return chosen, keys
