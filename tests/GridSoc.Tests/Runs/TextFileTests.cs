using System.Text;
using ClosedXML.Excel;
using GridSoc.Engine;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting;

namespace GridSoc.Tests.Runs;

/// <summary>Run files and tables as people save them.</summary>
public class TextFileTests : TinyRun
{
    private const string Clean = "region,mm,group\n湖南,120.5,华中\n河南,80,华中\n";

    public TextFileTests()
    {
        WestAndEast("湖南", "河南");
        More += "groups = 't.csv'\nonly = ['湖南']";
        Inputs["irrigation"] = "table = 't.csv', column = 'mm', unit = 'mm'";
        Write("t.csv", Clean);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16", false)]
    [InlineData("GBK", false)]
    public void Any_encoding_gives_the_same_result(string name, bool mark)
    {
        Encoding encoding = TextDecoding.Named(name);
        foreach ((string file, string text) in new[] { ("t.csv", Clean), ("saved.toml", RunText) })
            File.WriteAllBytes(
                At(file),
                [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.Replace("\n", "\r\n"))]
            );
        IsRight(GridSocRun.Execute(At("saved.toml"), new() { OutputFolder = At("out") }));
    }

    [Theory]
    [InlineData("region;mm;group\r湖南;120,5;华中\r河南;80;华中")]
    [InlineData("sep=;\nregion;mm;group\n湖南;120.5;华中\n河南;80;华中")]
    [InlineData("Irrigation, by province\n\n REGION \t MM \tGroup\n\n湖南 \t120.5\t华中\n\t\t\n河南\t80\t华中\n\n")]
    [InlineData(",,,\n\"group\",\"mm\",\"region\",\n\"华中\",\"120,5\",\"湖南\",\n\"华中\",\"80\",\"河南\",\n")]
    [InlineData("province,mm,group\n湖南,1.205E+02,华中\n河南,80,华中")]
    [InlineData("region,ｍｍ,group\n湖南,１２０．５,华中\n河南,80,华中")]
    public void Any_layout_gives_the_same_result(string text)
    {
        Write("t.csv", text);
        IsRight(Run());
    }

    [Fact]
    public void A_separate_accent_is_the_same_letter_in_names_and_paths()
    {
        WestAndEast("Que\u0301bec", "Huế");
        More += "groups = 'é.csv'\nonly = ['Québec', 'Hue\u0302\u0301']";
        Inputs.Remove("irrigation");
        Write("e\u0301.csv", "region,group\nQuébec,Côte\nHuế,Co\u0302te");
        Assert.Equal(["Huế", "Québec", "Côte", "Total"], Run().Rows.Select(row => row.Name).Distinct());
    }

    [Fact]
    public void Groups_that_differ_only_in_case_are_pointed_out()
    {
        Write("t.csv", "region,mm,group\n湖南,120.5,Central\n河南,80,CENTRAL.");
        Says(Run().Warnings, "names-look-alike: Central | 2 | CENTRAL. | 3");
    }

    [Fact]
    public void Units_may_be_typed_as_they_are_printed()
    {
        Inputs["temperature"] = "value = 12.4, unit = '℃'";
        Inputs["soc"] = "path = 'soc.tif', unit = 'g kg⁻¹'";
        Inputs["bulk_density"] = "value = 1300, unit = 'kg/m³'";
        Near(10 * 30 * 1.3 * 0.1, Run().Total.Existing.TonnesPerHa.Value, 1e-9);
    }

    [Fact]
    public void A_workbook_gives_the_same_result()
    {
        using (var book = new XLWorkbook())
        {
            book.AddWorksheet("Notes").Cell(1, 1).Value = "See the next sheet";
            book.AddWorksheet("Data")
                .Cell(3, 2)
                .InsertData(
                    new object[][] { ["Region", "mm", "Group"], ["湖南", 120.5, "华中"], ["河南", 80, "华中"] }
                );
            book.SaveAs(At("t.xlsx"));
        }
        (More, Inputs["irrigation"]) = (
            More.Replace("t.csv", "t.xlsx"),
            Inputs["irrigation"].Replace("t.csv", "t.xlsx")
        );
        IsRight(Run());
    }

    [Theory]
    [InlineData("region;mm;group\n湖南;1,205;a\n河南;80;a", "number-ambiguous: row 2, column mm | 1,205")]
    [InlineData("region;mm;group\n湖南;1.205;a\n河南;80,5;a", "number-ambiguous")]
    [InlineData("region,group,mm\n湖南,a,120,5\n河南,a,80", "row-too-wide: row 2 | 4")]
    [InlineData("region,mm,group\n湖南,120 mm,a\n河南,80,a", "not-a-number: 120 mm")]
    [InlineData("region,mm,group\n湖南,,a\n河南,80,a", "cell-is-empty: row 2, column mm")]
    [InlineData("region,mm,group\n湖南,-5,a\n河南,80,a", "table-value-impossible")]
    [InlineData("region,mm,group\n湖南,120,\"a\n河南,80,a", "quote-not-closed")]
    [InlineData("region,water,group\n湖南,120,a", "column-missing: mm")]
    [InlineData("region,mm,MM,group\n湖南,1,2,a", "column-twice")]
    [InlineData("", "table-is-empty")]
    public void An_unclear_table_is_refused_with_the_cause(string text, string words)
    {
        Write("t.csv", text);
        Refused("t.csv", words);
    }

    [Theory]
    [InlineData("1,234", "5.5", 1234)]
    [InlineData("1,234", "5,5", 1.234)]
    [InlineData("1.234", "5", 1.234)]
    [InlineData("1.234,5", "5", 1234.5)]
    [InlineData("1 234", "5", 1234)]
    [InlineData("1,234,567", "5", 1234567)]
    [InlineData("−0,125", "5", -0.125)]
    public void A_tables_other_numbers_settle_its_separators(string cell, string other, double value) =>
        Assert.Equal(value, new NumberText([cell, other], '\t').Parse(cell).Value);

    [Fact]
    public void Western_accents_are_not_taken_for_Chinese() =>
        Assert.Equal(
            1252,
            TextDecoding.Guess(TextDecoding.Named("1252").GetBytes("Région,São Paulo,Württemberg,Conceição")).CodePage
        );

    [Theory]
    [InlineData("\"土壤\\é\\a b.tif\"")]
    [InlineData("\"土壤\\\\é\\\\a b.tif\"")]
    [InlineData("'土壤\\é\\a b.tif'")]
    [InlineData("\"new\\temp.tif\"")]
    public void Windows_paths_and_any_letters_work(string path)
    {
        foreach (string name in new[] { "土壤/é/a b.tif", "new/temp.tif" })
            Raster(name, (_, _) => 10);
        Inputs["soc"] = $"path = {path}, unit = 'g/kg'";
        IsRight(Run());
    }

    [Theory]
    [InlineData("[cropland]\nthreshold = 0,4", "use-decimal-point")]
    [InlineData("[model]\nname = “qin2013”", "use-straight-quotes")]
    [InlineData("[regions]\nname = 'again'", "line 17")]
    [InlineData("[model]\nfile = 'https://example.invalid/m.toml'", "path-is-remote")]
    public void Broken_TOML_is_refused_with_the_fix(string text, string words)
    {
        More += "\n" + text;
        Refused("run.toml", words);
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        using (FileStream file = File.Create(At("t.csv")))
            file.SetLength(Limits.TableBytes + 1L);
        Refused("file-too-large: t.csv | 64");
        More += "\n#" + new string('x', Limits.RunFileBytes);
        Refused("file-too-large: run.toml | 1");
    }

    private static void IsRight(RunResult result)
    {
        Assert.Equal(["湖南", "华中", "Total"], result.Rows.Select(row => row.Name).Distinct());
        Close(Paper.Saturation(mm: 870.5), result.Total.Saturation.TonnesPerHa.Value);
    }
}
