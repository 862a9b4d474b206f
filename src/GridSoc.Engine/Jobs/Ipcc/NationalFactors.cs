using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>Reads the user's own factors: a table like that of the defaults, or one of reference stocks with <c>soil</c> and <c>t_c_ha</c>.</summary>
internal static class NationalFactors
{
    private const string Zones = "zones|zone",
        Level = "level|soil",
        Value = "value|t_c_ha";

    /// <summary>A value this many times a default, or that much below, is more likely in another unit.</summary>
    private const double FarFromDefault = 3;

    public static FactorRow[] Read(string path, Findings findings)
    {
        var table = Table.Read(new(path), findings, Zones, Level, Value, IpccTables.Error);
        _ = table.Column("sources");
        List<FactorRow> factors = [];
        foreach (Row row in table.Rows)
        {
            if (ReadRow(table, row, findings) is not { } factor)
                continue;
            if (factors.Exists(other => Overlap(other, factor)))
                findings.Add(Messages.FactorGivenTwice(factor.Factor, factor.Level).At(table.Place(row)));
            else
                factors.Add(factor);
            CheckAgainstDefaults(table, row, factor);
        }
        table.WarnOfUnusedColumns(rowsArePlaces: false);
        return [.. factors];
    }

    /// <summary>Null after a problem.</summary>
    private static FactorRow? ReadRow(Table table, Row row, Findings findings)
    {
        bool isOfStocks = table.Column("factor") < 0 && table.Column("soil") >= 0;
        string? factor = isOfStocks
            ? FactorRow.Reference
            : table.Choice(row, "factor", IpccTables.Defaults.Select(known => known.Factor).Distinct());
        string? level = table.Choice(
            row,
            Level,
            IpccTables.Defaults.Where(known => known.Factor == factor).Select(known => known.Level).Distinct()
        );
        double? value = table.Number(
            row,
            Value,
            factor == FactorRow.Reference ? new(1, 1000) : new(0.05, 5),
            required: true
        );
        double? percent = IpccTables.ErrorOf(table, row, required: true);
        int[] zones = ReadZones(table, row);
        if (factor is null || level is null || zones.Length == 0)
            findings.Add(Messages.FactorRowForm().At(table.Place(row)));
        else if (value is not null && percent is not null)
            return new(factor, level, zones, value.Value, percent.Value, null);
        return null;
    }

    private static int[] ReadZones(Table table, Row row)
    {
        int column = table.Column(Zones);
        if (row[column].Equals("all", StringComparison.OrdinalIgnoreCase))
            return [.. Enum.GetValues<ClimateZone>()[1..].Select(zone => (int)zone)];
        return
        [
            .. row[column]
                .Narrowed()
                .Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
                .Select(text => (int?)IpccTables.ZoneOf(table, row, column, text))
                .OfType<int>(),
        ];
    }

    private static bool Overlap(FactorRow one, FactorRow other) =>
        (one.Factor, one.Level) == (other.Factor, other.Level) && one.Zones.Intersect(other.Zones).Any();

    private static void CheckAgainstDefaults(Table table, Row row, FactorRow own)
    {
        double[] usual = [.. IpccTables.Defaults.Where(known => Overlap(known, own)).Select(known => known.Value)];
        if (usual.Length > 0 && (own.Value < usual.Min() / FarFromDefault || own.Value > usual.Max() * FarFromDefault))
            table.Report(
                row,
                table.Column(Value),
                Messages.FactorFarFromDefault(own.Value, usual.MinBy(value => Math.Abs(value - own.Value)))
            );
    }
}
