"""The algorithms that work on run files."""

import os
from typing import Any

from qgis.core import QgsProcessingOutputFile, QgsProcessingParameterFile

from .algorithm import Algorithm, Values
from .words import tr


class Command(Algorithm):
    title = ""
    files = {"RUN_FILE": "Run file"}

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return tr(self.title)

    def createInstance(self) -> "Command":
        return type(self)()

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_files()
        self.add_folder()

    def processAlgorithm(self, values: Values, context: Any, feedback: Any) -> Values:
        return self.compute(self.arguments(values, context), values, context, feedback)

    def add_files(self) -> None:
        for name, label in self.files.items():
            self.addParameter(QgsProcessingParameterFile(name, tr(label), fileFilter="GridSoc (*.toml *.json)"))

    def arguments(self, values: Values, context: Any) -> list[str]:
        return [self.name(), *(os.path.abspath(self.parameterAsFile(values, name, context)) for name in self.files)]


class Run(Command):
    title = "Run a run file"


class Study(Command):
    title = "Run a study"


class Compare(Command):
    title = "Compare two run files"
    files = {**Command.files, "SECOND_RUN_FILE": "Second run file"}


class Check(Command):
    title = "Check a run file"

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_files()

    def processAlgorithm(self, values: Values, context: Any, feedback: Any) -> Values:
        self.call(self.arguments(values, context), feedback)
        return {}


class Sample(Command):
    title = "Make the synthetic sample"

    def initAlgorithm(self, config: Any = None) -> None:
        self.add_folder(has_report=False)
        self.addOutput(QgsProcessingOutputFile("RUN_FILE", tr("Run file")))

    def processAlgorithm(self, values: Values, context: Any, feedback: Any) -> Values:
        folder = self.folder(values, context)
        reply = self.call(["init", folder, "--sample", *self.overwrite(values, context)], feedback)
        return {"OUTPUT": folder, "RUN_FILE": reply.outputs[0]["path"]}
