using GridSoc.Diagnostics;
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
    /// <summary>Our name of each column, and then those that Rothamsted's versions give it.</summary>
    private const string Temperature = "temperature|Tmp",
        Plant = "plant_c|C_inp|Pl_inp",
        Manure = "manure_c|FYM|OA_inp",
        Covered = "covered|PC";

    public static readonly Interval Years = new(-100_000, 100_000);

    private static readonly Interval Celsius = new(-75, 50),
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
        var table = Table.Read(file, findings, "year", "month", Temperature, "rain", Plant, Covered);
        bool hasPet = table.Column("pet") >= 0;
        if (hasPet == table.Column("pan_evaporation") >= 0)
            throw new InputException(Messages.PetOrPan(file.Path));
        foreach (Row row in table.Rows.Where(row => table.Number(row, Covered, Possible.Share) is not (null or 0 or 1)))
            table.Report(row, table.Column(Covered), Messages.CoveredForm());
        return new(MonthsOf(table, hasPet ? null : "pan_evaporation"));
    }

    private static RothCSiteFile ReadRothamsted(TableFile file, Findings findings)
    {
        const string Pan = "pan_evaporation|Evap",
            Options = "opt_RMmoist",
            Soil = "clay";
        var blocks = new RothamstedFile(file, findings);
        string[] needed = ["year", Temperature, "rain", Pan, Plant, Manure, Covered, "dpm_rpm"];
        if (
            blocks.Under(Soil, "depth") is not { } soil
            || blocks.Months() is not { } months
            || needed.Any(name => months.Column(name) < 0)
        )
            throw new InputException(
                Messages.NotRothamstedFile(file.Path, "year month modern Tmp Rain Evap C_inp FYM PC DPM_RPM")
            );
        if (
            blocks.Under(Options, "opt_SMDbare") is { } options
            && (blocks.Number(options, 0, new(1, 3)) != 1 || blocks.Number(options, 1, new(1, 3)) != 1)
        )
            throw new InputException(Messages.DrySoilOptions(file.Path));
        int steps = (int)blocks.Number(soil, 3, new(0, 10_000_000));
        if (steps != months.Rows.Length)
            throw new InputException(Messages.StepsDiffer(file.Path, steps, months.Rows.Length));
        return new(
            MonthsOf(months, Pan),
            blocks.Number(soil, 0, Possible.ClayPct),
            blocks.Number(soil, 1, new(1, 100)),
            blocks.Number(soil, 2, Possible.StockTHa)
        );
    }

    /// <summary>Without a column of months, the rows run from January to December.</summary>
    private static SiteMonth[] MonthsOf(Table table, string? panColumn)
    {
        SiteMonth MonthOf(Row row, int index)
        {
            double Number(string name, Interval possible) => table.Number(row, name, possible, required: true) ?? 0;
            return new(
                (int)Number("year", Years),
                table.Column("month") < 0
                    ? index % Calendars.Months + 1
                    : (int)Number("month", new(1, Calendars.Months)),
                Number(Temperature, Celsius),
                Number("rain", Water),
                panColumn is null
                    ? Number("pet", Evaporation)
                    : RothCEquations.PetPerPanEvaporation * Number(panColumn, Evaporation),
                Number(Plant, Carbon),
                table.Number(row, Manure, Carbon) ?? 0,
                Number(Covered, Possible.Share) != 0,
                table.Number(row, "dpm_rpm", Ratios) ?? RothCEquations.CropRatio
            );
        }
        SiteMonth[] months = [.. table.Rows.Select(MonthOf)];
        // Radiocarbon changes no stock.
        _ = table.Column("modern");
        table.WarnOfUnusedColumns();
        return months;
    }
}
