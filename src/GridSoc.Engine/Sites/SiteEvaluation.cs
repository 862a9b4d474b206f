using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Lanes;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Sites;

/// <summary>
/// <c>EquivalentMass</c> is a reference mass of fine soil in t/ha, or infinity for the lightest site's.
/// </summary>
internal sealed record SiteOptions(
    Method Method,
    double InputError,
    double? EquivalentMass = null,
    int Draws = 0,
    int Seed = 1
);

/// <summary>Arrays are by <see cref="Stock"/>, and NaN for what needs carbon where the site has none.</summary>
internal sealed record SiteResult(Row Row, Estimate[] Stocks, Estimate[]? Simulated, Quality Flags);

/// <summary>Saturation, existing carbon and potential for a table of sites, by the kernel that the grid uses.</summary>
internal sealed class SiteEvaluation
{
    private const string Density = "bulk_density_g_cm3",
        Stones = "coarse_fragments_pct",
        Depth = "depth_cm",
        Below = "soc_below_g_kg";

    private static readonly (string Column, CarbonForm Form, LayerKind Kind)[] Carbon =
    [
        ("soc_g_kg", CarbonForm.Soc, LayerKind.Soc),
        ("som_g_kg", CarbonForm.OrganicMatter, LayerKind.Som),
        ("soc_t_ha", CarbonForm.Stock, LayerKind.SocStock),
    ];

    private readonly SiteOptions options;

    public SiteEvaluation(string path, SiteOptions options, Findings findings)
    {
        (this.options, Table) = (options, Table.Read(path, findings, SiteTable.DriverColumns));
        if (options.Method.ParameterError && ModelFile.LacksCovariance(options.Method.Model) is { } cause)
            throw new InputException($"--parameter-error: {cause}");
        Site[] sites = SiteTable.Read(Table, options.Method.Model, findings);
        SiteTable.WarnOfNearMisses(Table, [.. Carbon.Select(c => c.Column), Density, Stones, Depth, "land"], findings);
        if (Table.Column("irrigation_mm") >= 0)
            findings.Warnings.Add(
                $"{path}: the column irrigation_mm was not used. water_mm must already include irrigation."
            );
        HasCarbon = Carbon.Any(c => Table.Column(c.Column) >= 0);
        foreach ((string column, _, LayerKind kind) in Carbon)
            SiteTable.Doubt(
                Table,
                column,
                kind,
                sites.Select(s => Table.Number(s.Row, column, kind.Possible)).OfType<double>(),
                findings
            );
        double? reference = options.EquivalentMass is { } given ? ReferenceMass(given, sites, findings) : null;
        Results = [.. sites.Select(site => Evaluate(site, reference))];
        findings.ThrowIfAny();
    }

    public Table Table { get; }
    public bool HasCarbon { get; }
    public SiteResult[] Results { get; }

    private double DepthOf(Row row) => Table.Number(row, Depth, LayerSpec.Depths) ?? 30;

    private double? StonesOf(Row row) => Table.Number(row, Stones, new(0, 99.9)) / 100;

    /// <summary>Fine soil in t/ha; null for a site without a concentration.</summary>
    private double? SoilMass(Row row) =>
        Carbon[..2].All(c => Table.Number(row, c.Column, c.Kind.Possible) is null)
            ? null
            : Table.Number(row, Density, Possible.BulkDensityGCm3, required: true)
                * DepthOf(row)
                * 100
                * (1 - (StonesOf(row) ?? 0));

    private double ReferenceMass(double given, Site[] sites, Findings findings)
    {
        if (Table.Column(Density) < 0 || Table.Column("soc_t_ha") >= 0 || !HasCarbon)
            throw new InputException(
                $"{Table.Path}: equivalent soil mass needs a concentration (soc_g_kg or som_g_kg, not "
                    + $"soc_t_ha) and {Density}. Add them."
            );
        if (sites.Where(site => SoilMass(site.Row) is not null).DistinctBy(site => DepthOf(site.Row)).Count() > 1)
            throw new InputException(
                $"{Table.Path}: equivalent soil mass needs one {Depth} for all sites. Split the table by depth."
            );
        double reference = double.IsFinite(given) ? given : sites.Min(site => SoilMass(site.Row)) ?? 0;
        findings.Warnings.Add($"Existing carbon is for an equivalent mass of {reference:F0} t/ha of fine soil.");
        return reference;
    }

    private SiteResult Evaluate(Site site, double? referenceMass)
    {
        var cell = new CellBatch(1);
        void Set(Driver driver, string column, double? value, double sdScale = 1)
        {
            cell.Value(driver)[0] = value ?? double.NaN;
            cell.Sd(driver)[0] = value is null
                ? 0
                : Table.Number(site.Row, column + "_sd", new(0, 15_000)) * sdScale
                    ?? options.InputError * Math.Abs(value.Value);
        }
        foreach ((int d, (string column, _, LayerKind kind)) in SiteTable.Drivers.Index())
            Set(kind.Driver!.Value, column, site.Drivers[d]);
        (string Column, CarbonForm Form, double? Value)[] given =
        [
            .. Carbon
                .Select(c => (c.Column, c.Form, Table.Number(site.Row, c.Column, c.Kind.Possible)))
                .Where(c => c.Item3 is not null),
        ];
        if (given.Length > 1)
            Table.Problem(
                site.Row,
                Table.Column(given[1].Column),
                $"{given[0].Column} already gives this site's carbon. Keep one."
            );
        (string carbonColumn, CarbonForm form, double? carbon) = given.FirstOrDefault(
            (Carbon[0].Column, CarbonForm.Soc, 0)
        );
        Method method = options.Method with { CarbonForm = form, CarbonDepthCm = DepthOf(site.Row) };
        Set(Driver.Carbon, carbonColumn, carbon);
        Set(Driver.BulkDensity, Density, Table.Number(site.Row, Density, Possible.BulkDensityGCm3));
        Set(Driver.CoarseFragments, Stones, StonesOf(site.Row), 0.01);
        if (referenceMass is { } reference && SoilMass(site.Row) is { } mass)
            ToEquivalentMass(cell, site.Row, method, mass, reference);
        cell[site.Land].Share[0] = 1;
        new CellKernel(method).Evaluate<Scalar>(cell);

        Estimate[] Known(IEnumerable<Estimate> stocks) =>
            [
                .. stocks.Select(
                    (e, stock) => given.Length > 0 || stock == (int)Stock.Saturation ? e : new(double.NaN, double.NaN)
                ),
            ];
        return new(
            site.Row,
            Known(Enum.GetValues<Stock>().Select(stock => cell.Estimate(site.Land, stock, 0))),
            options.Draws == 0 ? null : Known(MonteCarlo.Of(method, cell, site.Land, options.Draws, options.Seed)),
            (Quality)cell.Flags[0]
        );
    }

    // Ellert and Bettany 1995: soil beyond the reference mass goes to the layer below, and a shortfall is made up from
    // it. The mass is then fixed, so bulk density and stones add no error.
    private void ToEquivalentMass(CellBatch cell, Row row, Method method, double mass, double reference)
    {
        if (mass < reference * (1 - 1e-9))
        {
            double? below =
                Table.Number(row, Below, Possible.SocGKg)
                / (method.CarbonForm == CarbonForm.OrganicMatter ? ExistingCarbon.CarbonInOrganicMatter : 1);
            if (below is null)
                Table.Problem(
                    row,
                    Table.Column(Density),
                    $"the layer holds {mass:F0} t/ha, less than the reference. "
                        + $"Give {Below}, or use --equivalent-mass lightest."
                );
            cell.Value(Driver.Carbon)[0] = double.Lerp(below ?? 0, cell.Value(Driver.Carbon)[0], mass / reference);
            cell.Sd(Driver.Carbon)[0] = double.Lerp(
                options.InputError * (below ?? 0),
                cell.Sd(Driver.Carbon)[0],
                mass / reference
            );
        }
        (cell.Value(Driver.BulkDensity)[0], cell.Value(Driver.CoarseFragments)[0]) = (
            reference / (100 * method.CarbonDepthCm),
            0
        );
        cell.Sd(Driver.BulkDensity)[0] = cell.Sd(Driver.CoarseFragments)[0] = 0;
    }
}
