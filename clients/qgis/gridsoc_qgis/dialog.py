"""A job's dialog, which fills in the guess for each layer as it is chosen."""

import functools
from typing import Any

from processing.gui.AlgorithmDialog import AlgorithmDialog
from qgis.core import Qgis, QgsProcessingUtils
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QApplication

from . import fields, guesses, toml
from .words import tr

UNTIL_CLOSED = 0


class JobDialog(AlgorithmDialog):
    def __init__(self, job: Any, parent: Any) -> None:
        super().__init__(job, parent=parent)
        self.inputs: dict[str, fields.Schema] = job.inputs
        self.wrappers = self.mainWidget().wrappers
        self.layer_context = self.mainWidget().processing_context
        self.guesses = guesses.Guesses()
        # By parameter: the text that a guess put there.
        self.guessed: dict[str, str] = {}
        self.is_restoring = False
        for kind, entry in self.inputs.items():
            wrapper = self.wrappers[kind.upper()]
            wrapper.widgetValueHasChanged.connect(functools.partial(self.fill_in, kind))
            # QGIS would call it optional, because further keys may stand in for the layer.
            if [kind] in job.schema["x-required-inputs"]:
                wrapper.wrappedLabel().setText(entry["title"])

    def setParameters(self, parameters: dict[str, Any]) -> None:
        """Values from the history or a script stay as they are."""
        self.is_restoring = True
        try:
            super().setParameters(parameters)
        finally:
            self.is_restoring = False

    def fill_in(self, kind: str, _sender: Any = None) -> None:
        if self.is_restoring:
            return
        name = kind.upper()
        lists = fields.lists_of(self.inputs[kind])
        names = [f"{name}_{key.upper()}" for key in [*lists, "keys"]]
        # What was guessed for the last layer must not stay behind, least of all under Advanced.
        for field in names:
            if self.guessed.pop(field, None) == self.text_in(field):
                self.write(field, "")
        if any(self.text_in(field) for field in names):
            return
        keys = self.guess_for(kind)
        chosen, further = guesses.split(keys, lists)
        for key, text in {**chosen, "keys": further}.items():
            self.guessed[f"{name}_{key.upper()}"] = text
            self.write(f"{name}_{key.upper()}", text)
        self.announce(self.inputs[kind]["title"], chosen, further, is_open=guesses.OPEN_CHOICE in keys)

    def announce(self, title: str, chosen: dict[str, str], further: str, is_open: bool) -> None:
        keys = ", ".join(toml.pairs_of(chosen) + ([further] if further else []))
        sentences = []
        if keys:
            sentences.append(tr("{0}: guessed {1}. Check it.").format(title, keys))
        if is_open:
            sentences.append(tr("{0}: the file does not tell all. Give its unit, product or further keys.").format(title))
        if further or is_open:
            sentences.append(tr("Its further keys are under Advanced."))
        if sentences:
            self.messageBar().pushMessage("", " ".join(sentences), Qgis.Warning, UNTIL_CLOSED)

    def guess_for(self, kind: str) -> str:
        layer = QgsProcessingUtils.mapLayerFromString(self.text_in(kind.upper()), self.layer_context)
        if layer is None:
            return ""
        QApplication.setOverrideCursor(Qt.WaitCursor)
        try:
            return self.guesses.keys_of(kind, layer.source())
        finally:
            QApplication.restoreOverrideCursor()

    def text_in(self, field: str) -> str:
        return fields.text_of(self.wrappers[field].parameterValue())

    def write(self, field: str, text: str) -> None:
        self.wrappers[field].setParameterValue(text or None, self.layer_context)
