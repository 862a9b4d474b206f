using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>
/// Colours for values, safe for colour-blind readers: ColorBrewer's YlGnBu, BrBG and Purples (Brewer, Harrower and Penn
/// State). The figures and the QGIS styles share them. <c>Step</c> is the distance between a legend's labels.
/// </summary>
internal sealed record Ramp(SKColor[] Colours, double Min, double Max, double Step)
{
    private static readonly SKColor[] Amounts =
    [
        0xFFFFFFCC,
        0xFFC7E9B4,
        0xFF7FCDBB,
        0xFF41B6C4,
        0xFF1D91C0,
        0xFF225EA8,
        0xFF0C2C84,
    ];
    private static readonly SKColor[] Signed =
    [
        0xFF543005,
        0xFF8C510A,
        0xFFBF812D,
        0xFFDFC27D,
        0xFFF7F7F0,
        0xFF80CDC1,
        0xFF35978F,
        0xFF01665E,
        0xFF003C30,
    ];
    private static readonly SKColor[] Spreads =
    [
        0xFFF7F5FB,
        0xFFDADAEB,
        0xFFBCBDDC,
        0xFF9E9AC8,
        0xFF807DBA,
        0xFF6A51A3,
        0xFF3F007D,
    ];

    public static Ramp For(MapSpec map, MapStatistics values, ReportAggregates? aggregates)
    {
        double low = Math.Max(values.Min, values.Mean - 3 * values.Sd);
        double high = Math.Min(values.Max, values.Mean + 3 * values.Sd);
        if (map.Range is [double least, double most])
            return Fixed(map.Palette, least, most);
        if (map.RangeFrom is { } previews && aggregates is not null)
        {
            low = previews.Min(preview => Quantile(aggregates, preview, 0.02));
            high = previews.Max(preview => Quantile(aggregates, preview, 0.98) + 1);
        }
        else if (values.Count == 0)
        {
            return Over(Amounts, 0, 1);
        }
        return map.Palette switch
        {
            Palette.Signed => Diverging(Math.Max(-low, high)),
            Palette.Spread => Over(Spreads, low, high),
            _ => Over(Amounts, low, high),
        };
    }

    /// <summary>For a preview: the range that it shares with others, or else that of its own pixels.</summary>
    public static Ramp For(MapSpec preview, ReportAggregates aggregates)
    {
        IEnumerable<MapSpec> alike = preview.RangeFrom is null
            ? aggregates.Previews.Where(preview.SharesScaleWith)
            : [];
        return For(
            preview,
            alike.Aggregate(default(MapStatistics), (all, map) =>
                all + MapStatistics.Of(aggregates.Map(map.Name), float.NaN)
            ),
            aggregates
        );
    }

    /// <summary>The value, to a whole unit, below which a share of a preview's land lies.</summary>
    public static double Quantile(ReportAggregates aggregates, string preview, double share)
    {
        double[] bins = aggregates.Histogram(preview).ToArray();
        double hectaresLeft = share * bins.Sum();
        int bin = 0;
        for (; bin < bins.Length && hectaresLeft > bins[bin]; bin++)
            hectaresLeft -= bins[bin];
        return ReportAggregates.LowestBin + bin;
    }

    /// <summary>The smallest of 1, 2, 5, 10, … times a power of ten that is at least a value.</summary>
    public static double Round(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return ((double[])[1, 2, 5, 10]).First(m => m * power >= value * (1 - 1e-9)) * power;
    }

    public SKColor At(double value)
    {
        double place = Math.Clamp((value - Min) / (Max - Min), 0, 1) * (Colours.Length - 1);
        int below = Math.Min((int)place, Colours.Length - 2);
        (SKColor a, SKColor b, double t) = (Colours[below], Colours[below + 1], place - below);
        return new(
            (byte)(a.Red + (b.Red - a.Red) * t),
            (byte)(a.Green + (b.Green - a.Green) * t),
            (byte)(a.Blue + (b.Blue - a.Blue) * t)
        );
    }

    /// <summary>Exactly from one value to another. Signed colours keep their middle at 0.</summary>
    private static Ramp Fixed(Palette palette, double low, double high)
    {
        double round = Round((high - low) / 8);
        bool Divides(double value) => Math.Abs(Math.IEEERemainder(value, round)) < 1e-9 * round;
        double step = Divides(low) && Divides(high) ? round : (high - low) / 4;
        if (palette != Palette.Signed)
            return new(palette == Palette.Spread ? Spreads : Amounts, low, high, step);

        const int Shades = 32;
        double reach = Math.Max(-low, high);
        var whole = new Ramp(Signed, -reach, reach, step);
        SKColor[] part =
        [
            .. Enumerable.Range(0, Shades + 1).Select(i => whole.At(double.Lerp(low, high, (double)i / Shades))),
        ];
        return new(part, low, high, step);
    }

    private static Ramp Diverging(double reach) => Over(Signed, -Math.Max(reach, 1e-3), Math.Max(reach, 1e-3));

    private static Ramp Over(SKColor[] colours, double low, double high)
    {
        double step = Round(Math.Max(high - low, 1e-3 * Math.Max(1, high)) / 7),
            min = Math.Floor(low / step) * step;
        return new(colours, min, Math.Max(min + step, Math.Ceiling(high / step) * step), step);
    }
}
