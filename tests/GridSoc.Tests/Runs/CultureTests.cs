using System.Globalization;
using System.Runtime.CompilerServices;

namespace GridSoc.Tests.Runs;

/// <summary>The program has no cultures, but a program that calls the library may have any.</summary>
public class CultureTests : TinyRun
{
    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_callers_culture_changes_no_byte(string name)
    {
        WestAndEast("İzmir", "Iğdır");
        Inputs["irrigation"] =
            $"table = '{Write("i.csv", "REGION,MM\nİzmir,120.5\nIğdır,80")}', column = 'mm', unit = 'mm', "
            + $"error = '7.5%'";
        Layer("clay", "unit = 'FRACTION'", (x, _) => x == 0 ? 9.5 : 0.232);
        More += "[[scenario]]\nname = 'I'\nmodel = 'ICBM'\nyears = 2\ninput = 2.5";
        Output = "";
        Run();

        var culture = new CultureInfo(name);
        Assert.Equal("1,5", 1.5.ToString(culture));
        CultureInfo.CurrentCulture = culture;
        Run(new() { OutputFolder = At("other") });
        Assert.Same(culture, CultureInfo.CurrentCulture);

        string[] files =
        [
            .. Directory
                .GetFiles(At("out"), "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) is not (".xlsx" or ".gpkg" or ".tif")),
        ];
        Assert.Contains(At("out/report.html"), files);
        Assert.All(files, path =>
            Assert.Equal(
                File.ReadAllBytes(path),
                File.ReadAllBytes(At("other/" + Path.GetRelativePath(At("out"), path)))
            )
        );
    }

    /// <summary>The other tests format their own numbers, and must not depend on the machine's language.</summary>
    [ModuleInitializer]
    internal static void UseInvariantCulture() =>
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}
