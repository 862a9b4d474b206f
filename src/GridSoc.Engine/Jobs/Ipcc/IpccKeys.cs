using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>The keys of <c>[ipcc]</c>.</summary>
internal static class IpccKeys
{
    public const int MostYears = 200;

    public static readonly Key Soil = Key.Choice(
        "soil",
        "Soil class of all the land",
        Enum.GetValues<SoilClass>()[1..^1].Select(Names.Of),
        "In place of a map of soil groups."
    );

    public static readonly Key Factors = new(
        "factors",
        KeyForm.Path,
        "Table of national factors",
        "Its rows replace the defaults for their zones."
    );

    public static readonly Key Years = new(
        "years",
        KeyForm.Whole,
        "Years to report",
        "By default, every year from the first map to the last."
    )
    {
        IsList = true,
    };

    private static readonly Key Tillage = Key.Choice("management", "Tillage", LandLegend.Tillage) with
    {
        Default = "no_till",
    };

    private static readonly Key Input = Key.Choice("input", "Carbon input", LandLegend.CropInputs) with
    {
        Default = "high",
    };

    public static readonly Key Table = Key.Table(
        "ipcc",
        "IPCC inventory",
        Years,
        Factors,
        Soil,
        Key.Table("best_practice", "Best practice on cultivated land", Tillage, Input)
    );

    public static Practices ReadBest(Section own)
    {
        Section best = own.TableOrEmpty("best_practice");
        return new(best.Choice(Tillage) ?? (string)Tillage.Default!, best.Choice(Input) ?? (string)Input.Default!);
    }

    /// <summary>Null if none are given.</summary>
    public static int[]? ReadYears(Section own)
    {
        if (own.Numbers(Years.Name) is not { } years)
            return null;
        if (years.Length is 0 or > MostYears || !years.All(year => year is >= 1000 and <= 2500 && year % 1 == 0))
            own.Report(Years.Name, Messages.ReportYearsForm(MostYears));
        return [.. years.Select(year => (int)year).Distinct().Order()];
    }
}
