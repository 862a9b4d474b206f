using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>The keys of <c>[rothc]</c>.</summary>
internal static class ProtocolKeys
{
    private const int LongestPeriod = 60;

    private const double LargestLikelyRatio = 10;

    public static readonly Key Years = new("years", KeyForm.Whole, "Years to project")
    {
        Range = new(1, 200),
        Default = 20,
    };

    private static readonly Key Ratios = Key.Table(
        "dpm_rpm",
        "Ratio of decomposable to resistant plant material",
        [
            .. RothCLandCover.UseKeys.Zip(LandUse.OfProtocol, (key, use) =>
                new Key(key.Name, KeyForm.Number, Names.Capital(key.Name))
                {
                    Range = new(0.01, 100),
                    Default = use.DpmToRpm,
                }
            ),
        ]
    );

    public static readonly Key Table = Key.Table(
        "rothc",
        "RothC",
        new("country", KeyForm.Text, "Country", "Its ISO code, which starts the names of the maps."),
        new("spin_up", KeyForm.Whole, "First and last year of the spin-up") { IsList = true },
        new(
            "warm_up",
            KeyForm.Any,
            "First and last year of the warm-up",
            "Or false, to start from the stock map itself."
        ),
        Years,
        new("gains", KeyForm.Any, "Added input of SSM1 to SSM3", "Three percentages or layers."),
        Ratios,
        GainCap.Table
    );

    public static string ReadCountry(Section own)
    {
        string? country = own.Text("country");
        if (country is { Length: > 0 and <= 20 } && country.All(char.IsAsciiLetterOrDigit))
            return country;
        own.Report("country", Messages.CountryForm());
        return "ISO";
    }

    /// <summary>The warm-up may replay the spin-up's years, but cannot come before them.</summary>
    public static (int[] SpinUp, int[] WarmUp) ReadPeriods(Section own)
    {
        int[] spin = ReadPeriod(own, "spin_up", [1981, 2000]);
        if (own.Raw("warm_up") is false)
            return (spin, []);
        int[] warm = own.Raw("warm_up") is true ? [2001, 2020] : ReadPeriod(own, "warm_up", [2001, 2020]);
        static string Text(int[] period) => $"{period[0]}–{period[1]}";
        if (spin[0] > warm[1])
            own.Report("spin_up", Messages.SpinUpAfterWarmUp(Text(spin), Text(warm)));
        else if (spin[1] + 1 != warm[0])
            own.Report("spin_up", Messages.PeriodsDoNotMeet(Text(spin), Text(warm)));
        return (spin, warm);
    }

    /// <summary>Each of the three is a share, or else a layer.</summary>
    public static (double?[] Shares, LayerSpec?[] Layers) ReadGains(Section own)
    {
        var layers = new LayerSpec?[ProtocolInfo.UsualGains.Length];
        if (own.Raw("gains") is not { } given)
            return (ProtocolInfo.UsualGains, layers);
        if (
            given is not List<object> items
            || items.Count != layers.Length
            || !items.All(item => item is TomlTable || Section.ParsePercent(item as string) is not null)
        )
        {
            own.Report("gains", Messages.GainsForm());
            return (ProtocolInfo.UsualGains, layers);
        }
        for (int i = 0; i < layers.Length; i++)
            if (items[i] is TomlTable table)
                layers[i] = new LayerSpecReader(
                    own.Child(table, "gains"),
                    ManagedScenario.Gain,
                    LayerRole.Required
                ).Read($"{ProtocolInfo.OfFao[i + 1]}.gain");
        double?[] shares = [.. items.Select(item => Section.ParsePercent(item as string))];
        CheckGains(own, [.. shares.OfType<double>()]);
        return (shares, layers);
    }

    /// <summary>By <see cref="LandUse"/>; null if none is given.</summary>
    public static double[]? ReadRatios(Section own)
    {
        if (own.Table(Ratios.Name) is not { } ratios)
            return null;
        double Read(Key key)
        {
            double ratio = ratios.Number(key) ?? (double)key.Default!;
            if (ratio > LargestLikelyRatio)
                ratios.Report(key.Name, Messages.RatioLooksLikePercent(ratio));
            return ratio;
        }
        return [.. Ratios.Keys.Select(Read)];
    }

    private static void CheckGains(Section own, double[] shares)
    {
        if (!shares.SequenceEqual(shares.Order()))
            own.Report("gains", Messages.GainsDoNotRise());
        if (shares.Any(share => share > 1))
            own.Report("gains", Messages.GainIsLarge(Messages.Percent(shares.Max()), Messages.GainLooksLikeFactor()));
    }

    private static int[] ReadPeriod(Section own, string key, int[] usual)
    {
        if (own.Numbers(key) is not { } years)
            return usual;
        if (
            years is [>= 0 and double first, <= 9999 and double last]
            && first % 1 == 0
            && last % 1 == 0
            && last - first is >= 0 and < LongestPeriod
        )
            return [(int)first, (int)last];
        own.Report(key, Messages.PeriodForm(LongestPeriod));
        return usual;
    }
}
