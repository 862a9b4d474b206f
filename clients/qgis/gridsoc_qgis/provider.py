"""Registers the algorithms with Processing."""

import json

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import Qgis, QgsApplication, QgsMessageLog, QgsProcessingProvider

from . import launcher
from .commands import Check, Compare, Run, Sample, Study
from .jobs import Job
from .program import GridSocError
from .words import tr


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "gridsoc"

    def name(self) -> str:
        return "GridSoc"

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        ProcessingConfig.addSetting(Setting(self.name(), launcher.SETTING, tr("Program"), "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(launcher.SETTING)

    def loadAlgorithms(self) -> None:
        for command in (Run, Check, Compare, Study, Sample):
            self.addAlgorithm(command())
        try:
            schema = json.loads(launcher.call(["describe"]).result["text"])
        except GridSocError as error:
            # The commands above stay, and say the same when they are opened.
            QgsMessageLog.logMessage(str(error), "GridSoc", Qgis.Warning)
            return
        for name, job in schema["$defs"].items():
            self.addAlgorithm(Job(name, job))


class Plugin:
    def __init__(self) -> None:
        self.provider = Provider()

    def initProcessing(self) -> None:
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)
