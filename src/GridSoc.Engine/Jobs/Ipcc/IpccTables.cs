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

/// <summary>The default tables, which the program carries, and what the user's tables share.</summary>
internal static class IpccTables
{
    /// <summary>The column of a legend that has its codes.</summary>
    public const string Code = "code|value";

    public const string Error = "u95_pct";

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

    /// <summary>Half the 95 % interval of a row's value, as a percentage of it.</summary>
    public static double? ErrorOf(Table table, Row row, bool required)
    {
        double? percent = table.Number(row, Error, new(0, 500), required);
        if (percent is > 0 and < 1)
            table.Report(row, table.Column(Error), Messages.PercentLooksLikeFraction(percent.Value));
        return percent;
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
        var table = Table.Read(new(path, encoding), findings, Code, required);
        int codes = table.Column(Code);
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
        table.WarnOfUnusedColumns(rowsArePlaces: false);
        return legend;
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
