using GridSoc.Diagnostics;
using GridSoc.Engine.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Numerics;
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
        ("soc_g_kg", CarbonForm.Soc, LayerKinds.Soc),
        ("som_g_kg", CarbonForm.OrganicMatter, LayerKinds.Som),
        ("soc_t_ha", CarbonForm.Stock, LayerKinds.SocStock),
    ];

    private readonly SiteOptions options;

    public SiteEvaluation(string path, SiteOptions options, Findings findings)
    {
        (this.options, Table) = (options, Table.Read(path, findings, SiteTable.DriverColumns));
        if (options.Method.ParameterError && ModelFile.LacksCovariance(options.Method.Model) is { } cause)
            throw new InputException(cause.At(new("--parameter-error")));
        Site[] sites = SiteTable.Read(Table, options.Method.Model, findings);
        SiteTable.WarnOfNearMisses(Table, [.. Carbon.Select(c => c.Column), Density, Stones, Depth, "land"], findings);
        if (Table.Column("irrigation_mm") >= 0)
            findings.Add(Messages.IrrigationColumnUnused(path));
        HasCarbon = Carbon.Any(c => Table.Column(c.Column) >= 0);
        foreach ((string column, _, LayerKind kind) in Carbon)
            SiteTable.CheckUnit(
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

    private double DepthOf(Row row) => Table.Number(row, Depth, SoilDepth.RangeCm) ?? SoilDepth.DefaultCm;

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
            throw new InputException(Messages.EquivalentMassNeedsColumns(Table.Path, Density));
        if (sites.Where(site => SoilMass(site.Row) is not null).DistinctBy(site => DepthOf(site.Row)).Count() > 1)
            throw new InputException(Messages.EquivalentMassNeedsOneDepth(Table.Path, Depth));
        double reference = double.IsFinite(given) ? given : sites.Min(site => SoilMass(site.Row)) ?? 0;
        findings.Add(Messages.EquivalentMassUsed(reference));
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
            Set(SaturationJob.DriverOf(kind), column, site.Drivers[d]);
        (string Column, CarbonForm Form, double? Value)[] given =
        [
            .. Carbon
                .Select(c => (c.Column, c.Form, Table.Number(site.Row, c.Column, c.Kind.Possible)))
                .Where(c => c.Item3 is not null),
        ];
        if (given.Length > 1)
            Table.Report(site.Row, Table.Column(given[1].Column), Messages.CarbonGivenTwice(given[0].Column));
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
                Table.Report(row, Table.Column(Density), Messages.LayerTooLight(mass, Below));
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
