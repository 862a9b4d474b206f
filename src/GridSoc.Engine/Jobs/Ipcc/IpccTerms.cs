using GridSoc.Engine.Contract;
using GridSoc.Science.Ipcc;
using static GridSoc.Engine.Contract.TextBlock;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>One kind of land in a cell, with its history and its factors, for <c>gridsoc explain</c>.</summary>
internal static class IpccTerms
{
    public static string InWords<T>(T value)
        where T : struct, Enum => Term(Names.Of(value).Replace('_', ' '));

    /// <summary><paramref name="amount"/> is the measured stock, or else 1.</summary>
    public static TextBlock Of(KindOfLand land, double share, IpccSettings settings, double amount)
    {
        var block = new TextBlock(Tr($"History and factors, on {Number(100 * share)} % of the cell"));
        block.Add(Tr("Climate zone"), InWords(land.Zone)).Add(Tr("Soil class"), InWords(land.Soil));
        for (int map = 0; map < land.Systems?.Length; map++)
        {
            LandSystem system = land.Systems[map];
            string text = Listed(
                new[]
                {
                    Names.InWords(system.Category),
                    system.LandUse,
                    system.Management,
                    system.Input,
                }.OfType<string>()
            );
            double[] values = [.. land.Unit?.RowsOfMap(map).Select(row => settings.Factors[row].Value) ?? []];
            string product = string.Join(" × ", values);
            if (values.Length > 1)
                product += $" = {Number(values.Aggregate((a, b) => a * b))}";
            if (values.Length > 0)
                text = Tr($"{text}: {product}");
            block.Add(settings.MapYears[map] > 0 ? Tr($"map of {settings.MapYears[map]}") : "", text);
        }
        if (land.Unit is not { } unit)
            return block.Add(Tr("Left out"), Term(KindOfLand.Bits.First(bit => bit.Value == (int)land.Reason).Label));

        foreach (
            int year in settings.Years.Where(year =>
                settings.Years.Length <= 6 || settings.MapYears.Contains(year) || year == settings.Years[^1]
            )
        )
        {
            UnitYear found = unit.In(year);
            string row = found.From is { } from ? Tr($"converted from {Names.InWords(from)}") : Tr("remaining");
            block.Add(
                year > 0 ? $"{year}" : "",
                Tr(
                    $"{Number(amount * found.Stock.Value)} t C/ha, changing by {Number(amount * found.Change.Value)} a year; {row}"
                )
            );
        }
        return block;
    }
}
