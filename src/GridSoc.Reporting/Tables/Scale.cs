using GridSoc.Science;

namespace GridSoc.Reporting.Tables;

/// <summary>A unit that suits the size of a run's figures, and how many decimals to show in it.</summary>
internal sealed record Scale(string Unit, double Size, int Decimals)
{
    public static readonly Scale Density = new("t C/ha", 1, 1);

    public static Scale ForArea(double hectares) => Choose(hectares, ("Mha", 1e6), ("kha", 1e3), ("ha", 1));

    public static Scale ForCarbon(double tonnes) =>
        Choose(tonnes, ("Pg C", 1e9), ("Tg C", 1e6), ("Gg C", 1e3), ("t C", 1));

    /// <summary>For totals in any unit.</summary>
    public static Scale For(string unit, double total) =>
        unit.Split('/') is ["t C", .. string[] per] && ForCarbon(total) is var carbon
            ? carbon with
            {
                Unit = string.Join('/', per.Prepend(carbon.Unit)),
            }
            : Choose(total, ($"10⁹ {unit}", 1e9), ($"10⁶ {unit}", 1e6), ($"10³ {unit}", 1e3), (unit, 1));

    /// <summary>For a column: the middle row gets a whole part, and the small rows still get two digits.</summary>
    public static Scale ForRows(string unit, IEnumerable<double> values)
    {
        double[] sizes = [.. values.Select(Math.Abs).Where(size => size > 0).Order()];
        double middle = sizes.ElementAtOrDefault(sizes.Length / 2);
        Scale scale = unit == "ha" ? ForArea(middle) : For(unit, middle);
        if (sizes.Length == 0)
            return scale;
        int forSmall = 1 - (int)Math.Floor(Math.Log10(sizes[sizes.Length / 10] / scale.Size));
        return scale with { Decimals = Math.Clamp(forSmall, scale.Decimals, 4) };
    }

    public string Format(double value) =>
        double.IsNaN(value)
            ? "–"
            : (Math.Round(value / Size, Decimals) + 0).ToString($"F{Decimals}", null).Replace('-', '−');

    public string Format(Estimate estimate) =>
        double.IsNaN(estimate.Value + estimate.Sd)
            ? Format(estimate.Value)
            : $"{Format(estimate.Value)} ± {Format(estimate.Sd)}";

    private static Scale Choose(double total, params (string Unit, double Size)[] units)
    {
        (string unit, double size) = units.FirstOrDefault(u => total >= u.Size, units[^1]);
        return new(
            unit,
            size,
            total / size < 3 ? 3
                : total / size < 200 ? 2
                : 1
        );
    }
}
