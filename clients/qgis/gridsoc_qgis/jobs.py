"""A job's dialog, built from `gridsoc describe`, and the run file that its values make."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Optional

from qgis.core import (
    QgsProcessingException,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
)

from . import fields, toml
from .algorithm import Algorithm, Values
from .fields import Schema, advanced, lists_of, text_of
from .guesses import Guesses
from .words import tr

# These stand in the dialog's main part, beside the inputs that a job requires.
USUAL = {"PADDY", "MODEL_NAME", "ROTHC_COUNTRY"}
REGION_KEYS = {"REGIONS_PATH", "REGIONS_NAME", "REGIONS_LAYER"}


class Job(Algorithm):
    def __init__(self, job: str, schema: Schema) -> None:
        super().__init__()
        self.job = job
        self.schema = schema
        self.inputs: dict[str, Schema] = schema["properties"]["inputs"]["properties"]
        # The model's name chooses the job, so a run file always gets one.
        self.model: str = schema["properties"]["model"]["properties"]["name"]["enum"][0]

    def name(self) -> str:
        return self.job

    def displayName(self) -> str:
        return str(self.schema.get("title", self.job))

    def shortHelpString(self) -> str:
        return tr(
            "Choose a layer for each input. If unit, product and further keys are all empty, GridSoc guesses them, and says so."
        )

    def createInstance(self) -> "Job":
        return Job(self.job, self.schema)

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        """With None, QGIS shows its plain dialog, and the guesses are made as the job runs."""
        try:
            from .dialog import JobDialog  # It needs QGIS's windows, which qgis_process lacks.
        except ImportError:
            return None
        return JobDialog(self.create(), parent.window() if parent else None)

    def initAlgorithm(self, config: Any = None) -> None:
        required = {kind for kinds in self.schema["x-required-inputs"] for kind in kinds}
        for kind, entry in self.inputs.items():
            self.add_input(kind.upper(), entry, is_rare=kind not in required and kind.upper() not in USUAL)
        regions = self.schema["properties"]["regions"]
        self.addParameter(QgsProcessingParameterVectorLayer("REGIONS", regions["title"], optional=True))
        label = f"{regions['title']}: {regions['properties']['name']['title']}"
        self.addParameter(QgsProcessingParameterField("REGIONS_NAME", label, None, "REGIONS", optional=True))
        for name, table, key in self.settings():
            schema = self.schema["properties"][table]
            title = schema["properties"][key]["title"]
            label = title if title == schema["title"] else f"{schema['title']}: {title}"
            self.addParameter(advanced(fields.parameter_of(name, label, schema["properties"][key]), name not in USUAL))
        self.parameterDefinition("MODEL_NAME").setDefaultValue(self.model)
        label = tr("Further tables of the run file, such as [[scenario]]")
        self.addParameter(advanced(QgsProcessingParameterString("TABLES", label, multiLine=True, optional=True)))
        self.add_folder()

    def add_input(self, name: str, entry: Schema, is_rare: bool) -> None:
        # Even a required input may have no layer: its further keys can give a value, a table or several files.
        self.addParameter(advanced(QgsProcessingParameterRasterLayer(name, entry["title"], optional=True), is_rare))
        for key, choices in lists_of(entry).items():
            label = f"{entry['title']}: {entry['properties'][key]['title']}"
            self.addParameter(advanced(fields.list_parameter(f"{name}_{key.upper()}", label, choices), is_rare))
        label = f"{entry['title']}: {tr('further keys, such as scale = 0.1, nodata = [0]')}"
        self.addParameter(advanced(QgsProcessingParameterString(f"{name}_KEYS", label, optional=True)))

    def settings(self) -> Iterator[tuple[str, str, str]]:
        """Each parameter that is a key outside [inputs], with its table and key."""
        for table, schema in self.schema["properties"].items():
            for key in schema.get("properties", []) if table != "inputs" else []:
                name = f"{table}_{key}".upper()
                if name not in REGION_KEYS:
                    yield name, table, key

    def processAlgorithm(self, values: Values, context: Any, feedback: Any) -> Values:
        text = toml.document_of(self.config(values, context, feedback)) + "\n" + text_of(values.get("TABLES"))
        with tempfile.TemporaryDirectory() as folder:
            run_file = Path(folder) / f"{self.job}.toml"
            run_file.write_text(text, encoding="utf-8")
            results = self.compute(["run", str(run_file)], values, context, feedback)
        # Beside the folder, which holds only the files that its run.json lists.
        Path(results["OUTPUT"] + ".qgis.toml").write_text(text, encoding="utf-8")
        return results

    def config(self, values: Values, context: Any, feedback: Any) -> dict[str, Values]:
        config: dict[str, Values] = {"model": {"name": self.model}}
        guesses = Guesses()
        entries = {kind: self.entry(kind, values, context, feedback, guesses) for kind in self.inputs}
        config["inputs"] = {kind: entry for kind, entry in entries.items() if entry}
        regions = self.parameterAsVectorLayer(values, "REGIONS", context)
        if regions is not None:
            config["regions"] = self.source_of(regions, "REGIONS")
            if text_of(values.get("REGIONS_NAME")):
                config["regions"]["name"] = text_of(values.get("REGIONS_NAME"))
        for name, table, key in self.settings():
            if text_of(values.get(name)):
                schema = self.schema["properties"][table]["properties"][key]
                config.setdefault(table, {})[key] = fields.value_of(text_of(values.get(name)), schema)
        return config

    def entry(self, kind: str, values: Values, context: Any, feedback: Any, guesses: Guesses) -> Optional[toml.Verbatim]:
        name = kind.upper()
        layer = self.parameterAsRasterLayer(values, name, context)
        chosen = {key: text_of(values.get(f"{name}_{key.upper()}")) for key in lists_of(self.inputs[kind])}
        chosen = {key: choice for key, choice in chosen.items() if choice}
        further = text_of(values.get(f"{name}_KEYS"))
        if layer is not None and not chosen and not further:
            further = guesses.keys_of(kind, layer.source())
            if further:
                feedback.pushWarning(tr("{0}: guessed {1}. Check it.").format(self.inputs[kind]["title"], further))
        if layer is not None and layer.dataProvider().userNoDataValues(1) and "nodata" not in further:
            advice = tr("{0}: this layer has nodata values from QGIS. Give them as nodata = [...] in its further keys.")
            raise QgsProcessingException(advice.format(self.inputs[kind]["title"]))
        source = {} if layer is None else self.source_of(layer, name)
        pairs = toml.pairs_of({**source, **chosen}) + ([further] if further else [])
        return toml.Verbatim("{ " + ", ".join(pairs) + " }") if pairs else None

    def source_of(self, layer: Any, name: str) -> Values:
        label = self.parameterDefinition(name).description()
        if layer.providerType() not in ("gdal", "ogr"):
            raise QgsProcessingException(tr("{0}: this layer is not a file. Save it as one.").format(label))
        if layer.providerType() == "ogr" and layer.isModified():
            raise QgsProcessingException(tr("{0}: this layer has unsaved edits. Save them first.").format(label))
        source = {"path": layer.source()}
        if layer.crs().isValid() and layer.crs() != layer.dataProvider().crs():
            source["crs"] = layer.crs().authid() or layer.crs().toWkt()
        return source
