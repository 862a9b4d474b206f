using GridSoc.Diagnostics;
using GridSoc.Reporting.Figures;

namespace GridSoc.Tests.Commands;

public class FontTests : TinyRun
{
    public FontTests()
    {
        Output = "";
        Do("mkdir fonts");
    }

    [Fact]
    public void Chinese_names_get_a_font_that_has_them_and_letters_in_no_font_get_a_number()
    {
        List<Diagnostic> warnings = [];
        (string[] labels, SkiaSharp.SKTypeface font) = Lettering.Labels(["Henan", "湖南"], warnings);
        Assert.Equal(["Henan", "湖南"], labels);
        Assert.True(font.ContainsGlyphs("湖南"));
        Assert.Equal(["Henan", "#2"], Lettering.Labels(["Henan", "\U0010FFFD"], warnings).Labels);
        Assert.Single(warnings);
    }

    [Fact]
    public void Fonts_from_a_folder_give_the_same_figures_whatever_else_it_holds()
    {
        CopyFonts("DejaVuSans.ttf");
        RunWithTheFonts("--out alone");
        CopyFonts("DejaVu*.ttf");
        Write("fonts/broken.ttf", "no font");
        Assert.DoesNotContain("font", RunWithTheFonts("--out among").Errors);
        Do("diff -r alone/figures among/figures");
        Says(File.ReadAllText(At("among/figures/histograms.svg")), "font-family=\"DejaVu Sans\"");
    }

    [Fact]
    public void A_folder_of_fonts_overrules_the_system()
    {
        CopyFonts("DejaVuSerif.ttf");
        RunWithTheFonts("--out serif");
        string chart = File.ReadAllText(At("serif/figures/histograms.svg"));
        Says(chart, "font-family=\"DejaVu Serif\"");
        Assert.DoesNotContain("Sans", chart);
    }

    [Fact]
    public void The_folder_may_keep_the_quotes_that_Windows_leaves_on_it()
    {
        CopyFonts("DejaVuSerif.ttf");
        Says(Do("GRIDSOC_FONTS='\"fonts\"' gridsoc doctor"), "for English: DejaVu Serif");
    }

    [Fact]
    public void Without_a_Chinese_font_the_figures_are_English_and_the_page_stays_Chinese()
    {
        CopyFonts("DejaVuSans.ttf");
        RunWithTheFonts("--out en");
        Says(RunWithTheFonts("--out zh --language zh").Errors, "图中文字为英文");
        Do("diff -r en/figures zh/figures");
        Says(File.ReadAllText(At("zh/report.html")), "固碳潜力", "图中文字为英文");
    }

    [Fact]
    public void Without_any_font_a_run_warns_and_the_doctor_fails()
    {
        RunWithTheFonts("--out bare");
        Says(File.ReadAllText(At("bare/run.json")), $"\"{Messages.NoFont().Code}\"");
        CommandOutcome doctor = Sh("GRIDSOC_FONTS=fonts gridsoc doctor");
        Assert.Equal(1, doctor.Exit);
        Says(doctor.Output, Messages.NoFont().Text);
    }

    private void CopyFonts(string pattern) => Do($"find /usr/share/fonts -name '{pattern}' -exec cp {{}} fonts ';'");

    private CommandOutcome RunWithTheFonts(string options) =>
        Sh($"GRIDSOC_FONTS=fonts gridsoc run run.toml {options}").Succeeded();
}
