using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>A reference soil group of the WRB, and its class.</summary>
/// <param name="Code">GridSoc's own, in the order of the abbreviations.</param>
/// <param name="Names">Its abbreviation, and the names that it has had.</param>
/// <param name="Soil">Its class.</param>
/// <param name="IsByElimination">Whether it has clays of low activity only because no other class names it.</param>
internal sealed record SoilGroup(int Code, string[] Names, SoilClass Soil, bool IsByElimination);

/// <summary>The default tables, which the program carries, and the user's own factors.</summary>
internal static class IpccTables
{
    /// <summary>Tables 2.3, 5.5 and 6.2 of the IPCC's 2019 Refinement, Vol. 4, as other programs quote them.</summary>
    public static readonly FactorRow[] Defaults =
    [
        .. Carried("ipcc-factors.csv")
            .Select(row => new FactorRow(
                row[0],
                row[1],
                [.. row[2].Split(' ').Select(zone => (int)Number(zone))],
                Number(row[3]),
                Number(row[4]),
                (int)Number(row[5])
            )),
    ];

    public static readonly SoilGroup[] SoilGroups =
    [
        .. Carried("soil-groups.csv")
            .Select(row => new SoilGroup(
                (int)Number(row[0]),
                [row[1], .. row[2].Split([' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries)],
                Names.Parse<SoilClass>(row[3]),
                row[4] == "1"
            )),
    ];

    /// <summary>One of a list of names, however it is capitalised or spaced. Anything else is a problem, and an empty cell is null.</summary>
    public static string? Choice(this Table table, Row row, string column, IEnumerable<string> choices)
    {
        string given = row[table.Column(column)].Narrowed().Trim().Replace(' ', '_').Replace('-', '_');
        string? choice = choices.FirstOrDefault(known => known.Equals(given, StringComparison.OrdinalIgnoreCase));
        if (choice is null && given != "")
            table.Report(
                row,
                table.Column(column),
                Messages.ChoiceUnknown(given, Spelling.Suggest(given, choices), string.Join(", ", choices))
            );
        return choice;
    }

    /// <summary>A zone by its number or its name; null, with a problem noted, for anything else.</summary>
    public static ClimateZone? ZoneOf(Table table, Row row, int column, string text)
    {
        foreach (ClimateZone zone in Enum.GetValues<ClimateZone>()[1..])
            if (
                text == $"{(int)zone}"
                || Names.Of(zone).Equals(text.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase)
            )
                return zone;
        table.Report(row, column, Messages.ZoneUnknown(text));
        return null;
    }

    /// <summary>A table with a row for each code, of which <paramref name="meaningOf"/> reads the rest.</summary>
    public static Dictionary<double, T> ReadLegend<T>(
        string path,
        string? encoding,
        string required,
        Findings findings,
        Func<Table, Row, T> meaningOf
    )
    {
        var table = Table.Read(new(path, encoding), findings, "code|value", required);
        int codes = table.Column("code|value");
        Dictionary<double, T> legend = [];
        foreach (Row row in table.Rows)
        {
            T meaning = meaningOf(table, row);
            if (
                table.Number(row, codes, required: true) is { } code
                && !legend.TryAdd(code, meaning)
                && !Equals(legend[code], meaning)
            )
                table.Report(row, codes, Messages.CodeInTwoRows(code));
        }
        table.WarnOfUnusedColumns();
        return legend;
    }

    /// <summary>A table like that of the defaults, or one of reference stocks with <c>soil</c> and <c>t_c_ha</c>.</summary>
    public static FactorRow[] ReadNational(string path, Findings findings)
    {
        var table = Table.Read(new(path), findings, "zones|zone", "level|soil", "value|t_c_ha", "u95_pct");
        _ = table.Column("sources");
        List<FactorRow> rows = [];
        foreach (Row row in table.Rows)
        {
            string? factor =
                table.Column("factor") < 0 && table.Column("soil") >= 0
                    ? FactorRow.Reference
                    : table.Choice(row, "factor", Defaults.Select(known => known.Factor).Distinct());
            string? level = table.Choice(row, "level|soil", LevelsOf(factor));
            double? value = table.Number(
                row,
                "value|t_c_ha",
                factor == FactorRow.Reference ? new(1, 1000) : new(0.05, 5),
                required: true
            );
            double? percent = table.Number(row, "u95_pct", new(0, 500), required: true);
            int[] zones = ReadZones(table, row);
            if (factor is null || level is null || zones.Length == 0)
                findings.Add(Messages.FactorRowForm().At(table.Place(row)));
            else if (
                rows.Exists(other =>
                    (other.Factor, other.Level) == (factor, level) && other.Zones.Intersect(zones).Any()
                )
            )
                findings.Add(Messages.FactorGivenTwice(factor, level).At(table.Place(row)));
            else if (value is not null && percent is not null)
                rows.Add(new(factor, level, zones, value.Value, percent.Value, null));
        }
        table.WarnOfUnusedColumns();
        return [.. rows];
    }

    private static IEnumerable<string> LevelsOf(string? factor) =>
        Defaults.Where(row => row.Factor == factor).Select(row => row.Level).Distinct();

    private static int[] ReadZones(Table table, Row row)
    {
        int column = table.Column("zones|zone");
        if (row[column].Equals("all", StringComparison.OrdinalIgnoreCase))
            return [.. Enum.GetValues<ClimateZone>()[1..].Select(zone => (int)zone)];
        return
        [
            .. row[column]
                .Narrowed()
                .Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)
                .Select(text => (int?)ZoneOf(table, row, column, text))
                .OfType<int>(),
        ];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string[][] Carried(string name)
    {
        using var reader = new StreamReader(typeof(IpccTables).Assembly.GetManifestResourceStream(name)!);
        return
        [
            .. reader
                .ReadToEnd()
                .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => line.Split(',')),
        ];
    }
}
