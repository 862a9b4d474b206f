"""What all algorithms share: progress, cancelling, messages, and loading the result."""

import os
from typing import Any, Optional

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputHtml,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFolderDestination,
)

from . import launcher
from .program import Event, GridSocError, Reply
from .words import tr

Values = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    def canExecute(self) -> tuple[bool, str]:
        try:
            launcher.find()
        except GridSocError as error:
            return False, str(error)
        return True, ""

    def add_folder(self, has_report: bool = True) -> None:
        self.addParameter(QgsProcessingParameterBoolean("OVERWRITE", tr("Replace an earlier result"), False))
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", tr("Result folder")))
        if has_report:
            self.addOutput(QgsProcessingOutputHtml("REPORT", tr("Report")))

    def folder(self, values: Values, context: Any) -> str:
        return os.path.abspath(str(self.parameterAsFileOutput(values, "OUTPUT", context)))

    def overwrite(self, values: Values, context: Any) -> list[str]:
        return ["--overwrite"] if self.parameterAsBool(values, "OVERWRITE", context) else []

    def call(self, arguments: list[str], feedback: Any) -> Reply:
        def listen(event: Event) -> None:
            if event["event"] == "progress":
                feedback.setProgress(100 * event["done"] / event["total"])
            elif event["event"] == "diagnostic" and event["severity"] != "error":
                say = feedback.pushInfo if event["severity"] == "phrase" else feedback.pushWarning
                say(self.in_words(event))

        try:
            reply = launcher.call(arguments, listen=listen, is_cancelled=feedback.isCanceled)
        except GridSocError as error:
            raise QgsProcessingException("\n".join(map(self.in_words, error.diagnostics)) or str(error)) from error
        feedback.pushConsoleInfo(reply.result["text"])
        return reply

    def compute(self, arguments: list[str], values: Values, context: Any, feedback: Any) -> Values:
        """Runs a command that writes a result folder, and has QGIS load what it shows."""
        folder = self.folder(values, context)
        reply = self.call([*arguments, "--out", folder, *self.overwrite(values, context)], feedback)
        results = {"OUTPUT": folder}
        for output in reply.outputs:
            if output["kind"] == "page" and os.path.samefile(os.path.dirname(output["path"]), folder):
                results["REPORT"] = output["path"]
            if output["show"]:
                # QGIS finds the style, which lies beside the layer or in it.
                details = QgsProcessingContext.LayerDetails(output["title"], context.project())
                details.forceName = True
                context.addLayerToLoadOnCompletion(output["path"], details)
        return results

    def in_words(self, diagnostic: Event) -> str:
        label = self.label_of(diagnostic["key"] or "")
        text = f"{diagnostic['text']} [{diagnostic['code']}]"
        return f"{label}: {text}" if label else text

    def label_of(self, key: str) -> Optional[str]:
        """The parameter that sets a key, or the nearest table around it."""
        parts = key.upper().removeprefix("INPUTS.").split(".")
        for length in range(len(parts), 0, -1):
            parameter = self.parameterDefinition("_".join(parts[:length]))
            if parameter is not None:
                return str(parameter.description())
        return None
