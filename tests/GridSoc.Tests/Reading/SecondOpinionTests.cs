using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Reporting;

namespace GridSoc.Tests.Reading;

public class SecondOpinionTests : HenanRun
{
    [Theory]
    [InlineData("precipitation", "value = 55, unit = 'mm'", "12", "may-be-local-rain")]
    [InlineData("precipitation", "value = 6600, unit = 'mm'", "0.08333|0.1", "may-be-local-rain")]
    [InlineData("temperature", "value = 1.45, unit = 'degC'", "10", "may-be-other-climate")]
    [InlineData("soc", "value = 120, unit = 'g/kg'", "0.1", "may-be-peat")]
    [InlineData("clay", "value = 2.3, unit = '%'", "10", "may-be-local-soil")]
    public void A_factor_of_ten_is_an_alarm_that_names_it_and_an_innocent_cause(
        string key,
        string keys,
        string factors,
        string innocent
    )
    {
        More = "[grid]\nlike = 'upland'";
        Inputs["upland"] = "path = 'one.tif', unit = 'fraction'";
        Outcome outcome = Read(key, keys);
        outcome.Has("unlike-the-world", Severity.Alarm);
        outcome.Has(innocent);
        Assert.Contains(outcome.All, said =>
            said.Code == "may-need-factor" && factors.Split('|').Contains(said.Arguments[0].Text)
        );
        Assert.False(outcome.IsRefused);

        More += "\n[checks]\nsecond_opinion = false";
        Read(key, keys).Lacks("unlike-the-world");
    }

    [Fact]
    public void A_warmer_climate_is_a_warning_and_July_an_alarm()
    {
        Read("temperature", "value = 16.5, unit = 'degC'").Is(16.5).Lacks("temperature-is-odd");
        Read("temperature", "value = 20.5, unit = 'degC'").Is(20.5).Has("temperature-is-odd", Severity.Warning);
        Read("temperature", "value = 27.5, unit = 'degC'").Has("unlike-the-world", Severity.Alarm);
    }

    [Fact]
    public void The_soil_of_a_few_fields_is_not_judged()
    {
        Raster("soc.tif", (_, _) => 120, Henan);
        Read("upland", "value = 1, unit = 'fraction'").Has("unlike-the-world");
        Read("upland", "value = 0.01, unit = 'fraction'").Lacks("unlike-the-world");
    }

    [Fact]
    public void Check_the_report_and_a_merge_show_the_mean_beside_the_range()
    {
        Output = "report = true";
        Inputs["precipitation"] = "value = 66, unit = 'mm'";
        Says(Do("gridsoc check run.toml"), "mm a year by the world map; this layer has 66");
        Do(
            "gridsoc run run.toml --out whole && gridsoc run run.toml --out parts --shard 1/1 && gridsoc merge parts && cmp whole/report.html parts/report.html"
        );
        Says(File.ReadAllText(At("whole/report.html")), "<td>66 mm a year</td>", "class=\"alarm\"", "CRU TS 4.04");
    }

    [SharedFact]
    public void Chinas_rain_has_the_figures_of_the_maps_own_notes()
    {
        (Settings settings, _, Summary summary, _) = Runner.Check(
            Repo.Shared("china-10km/run.toml"),
            new() { Jobs = JobTypes.All }
        );
        var rain = SecondOpinion.Of(
            settings,
            summary,
            Array.FindIndex(settings.Layers, layer => layer.Name == "precipitation")
        );
        Assert.Equal([708, 642, 810], new[] { rain.Mean, rain.Low, rain.High }.Select(mm => Math.Round(mm)));
    }

    [SharedTheory]
    [InlineData("china/run.toml")]
    [InlineData("china-10km/henan.toml")]
    [InlineData("china-survey/run.toml")]
    [InlineData("rothc/bali/rothc.toml")]
    [InlineData("rothc/bialowieza/gsocseq.toml")]
    public void Real_data_raise_no_alarm(string runFile)
    {
        Outcome outcome = Outcome.Of(Repo.Shared(runFile), "clay");
        Assert.False(outcome.IsAlarmed || outcome.IsRefused, outcome.ToString());
    }
}
