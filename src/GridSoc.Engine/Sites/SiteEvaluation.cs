using GridSoc.Diagnostics;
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
    private const string Density = SiteCarbon.Density,
        Stones = SiteCarbon.Stones,
        Depth = SiteCarbon.Depth,
        Below = "soc_below_g_kg";

    private readonly SiteCarbon carbon;
    private readonly SiteOptions options;

    public SiteEvaluation(TableFile file, SiteOptions options, Findings findings)
    {
        this.options = options;
        Table = Table.Read(file, findings, SiteTable.DriverColumns);
        carbon = new(Table);
        if (options.Method.ParameterError && ModelFile.LacksCovariance(options.Method.Model) is { } cause)
            throw new InputException(cause.At(new("--parameter-error")));
        Site[] sites = SiteTable.Read(Table, options.Method.Model, findings);

        if (Table.Column("irrigation_mm") >= 0)
            findings.Add(Messages.IrrigationColumnUnused(file.Path));
        carbon.CheckUnits(findings);
        double? reference = options.EquivalentMass is { } given ? ReferenceMass(given, sites, findings) : null;
        Results = [.. sites.Select(site => Evaluate(site, reference))];
        findings.ThrowIfAny();
        Table.WarnOfUnusedColumns();
    }

    public Table Table { get; }
    public bool HasCarbon => carbon.IsPresent;
    public SiteResult[] Results { get; }

    /// <summary>Fine soil in t/ha; null for a site without a concentration.</summary>
    private double? SoilMass(Row row) =>
        carbon.Of(row) is null or { Form: CarbonForm.Stock }
            ? null
            : carbon.DensityOf(row, required: true) * carbon.DepthOf(row) * 100 * (1 - (carbon.StonesOf(row) ?? 0));

    private double ReferenceMass(double given, Site[] sites, Findings findings)
    {
        if (Table.Column(Density) < 0 || Table.Column("soc_t_ha") >= 0 || !HasCarbon)
            throw new InputException(Messages.EquivalentMassNeedsColumns(Table.Path, Density));
        if (
            sites.Where(site => SoilMass(site.Row) is not null).DistinctBy(site => carbon.DepthOf(site.Row)).Count() > 1
        )
            throw new InputException(Messages.EquivalentMassNeedsOneDepth(Table.Path, Depth));
        double reference = double.IsFinite(given) ? given : sites.Min(site => SoilMass(site.Row)) ?? 0;
        findings.Add(Messages.EquivalentMassUsed(reference));
        return reference;
    }

    private SiteResult Evaluate(Site site, double? referenceMass)
    {
        Estimate[] none = [.. Enum.GetValues<Stock>().Select(_ => new Estimate(double.NaN, double.NaN))];
        if (!site.IsComplete)
            return new(site.Row, none, options.Draws == 0 ? null : none, Quality.MissingInput);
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
            Set(SaturationJob.DriverOf(kind.Key), column, site.Drivers[d]);
        (string Column, CarbonForm Form, double Value)? given = carbon.Of(site.Row);
        (string carbonColumn, CarbonForm form, double amount) = given
            ?? (SiteCarbon.Forms[0].Column, CarbonForm.Soc, 0);
        Method method = options.Method with { CarbonForm = form, CarbonDepthCm = carbon.DepthOf(site.Row) };
        Set(Driver.Carbon, carbonColumn, amount);
        Set(Driver.BulkDensity, Density, carbon.DensityOf(site.Row));
        Set(Driver.CoarseFragments, Stones, carbon.StonesOf(site.Row), 0.01);
        if (referenceMass is { } reference && SoilMass(site.Row) is { } mass)
            ToEquivalentMass(cell, site.Row, method, mass, reference);
        cell[site.Land].Share[0] = 1;
        new CellKernel(method, cell.Padded).Evaluate<Scalar>(cell);

        Estimate[] Known(IEnumerable<Estimate> stocks) =>
            [.. stocks.Select((e, stock) => given is not null || stock == (int)Stock.Saturation ? e : none[stock])];
        return new(
            site.Row,
            Known(Enum.GetValues<Stock>().Select(stock => cell.Estimate(site.Land, stock, 0))),
            options.Draws == 0
                ? null
                : Known(
                    SiteDraws.Of(method, cell, site.Land, options.Draws, options.Seed, driver =>
                        SaturationJob.KindOf(driver, form).Possible
                    )
                ),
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
