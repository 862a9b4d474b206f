"""In real QGIS, without a screen, with the plugin unpacked from its zip into a fresh profile."""

import os
import shutil
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import Mock

import pytest
from conftest import CHINA, gridsoc_command, totals
from qgis.core import (
    QgsApplication,
    QgsLayerTreeModel,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.gui import QgsBrowserGuiModel, QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtCore import QSettings
from qgis.PyQt.QtWidgets import QMainWindow

CHINA_DIALOG = {
    "TEMPERATURE": str(CHINA / "bio1.bil"), "TEMPERATURE_UNIT": "degC", "TEMPERATURE_KEYS": "scale = 0.1",
    "PRECIPITATION": str(CHINA / "bio12.bil"), "PRECIPITATION_UNIT": "mm",
    "CLAY": str(CHINA / "T_CLAY.nc4"), "CLAY_UNIT": "%", "CLAY_KEYS": "nodata = [0]",
    "PH": str(CHINA / "T_PH_H2O.nc4"),
    "SOC": str(CHINA / "T_OC.nc4"), "SOC_UNIT": "%", "SOC_KEYS": "nodata = [0]",
    "CROPLAND": str(CHINA / "cropland_2003.tif"), "CROPLAND_UNIT": "fraction",
    "PADDY": str(CHINA / "rice.nc4"), "PADDY_UNIT": "ha", "PADDY_KEYS": 'combine = "sum"',
    "REGIONS": str(CHINA / "provinces.geojson"), "REGIONS_NAME": "name", "REGIONS_GROUPS": str(CHINA / "groups.csv"),
    "GRID_CRS": "+proj=aea +lat_0=0 +lon_0=105 +lat_1=25 +lat_2=47 +datum=WGS84 +units=m",
    "GRID_RESOLUTION": "10000", "GRID_BOUNDS": "-2700000, 1800000, 2300000, 6000000",
}


class Feedback(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings = []

    def pushWarning(self, text):
        self.warnings.append(text)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    profile = tmp_path_factory.mktemp("profile")
    plugins = profile / "python/plugins"
    zipfile.ZipFile(os.environ["GRIDSOC_PLUGIN"]).extractall(plugins)
    QSettings.setPath(QSettings.NativeFormat, QSettings.UserScope, str(profile))
    application = QgsApplication([], True, str(profile))
    application.initQgis()
    sys.path += [str(plugins), str(Path(QgsApplication.pkgDataPath()) / "python/plugins")]
    import processing
    import qgis.utils
    from processing.core.Processing import Processing

    Processing.initialize()
    qgis.utils.plugin_paths = [str(plugins)]
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("gridsoc_qgis") and qgis.utils.startProcessingPlugin("gridsoc_qgis")
    yield processing.run
    QgsProject.instance().clear()


def sample_dialog(sample, out):
    return {
        "TEMPERATURE": str(sample / "temperature.tif"), "TEMPERATURE_UNIT": "degC",
        "PRECIPITATION": str(sample / "precipitation.tif"), "PRECIPITATION_UNIT": "mm",
        "IRRIGATION_KEYS": 'value = 50, unit = "mm"',
        "CLAY": str(sample / "clay.tif"), "CLAY_UNIT": "g/kg",
        "PH": str(sample / "ph.tif"),
        "SOC": str(sample / "soc.tif"), "SOC_UNIT": "dg/kg", "SOC_KEYS": "depth_cm = 30",
        "LAND_COVER": str(sample / "land_cover.tif"), "LAND_COVER_KEYS": "upland = [12], paddy = [11]",
        "REGIONS": str(sample / "districts.geojson"), "REGIONS_NAME": "name",
        "OUTPUT": str(out),
    }


@contextmanager
def dialog_of(algorithm, values):
    import processing
    import qgis.utils

    window, canvas, bar, browser = QMainWindow(), QgsMapCanvas(), QgsMessageBar(), QgsBrowserGuiModel()
    iface = Mock(mainWindow=lambda: window, mapCanvas=lambda: canvas, messageBar=lambda: bar, activeLayer=lambda: None)
    iface.browserModel = lambda: browser
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("processing.") and "iface" in vars(module)]
    for module in [qgis.utils, *modules]:
        module.iface = iface
    yield processing.createAlgorithmDialog(algorithm, values)
    for module in [qgis.utils, *modules]:
        module.iface = None


def through_dialog(algorithm, values):
    """The values as the dialog's widgets give them back."""
    with dialog_of(algorithm, values) as dialog:
        return dialog.createProcessingParameters()


def test_the_dialogs_values_give_chinas_totals(run, china_totals, tmp_path):
    run("gridsoc:saturation", through_dialog("gridsoc:saturation", {**CHINA_DIALOG, "OUTPUT": str(tmp_path / "out")}))
    assert totals(tmp_path / "out") == china_totals


def test_the_dialog_of_rothc_gives_the_run_files_totals(run, sample, tmp_path):
    folder = sample / "rothc"
    monthly = 'start = "1981-01"'
    values = {
        "SOC_STOCK": str(folder / "soc_stock.tif"), "SOC_STOCK_UNIT": "t/ha",
        "CLAY": str(sample / "clay.tif"), "CLAY_UNIT": "g/kg",
        "COVER": str(folder / "cover.tif"), "COVER_UNIT": "fraction",
        "TEMPERATURE": str(folder / "temperature.tif"), "TEMPERATURE_UNIT": "degC", "TEMPERATURE_KEYS": f"scale = 0.1, {monthly}",
        "PRECIPITATION": str(folder / "precipitation.tif"), "PRECIPITATION_UNIT": "mm", "PRECIPITATION_KEYS": monthly,
        "PET": str(folder / "pet.tif"), "PET_UNIT": "mm", "PET_KEYS": f"scale = 0.1, {monthly}",
        "LAND_COVER": str(sample / "land_cover.tif"), "LAND_COVER_KEYS": "upland = [12], paddy = [11]",
        "REGIONS": str(sample / "districts.geojson"), "REGIONS_NAME": "name",
        "ROTHC_COUNTRY": "XXX", "OUTPUT": str(tmp_path / "a"),
    }
    run("gridsoc:rothc", through_dialog("gridsoc:rothc", values))
    gridsoc_command("run", folder / "run.toml", "--out", tmp_path / "b")
    assert totals(tmp_path / "a")["all", "t0"] == totals(tmp_path / "b")["all", "t0"]


def test_the_dialog_of_the_inventory_gives_the_run_files_table(run, sample, tmp_path):
    folder = sample / "inventory"
    values = {
        "LAND_COVER_KEYS": f'path = "{folder / "land_use_*.tif"}", legend = "{folder / "legend.csv"}"',
        "SOIL_GROUP": str(folder / "soil_group.tif"), "SOIL_GROUP_KEYS": f'legend = "{folder / "soils.csv"}"',
        "TEMPERATURE": str(sample / "temperature.tif"), "TEMPERATURE_UNIT": "degC",
        "PRECIPITATION": str(sample / "precipitation.tif"), "PRECIPITATION_UNIT": "mm",
        "PET_KEYS": "value = 850", "PET_UNIT": "mm",
        "REGIONS": str(sample / "districts.geojson"), "REGIONS_NAME": "name", "OUTPUT": str(tmp_path / "a"),
    }
    run("gridsoc:ipcc", through_dialog("gridsoc:ipcc", values))
    run("gridsoc:run", {"RUN_FILE": str(folder / "run.toml"), "OUTPUT": str(tmp_path / "b")})
    assert totals(tmp_path / "a") == totals(tmp_path / "b")
    assert ("cropland", "change") in totals(tmp_path / "a")


def test_a_guess_is_said_and_saved_and_the_saved_file_runs(run, sample, tmp_path):
    feedback = Feedback()
    run("gridsoc:saturation", sample_dialog(sample, tmp_path / "a"), feedback=feedback)
    assert any(text.startswith("pH: guessed") and "scale = 0.1" in text for text in feedback.warnings)
    run("gridsoc:run", {"RUN_FILE": str(tmp_path / "a.qgis.toml"), "OUTPUT": str(tmp_path / "b")})
    assert totals(tmp_path / "a") == totals(tmp_path / "b")
    assert totals(tmp_path / "a")["cropland", "existing"] == totals(sample / "expected")["cropland", "existing"]


def test_the_dialog_fills_in_a_layers_guess_and_takes_it_back_with_the_layer(run, sample):
    with dialog_of("gridsoc:saturation", {"PRECIPITATION_UNIT": "m"}) as dialog:
        def choose(name, file):
            dialog.wrappers[name].setParameterValue(str(sample / file), QgsProcessingContext())

        choose("CLAY", "clay.tif")
        choose("PH", "ph.tif")
        choose("PRECIPITATION", "precipitation.tif")
        given = dialog.createProcessingParameters()
        assert (given["CLAY_UNIT"], given["PH_KEYS"], given["PRECIPITATION_UNIT"]) == ("g/kg", "scale = 0.1", "m")
        assert "scale = 0.1" in dialog.messageBar().currentItem().text()
        assert dialog.wrappers["CLAY"].wrappedLabel().text() == "Clay"

        choose("CLAY", "elevation.tif")
        choose("PH", "elevation.tif")
        given = dialog.createProcessingParameters()
        assert not given["CLAY_UNIT"] and not given["PH_KEYS"]


@pytest.mark.parametrize("keys, chosen, rest", [
    ('unit = "%"', {"unit": "%"}, ""),
    ('scale = 0.1, unit = "%"', {"unit": "%"}, "scale = 0.1"),
    ('unit = "CHOOSE", nodata = [0]', {}, "nodata = [0]"),
    ('upland = "CHOOSE"', {}, ""),
    ('unit = "0.1 %", nodata = [0]', {}, 'unit = "0.1 %", nodata = [0]'),
    ('error = { unit = "%", value = 2 }', {}, 'error = { unit = "%", value = 2 }'),
])
def test_a_guess_is_parted_between_the_lists_and_the_further_keys(run, keys, chosen, rest):
    from gridsoc_qgis.guesses import split

    assert split(keys, {"unit": ["%", "g/kg"]}) == (chosen, rest)


def test_a_wrong_unit_is_named_by_its_parameter(run, sample, tmp_path):
    with pytest.raises(QgsProcessingException, match=r"Temperature: .*\[many-impossible-values\]"):
        run("gridsoc:saturation", {**sample_dialog(sample, tmp_path / "out"), "TEMPERATURE_UNIT": "K"})


def test_a_layer_of_a_geopackage_is_read_and_a_filter_on_it_is_refused(run, sample, tmp_path):
    package = str(tmp_path / "districts.gpkg")
    QgsVectorFileWriter.writeAsVectorFormatV3(
        QgsVectorLayer(str(sample / "districts.geojson")), package,
        QgsProject.instance().transformContext(), QgsVectorFileWriter.SaveVectorOptions(),
    )
    layer = QgsVectorLayer(package + "|layername=districts")
    run("gridsoc:saturation", {**sample_dialog(sample, tmp_path / "a"), "REGIONS": layer})
    assert totals(tmp_path / "a")["cropland", "existing"] == totals(sample / "expected")["cropland", "existing"]
    layer.setSubsetString("name = 'Central Plain'")
    with pytest.raises(QgsProcessingException, match="subset"):
        run("gridsoc:saturation", {**sample_dialog(sample, tmp_path / "b"), "REGIONS": layer})


def test_nodata_added_in_qgis_is_not_passed_over(run, sample, tmp_path):
    layer = QgsRasterLayer(str(sample / "clay.tif"))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0, 0)])
    with pytest.raises(QgsProcessingException, match="Clay: .*nodata"):
        run("gridsoc:saturation", {**sample_dialog(sample, tmp_path / "out"), "CLAY": layer})


def test_a_cancel_leaves_nothing(run, sample, tmp_path):
    feedback = Feedback()
    feedback.cancel()
    with pytest.raises(QgsProcessingException, match=r"\[stopped\]"):
        run("gridsoc:run", {"RUN_FILE": str(sample / "run.toml"), "OUTPUT": str(tmp_path / "out")}, feedback=feedback)
    assert list(tmp_path.iterdir()) == []


def test_each_command_runs_and_offers_its_layers(run, tmp_path):
    run_file = run("gridsoc:sample", {"OUTPUT": str(tmp_path / "demo")})["RUN_FILE"]
    run("gridsoc:check", {"RUN_FILE": run_file})
    other = tmp_path / "demo/other.toml"
    other.write_text('extends = "run.toml"\n[cropland]\nthreshold = 0.5\n')
    for name, values in {
        "run": {"RUN_FILE": str(tmp_path / "demo/rothc/run.toml")},
        "study": {"RUN_FILE": str(tmp_path / "demo/study.toml")},
        "compare": {"RUN_FILE": run_file, "SECOND_RUN_FILE": str(other)},
    }.items():
        context = QgsProcessingContext()
        results = run(f"gridsoc:{name}", {**values, "OUTPUT": str(tmp_path / name)}, context=context)
        assert Path(results["REPORT"]).exists()
        assert any(path.endswith((".tif", ".vrt")) for path in context.layersToLoadOnCompletion())


def test_the_main_map_is_loaded_with_its_colours_and_its_fade(run, sample, tmp_path):
    context = QgsProcessingContext()
    run("gridsoc:run", {"RUN_FILE": str(sample / "run.toml"), "OUTPUT": str(tmp_path / "out")}, context=context)
    layer = QgsRasterLayer(next(path for path in context.layersToLoadOnCompletion() if "potential_cropland" in path))
    assert (layer.renderer().type(), layer.renderer().alphaBand()) == ("singlebandpseudocolor", 2)


def test_the_project_opens_after_its_folder_has_moved(run, sample, tmp_path):
    moved = shutil.copytree(sample / "expected", tmp_path / "移动 & moved")
    project = QgsProject()
    assert project.read(str(moved / "project.qgz"))
    layers = project.mapLayers().values()
    assert len(layers) > 10
    assert all(layer.isValid() and layer.source().startswith(str(moved)) for layer in layers)
    assert len(project.layoutManager().printLayouts()) == 1
    legend = QgsLayerTreeModel(project.layerTreeRoot())
    nodes = project.layerTreeRoot().findLayers()
    shown = next(node for node in nodes if node.isVisible() and "potential" in node.layer().source())
    assert len(legend.layerLegendNodes(shown)) == 1
