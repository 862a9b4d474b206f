"""The plugin's own words. Those of the run file's keys come from the program."""

from qgis.core import QgsApplication

CHINESE = {
    "Run a run file": "执行运行文件",
    "Check a run file": "检查运行文件",
    "Compare two run files": "比较两个运行文件",
    "Run a study": "执行组合研究",
    "Make the synthetic sample": "生成合成示例",
    "Run file": "运行文件",
    "Second run file": "第二个运行文件",
    "Result folder": "结果文件夹",
    "Replace an earlier result": "覆盖先前的结果",
    "Report": "报告",
    "Program": "程序",
    "further keys, such as scale = 0.1, nodata = [0]": "其他键，如 scale = 0.1, nodata = [0]",
    "Further tables of the run file, such as [[scenario]]": "运行文件的其他表，如 [[scenario]]",
    "{0}: guessed {1}. Check it.": "{0}：推测为 {1}。请核对。",
    "{0}: the file does not tell all. Give its unit, product or further keys.": "{0}：无法完全从文件判断。请给出其单位、产品或其他键。",
    "Its further keys are under Advanced.": "其他键在“高级参数”中。",
    "{0}: this layer is not a file. Save it as one.": "{0}：该图层不是文件。请先另存为文件。",
    "{0}: this layer has unsaved edits. Save them first.": "{0}：该图层有未保存的编辑。请先保存。",
    "{0}: this layer has nodata values from QGIS. Give them as nodata = [...] in its further keys.":
        "{0}：该图层有在 QGIS 中添加的无数据值。请在其他键中写明 nodata = [...]。",
    "Choose a layer for each input. If unit, product and further keys are all empty, GridSoc guesses them, and says so.":
        "请为每项输入选择图层。单位、产品和其他键均留空时，GridSoc 会推测并告知。",
    "The GridSoc program was not found. Install the plugin's zip for your system, which has it, "
    "or name the program in Settings > Options > Processing > Providers > GridSoc.":
        "未找到 GridSoc 程序。请安装适用于本系统的插件压缩包（内含程序），或在 设置 > 选项 > 数据处理 > 提供者 > GridSoc 中指定程序。",
}


def language() -> str:
    return "zh" if QgsApplication.locale().startswith("zh") else "en"


def tr(english: str) -> str:
    return CHINESE[english] if language() == "zh" else english
