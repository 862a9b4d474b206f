using System.Text.RegularExpressions;
using ClosedXML.Excel;
using GridSoc.Diagnostics;

namespace GridSoc.Tests.Commands;

public class LanguageTests : TinyRun
{
    [Fact]
    public void Both_catalogues_of_messages_have_the_same_codes_and_arguments() =>
        AssertAlike(
            Catalogue.Samples().ToDictionary(message => message.Code, message => message.Template),
            Translations.ChineseMessages
        );

    [Fact]
    public void All_other_text_has_a_translation_with_the_same_arguments() =>
        AssertAlike(EnglishWords.All().ToDictionary(english => english), Translations.ChineseWords);

    [Theory]
    [InlineData("run.toml", "regions.xlsx")]
    [InlineData("rothc/run.toml", "sequestration.xlsx")]
    [InlineData("rothc/managed.toml", "sequestration.xlsx")]
    [InlineData("inventory/run.toml", "inventory.xlsx")]
    public void A_Chinese_run_has_the_same_files_tables_and_maps_and_a_Chinese_page(string runFile, string workbook)
    {
        Shell.Run(Folder, $"gridsoc init demo --sample && gridsoc run demo/{runFile} --out en").Succeeded();
        CommandOutcome chinese = Shell.Run(Folder, $"gridsoc run demo/{runFile} --out zh --language zh").Succeeded();
        Says(chinese.Errors, "警告：", "合成示例", "完成。");
        Assert.Equal(Do("cd en && find . | sort"), Do("cd zh && find . | sort"));
        Do("cd en && for file in *.csv maps/*.tif; do cmp \"$file\" \"../zh/$file\" || exit; done");
        Assert.NotEqual(Do("cat en/figures/maps.png | cksum"), Do("cat zh/figures/maps.png | cksum"));

        string page = Regex.Replace(
            File.ReadAllText(At("zh/report.html")),
            "<(script|style).*?</\\1>|<ul class=\"references.*?</ul>|<[^>]*>",
            " ",
            RegexOptions.Singleline
        );
        Assert.DoesNotMatch(@"\b(the|of|is|with|in)\b", page + chinese.Output + chinese.Errors);
        using var book = new XLWorkbook(At($"zh/{workbook}"));
        Assert.All(book.Worksheets, sheet => Assert.Matches(@"^\p{IsCJKUnifiedIdeographs}+$", sheet.Name));
    }

    [Fact]
    public void The_run_file_sets_the_language_and_the_option_overrules_it()
    {
        Output += "\nlanguage = 'zh'";
        Says(Do("gridsoc run run.toml --out a"), "固碳潜力");
        Says(Do("gridsoc run run.toml --out b --language en"), "Potential");
        Do("gridsoc run run.toml --out c --shard 1/1");
        Says(Do("gridsoc merge c"), "固碳潜力");
        Inputs["soc"] = "path = 'gone.tif', unit = 'g/kg'";
        Refused("gone.tif 不存在");
        Assert.False(Language.IsChinese);
    }

    [Theory]
    [InlineData("run", "命令“run”缺少参数")]
    [InlineData("run a --out", "选项“--out”缺少取值")]
    [InlineData("run a --out x --out y", "只接受一个值")]
    [InlineData("run a --threads x", "不是 --threads 的有效取值")]
    [InlineData("explain a", "必须给出选项“--at”")]
    [InlineData("fit a --model x", "无法识别“x”")]
    [InlineData("walk", "无法识别命令或参数“walk”")]
    [InlineData("", "没有给出命令")]
    public void A_wrong_command_line_is_refused_in_Chinese(string arguments, string words) =>
        Sh($"gridsoc --language zh {arguments}").Refused(words);

    [Fact]
    public void The_help_is_Chinese()
    {
        string help = Do("gridsoc --language zh --help && gridsoc interpolate --help --language=zh");
        Says(help, "用法：", "选项：", "示例：");
        Assert.DoesNotMatch(@"\b(the|and|Show|Default|default|REQUIRED)\b", help);
    }

    private static void AssertAlike(Dictionary<string, string> english, IReadOnlyDictionary<string, string> chinese)
    {
        static IEnumerable<string> Holes(string text) =>
            Regex.Matches(text, @"\{\{|\{\w*\}?").Select(hole => hole.Value).Distinct().Order();
        Assert.Empty(english.Keys.Except(chinese.Keys));
        Assert.Empty(chinese.Keys.Except(english.Keys));
        Assert.All(english, entry => Assert.Equal(Holes(entry.Value), Holes(chinese[entry.Key])));
    }
}
