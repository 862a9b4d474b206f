"""Finds the program, and starts it with QGIS's GDAL and language."""

import os
import sys
from pathlib import Path
from typing import Any, Optional

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsApplication

from . import program
from .words import language, tr

SETTING = "GRIDSOC_PROGRAM"


def find() -> str:
    own = Path(__file__).parent / "bin" / ("gridsoc.exe" if os.name == "nt" else "gridsoc")
    setting = ProcessingConfig.getSetting(SETTING)
    if not setting and own.exists():
        if not os.access(own, os.X_OK):
            own.chmod(0o755)  # QGIS unpacks a zip without its permissions.
        return str(own)
    try:
        return program.find(setting)
    except program.GridSocError as error:
        advice = tr(
            "The GridSoc program was not found. Install the plugin's zip for your system, which has it, "
            "or name the program in Settings > Options > Processing > Providers > GridSoc."
        )
        raise program.GridSocError(advice, error.code) from error


def gdal_folder() -> Optional[Path]:
    """None where QGIS uses the system's GDAL, which the program finds by itself."""
    application = Path(QgsApplication.applicationDirPath())
    for folder in [application, application / "lib", application.parent / "Frameworks", Path(sys.prefix) / "lib"]:
        if any(folder.glob("libgdal.*")) or any(folder.glob("gdal*.dll")):
            return folder
    return None


def call(arguments: list[str], **listeners: Any) -> program.Reply:
    environment = dict(os.environ)
    folder = gdal_folder()
    if folder is not None:
        environment.setdefault("GRIDSOC_GDAL", str(folder))
    return program.call([find(), *arguments, "--language", language()], environment=environment, **listeners)
