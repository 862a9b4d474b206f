using System.Globalization;
using System.Text.RegularExpressions;
using GridSoc.Geo;
using GridSoc.Geo.NetCdf;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>The one parser of depths in the names of files, bands and columns.</summary>
internal static partial class DepthInName
{
    /// <summary>SoilGrids 2017 has values at these depths, as sl1 to sl7. Its 2014 layers, sd1 to sd6, lie between them.</summary>
    private static readonly double[] StandardCm = [0, 5, 15, 30, 60, 100, 200];

    /// <summary>Two numbers with no unit are taken as a layer only if both are depths at which soils are usually cut.</summary>
    private static readonly double[] UsualCm = [0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200];

    /// <summary>Every depth that a name gives. More than one leaves the name unclear.</summary>
    public static SoilLevel[] All(string name)
    {
        name = name.Narrowed();
        SoilLevel[] stated = [.. WithUnit().Matches(name).Select(Stated).Distinct()];
        if (stated.Length > 0)
            return stated;
        if (Coded().Match(name) is { Success: true } code)
        {
            int number = (int)Number(code.Groups["number"]);
            return
            [
                code.Groups["point"].Success
                    ? At(StandardCm[number - 1])
                    : Between(StandardCm[number - 1], StandardCm[number]),
            ];
        }
        if (Subsoil().IsMatch(name))
            return [Between(30, 100)];
        return
        [
            .. from pair in WithoutUnit().Matches(name)
            let top = Number(pair.Groups["top"])
            let bottom = Number(pair.Groups["bottom"])
            where top < bottom && UsualCm.Contains(top) && UsualCm.Contains(bottom)
            select Between(top, bottom),
        ];
    }

    /// <summary>
    /// OpenLandMap's bands b0, b10 … b200 are values at those depths. Other files number their bands so too, but from b1.
    /// </summary>
    public static SoilLevel? AmongBands(string band, IEnumerable<string> all) =>
        all.Contains("b0") && all.All(DepthBand().IsMatch)
            ? At(double.Parse(band[1..], CultureInfo.InvariantCulture))
            : null;

    private static SoilLevel At(double cm) => new(cm, (cm, cm));

    private static SoilLevel Between(double top, double bottom) => new(bottom, (top, bottom));

    private static double Number(Group digits) => double.Parse(digits.Value, CultureInfo.InvariantCulture);

    /// <summary>A single depth may be a layer's bottom or its middle, so it gets no bounds.</summary>
    private static SoilLevel Stated(Match depth)
    {
        double size = CfAxes.CentimetresIn(depth.Groups["unit"].Value)!.Value;
        double Cm(string group) => Math.Round(size * Number(depth.Groups[group]), 3);
        return depth.Groups["top"].Success ? Between(Cm("top"), Cm("bottom")) : new(Cm("bottom"), null);
    }

    // Metres count only from 0 or with a decimal point, and millimetres only in a range, since 250m is a cell size.
    [GeneratedRegex(
        @"(?<![0-9]|[0-9]\.)(?:"
            + @"(?<top>[0-9]{1,3}(?:\.[0-9])?) ?(?:cm)?(?:[-_–~]|\.\.|[ _]?to[ _]?| ?[-–] )(?<bottom>[0-9]{1,3}(?:\.[0-9])?)[ _]?(?<unit>cm|厘米)"
            + @"|(?<top>[0-9]{1,3})\.(?<bottom>[0-9]{2,3}|(?<=(?<![0-9])0\.)5)(?<unit>cm)"
            + @"|(?<top>0(?:\.[0-9]+)?)(?:[-_–]|\.\.)(?<bottom>[012]\.[0-9]+)(?<unit>m)(?![a-z])"
            + @"|(?<top>0|[0-9]{1,3}0)(?:[-_–]|\.\.)(?<bottom>[0-9]{1,3}0)(?<unit>mm)"
            + @"|(?<bottom>[0-9]{1,3}(?:\.[0-9])?) ?(?<unit>cm|厘米)(?![-^]?[0-9](?![0-9])(?!\s*cm)|[²³]))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WithUnit();

    [GeneratedRegex(
        "(?<![a-z0-9])(?:(?<point>sl)(?<number>[1-7])|sd(?<number>[1-6]))(?![a-z0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Coded();

    /// <summary>As HWSD names its layer of 30–100 cm.</summary>
    [GeneratedRegex("(?i:subsoil)|^S_[A-Z]{2}")]
    private static partial Regex Subsoil();

    /// <summary>Not within a longer run of numbers, as in a date, a version or a tile's name.</summary>
    [GeneratedRegex(
        @"(?<![0-9]|[0-9][-_.]|tile[-_]?)(?<top>[0-9]{1,3})(?:[-_–]|\.\.|to)(?<bottom>[0-9]{1,3})(?![0-9a-z]|[-_.][0-9]{1,3}(?![0-9]|k?m))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WithoutUnit();

    [GeneratedRegex("^b(0|[0-9]{1,2}[05]|5)$")]
    private static partial Regex DepthBand();
}
