using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Drafting;

/// <summary>
/// A line for <c>[inputs]</c>, guessed from a raster's names and a sample of its values, with the reasons.
/// </summary>
internal sealed record LayerGuess(LayerKind Kind, string Line, string Reasons)
{
    private static readonly (string Pattern, string Preset)[] Products =
    [
        (@"^wc2\.1_", "worldclim2.1"),
        (@"^CHELSA_bio.*V\.?2\.1", "chelsa2.1"),
        (@"_\d+-\d+cm_mean", "soilgrids2"),
    ];

    /// <summary>
    /// The guesses for a file, or for a set of <paramref name="count"/> files under a wildcard, of which it is the
    /// first.
    /// </summary>
    public static IEnumerable<LayerGuess> Of(RasterFile file, string path, int count, string? variable, bool crsAssumed)
    {
        static LayerKind? KindOf(string? name) =>
            LayerKinds.All.FirstOrDefault(kind => Regex.IsMatch(name ?? "", kind.Names, RegexOptions.IgnoreCase));
        string[] common =
        [
            $"path = {Toml.Quote(path)}",
            .. variable is null ? (string[])[] : [$"variable = {Toml.Quote(variable)}"],
            .. crsAssumed ? ["crs = \"EPSG:4326\""] : (string[])[],
        ];
        (BandInfo Band, LayerKind? Kind)[] named =
        [
            .. file.Bands.Select(band => (band, KindOf(band.Description))).Where(b => b.Item2 is not null),
        ];
        if (file.Bands.Length > 1 && named.Length > 0 && named.DistinctBy(b => b.Kind).Count() == named.Length)
            return named.Select(b =>
                Guess(
                    file,
                    b.Kind!,
                    b.Band,
                    [.. common, $"band = {b.Band.Number}"],
                    1,
                    $"band {b.Band.Number} is named '{b.Band.Description}'"
                )
            );
        string stem = Path.GetFileNameWithoutExtension(file.Path);
        return (variable is null ? KindOf(stem) : KindOf(variable)) is { } found
            ?
            [
                Guess(
                    file,
                    found,
                    file.Bands[0],
                    [.. common],
                    count * file.Bands.Length,
                    $"the name is '{variable ?? stem}'"
                ),
            ]
            : [];
    }

    private static LayerGuess Guess(
        RasterFile file,
        LayerKind kind,
        BandInfo band,
        List<string> keys,
        int bands,
        string reason
    )
    {
        bool summed = bands > 1 && kind.Nature is LayerNature.WaterTotal or LayerNature.Share;
        if (bands > 1 && LayerBands.DepthsIn(Path.GetFileName(file.Path)) is null)
            keys.Add(summed ? "combine = \"sum\"" : "combine = \"mean\"");
        float[] values = Sample(file, band),
            some = [.. values.Where(v => v != 0)];
        string reasons =
            some.Length == 0
                ? $"{reason}; no values were found to judge by"
                : $"{reason}; values run from {values[0]:G4} to {values[^1]:G4}";
        string? preset = Products
            .FirstOrDefault(p =>
                Regex.IsMatch(Path.GetFileName(file.Path), p.Pattern)
                && Preset.All.Any(known => known.Name == p.Preset && known.Kind == kind)
            )
            .Preset;
        float[] classes = [.. some.Distinct().Take(41)];
        if (
            kind == LayerKinds.LandCover
            || (kind == LayerKinds.Cropland && classes.Length is > 1 and <= 12 && classes.All(v => v == MathF.Round(v)))
        )
        {
            (kind, reasons) = (
                LayerKinds.LandCover,
                $"{reason}; it holds the classes {Messages.Some(classes.Select(v => $"{v}"), 12)}"
            );
            keys.Add(
                classes.Contains(10) ? "preset = \"esa-cci\""
                : classes.Contains(11) || classes.Contains(12) ? "preset = \"cnlucc\""
                : "upland = [], paddy = []"
            );
        }
        else if (preset is not null)
        {
            keys.Add($"preset = \"{preset}\"");
        }
        else
        {
            double middle = some.Length == 0 ? 0 : some[some.Length / 2] * (summed && !kind.IsShare ? bands : 1);
            (Unit unit, double scale) = kind.IsShare
                ? (
                    kind.Units[
                        values.LastOrDefault() <= 2 ? 0
                        : values[^1] <= 101 ? 1
                        : 2
                    ],
                    1
                )
                : UnitFor(kind, middle, some.FirstOrDefault(), some.LastOrDefault(), band.Unit);
            if (!kind.IsUnitless)
                keys.Add($"unit = \"{unit.Name}\"");
            if (scale != 1)
                keys.Add($"scale = {scale * band.Scale:G7}");
            if (
                kind.Nature is LayerNature.SoilProperty or LayerNature.SoilStock
                && kind != LayerKinds.CoarseFragments
                && some.Length < 0.99 * values.Length
            )
                keys.Add("nodata = [0]");
        }
        return new(kind, $"{kind.Key} = {{ {string.Join(", ", keys)} }}", reasons);
    }

    private static (Unit Unit, double Scale) UnitFor(
        LayerKind kind,
        double middle,
        double lowest,
        double highest,
        string label
    )
    {
        IEnumerable<Unit> units = kind.FindUnit(label) is { } labelled ? kind.Units.Prepend(labelled) : kind.Units;
        // The middle of a world's temperatures can be ice, so there the ends must fit; and a dry month is no reason to
        // rescale rain.
        bool Fits(Unit u, double scale) =>
            kind == LayerKinds.Temperature
                ? highest * scale + u.Offset is > 0 and < 45 && lowest * scale + u.Offset > -80
            : kind == LayerKinds.Precipitation ? middle * scale < 4000
            : kind.Typical.Contains(middle * scale * u.Scale);
        return ((double[])[1, 0.1, 0.01])
            .SelectMany(scale => units.Select(unit => (unit, scale)))
            .FirstOrDefault(c => Fits(c.unit, c.scale), (kind.Units[0], 1));
    }

    /// <summary>The values of some windows spread over the file, in rising order.</summary>
    private static float[] Sample(RasterFile file, BandInfo band)
    {
        const int Side = 64,
            Across = 8;
        using var reader = new SingleBandReader(file, band);
        float[] cells = new float[Side * Side];
        List<float> values = [];
        for (int i = 0; i < Across * Across; i++)
        {
            Window window = file.Grid.All.Intersect(
                new(
                    (int)((long)file.Grid.Width * (i % Across) / Across),
                    (int)((long)file.Grid.Height * (i / Across) / Across),
                    Side,
                    Side
                )
            );
            reader.Read(window, cells, window.Width);
            values.AddRange(cells.Take((int)window.Cells).Where(v => v > -9000));
        }
        return [.. values.Order()];
    }
}
