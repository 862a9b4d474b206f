using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Time;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Sites;

/// <summary>A site's months, and whatever its file says of its soil.</summary>
internal sealed record RothCSiteFile(
    SiteMonth[] Months,
    double? Clay = null,
    double? DepthCm = null,
    double? Inert = null
)
{
    private static readonly Interval Years = new(-100_000, 100_000),
        Celsius = new(-75, 50),
        Water = new(0, 9500),
        Evaporation = new(-50, 1000),
        Carbon = new(0, 200),
        Ratios = new(0, 100);

    /// <summary>Reads Rothamsted's input file if the name ends in .dat, and otherwise a table.</summary>
    public static RothCSiteFile Read(TableFile file, Findings findings)
    {
        RothCSiteFile site = file.Path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
            ? ReadRothamsted(file, findings)
            : ReadTable(file, findings);
        findings.ThrowIfAny();
        SiteMonth[] months = site.Months;
        if (months.Length < Calendars.Months)
            throw new InputException(Messages.SiteNeedsAYear(file.Path, months.Length));
        for (int i = 1; i < months.Length; i++)
        {
            int expectedYear = months[i - 1].Year + (months[i - 1].Month == Calendars.Months ? 1 : 0);
            if (
                months[i].Month != months[i - 1].Month % Calendars.Months + 1
                || (i > Calendars.Months && months[i].Year != expectedYear)
            )
                throw new InputException(Messages.MonthsNotInOrder(file.Path, months[i].Year, months[i].Month));
        }
        return site;
    }

    private static RothCSiteFile ReadTable(TableFile file, Findings findings)
    {
        var table = Table.Read(file, findings, "year", "month", "temperature", "rain", "plant_c", "covered");
        bool hasPet = table.Column("pet") >= 0;
        if (hasPet == table.Column("pan_evaporation") >= 0)
            throw new InputException(Messages.PetOrPan(file.Path));
        SiteMonth MonthOf(Row row)
        {
            double Number(string name, Interval possible) => table.Number(row, name, possible, required: true) ?? 0;
            double pet = hasPet
                ? Number("pet", Evaporation)
                : RothCEquations.PetPerPanEvaporation * Number("pan_evaporation", Evaporation);
            double covered = Number("covered", Possible.Share);
            if (covered is not (0 or 1))
                table.Report(row, table.Column("covered"), Messages.CoveredForm());
            return new(
                (int)Number("year", Years),
                (int)Number("month", new(1, Calendars.Months)),
                Number("temperature", Celsius),
                Number("rain", Water),
                pet,
                Number("plant_c", Carbon),
                table.Number(row, "manure_c", Carbon) ?? 0,
                covered == 1,
                table.Number(row, "dpm_rpm", Ratios) ?? RothCEquations.CropRatio
            );
        }
        return new([.. table.Rows.Select(MonthOf)]);
    }

    /// <summary>Each set of numbers stands under a line that names them.</summary>
    private static RothCSiteFile ReadRothamsted(TableFile file, Findings findings)
    {
        string text = TextFile.Decode(
            file.Path,
            TextFile.ReadBytes(file.Path, Limits.TableBytes),
            findings,
            file.Encoding
        );
        (int Number, string[] Words)[] lines =
        [
            .. text.Split('\n')
                .Select((line, i) => (i + 1, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
                .Where(line => line.Item2.Length > 0),
        ];
        int Find(string first, string second) =>
            Array.FindIndex(lines, line =>
                line.Words.Take(2).SequenceEqual([first, second], StringComparer.OrdinalIgnoreCase)
            );
        double Number(int line, int column, Interval possible)
        {
            string word = lines[line].Words.ElementAtOrDefault(column) ?? "";
            return
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                && possible.Contains(value)
                ? value
                : throw new InputException(
                    Messages.RothamstedNumber(file.Path, lines[line].Number, column + 1, word, possible.ToString())
                );
        }

        int options = Find("opt_RMmoist", "opt_SMDbare"),
            soil = Find("clay", "depth"),
            header = Find("year", "month");
        string[] columns = ["year", "month", "modern", "Tmp", "Rain", "Evap", "C_inp", "FYM", "PC", "DPM_RPM"];
        if (
            soil < 0
            || header <= soil
            || options > soil
            || !lines[header].Words.SequenceEqual(columns, StringComparer.OrdinalIgnoreCase)
        )
            throw new InputException(Messages.NotRothamstedFile(file.Path, string.Join(' ', columns)));
        if (options >= 0 && (Number(options + 1, 0, new(1, 3)) != 1 || Number(options + 1, 1, new(1, 3)) != 1))
            throw new InputException(Messages.DrySoilOptions(file.Path));
        int steps = (int)Number(soil + 1, 3, new(0, 10_000_000)),
            rows = lines.Length - header - 1;
        if (steps != rows)
            throw new InputException(Messages.StepsDiffer(file.Path, steps, rows));
        SiteMonth MonthOf(int line) =>
            new(
                (int)Number(line, 0, Years),
                (int)Number(line, 1, new(1, Calendars.Months)),
                Number(line, 3, Celsius),
                Number(line, 4, Water),
                RothCEquations.PetPerPanEvaporation * Number(line, 5, Evaporation),
                Number(line, 6, Carbon),
                Number(line, 7, Carbon),
                Number(line, 8, Possible.Share) != 0,
                Number(line, 9, Ratios)
            );
        return new(
            [.. Enumerable.Range(header + 1, rows).Select(MonthOf)],
            Number(soil + 1, 0, Possible.ClayPct),
            Number(soil + 1, 1, new(1, 100)),
            Number(soil + 1, 2, Possible.StockTHa)
        );
    }
}
