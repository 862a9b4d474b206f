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
internal sealed record SiteResult(Row Row, Estimate[] Stocks, Estimate[]? Simulated, Quality Flags)
{
    /// <summary>The mineral-associated carbon, under a mineral line.</summary>
    public Estimate Mineral { get; init; } = new(double.NaN, double.NaN);

    /// <summary>Whether the table gave more of it than all the carbon.</summary>
    public bool IsMineralCut { get; init; }
}

/// <summary>Saturation, existing carbon and potential for a table of sites, by the kernel that the grid uses.</summary>
internal sealed class SiteEvaluation
{
    private const string Density = SiteCarbon.Density,
        Stones = SiteCarbon.Stones,
        Depth = SiteCarbon.Depth,
        Below = "soc_below_g_kg";

    private readonly SiteCarbon carbon;
    private readonly SiteOptions options;
    private readonly (string Column, string Title, LayerKind Kind)[] drivers;

    public SiteEvaluation(TableFile file, SiteOptions options, Findings findings)
    {
        this.options = options;
        Method method = options.Method;
        Table = Table.Read(
            file,
            findings,
            [
                .. SiteTable
                    .DriversOf(method, null)
                    .Select(driver => driver.Column)
                    .Where(column => method.Mineral is null || column == "clay_pct"),
            ]
        );
        drivers = SiteTable.DriversOf(method, Table);
        if (!method.IsRegression && options.EquivalentMass is not null)
            throw new InputException(Messages.OptionNotForMethod("--equivalent-mass"));
        if (!method.IsRegression && method.ParameterError)
            throw new InputException(Messages.OptionNotForMethod("--parameter-error"));
        if (method is { ModelError: true, Strata: not null })
            throw new InputException(Messages.OptionNotForMethod("--model-error"));
        if (method is { ModelError: true, Mineral.Line.High.SlopeSd: 0 })
            throw new InputException(Messages.LineLacksError().At(new("--model-error")));
        carbon = new(Table);
        if (options.Method.ParameterError && ModelFile.LacksCovariance(options.Method.Model) is { } cause)
            throw new InputException(cause.At(new("--parameter-error")));
        Site[] sites = SiteTable.Read(Table, method.IsRegression ? method.Model : null, drivers, findings);
        if (!method.IsRegression && !HasCarbon)
            throw new InputException(Messages.SiteColumnMissing(file.Path, SiteCarbon.Forms[0].Column));
        if (method.Mineral is not null)
            WarnOfMineralGaps(sites, findings);

        if (Table.Column("irrigation_mm") >= 0)
            findings.Add(Messages.IrrigationColumnUnused(file.Path));
        carbon.CheckUnits(findings);
        double? reference = options.EquivalentMass is { } given ? ReferenceMass(given, sites, findings) : null;
        if (method.Strata is { } strata)
            method = method with { Strata = strata with { Found = StrataOf(sites, method) } };
        Results = [.. sites.Select(site => Evaluate(site, method, reference))];
        string[] cut = [.. Results.Where(site => site.IsMineralCut).Select(site => $"{site.Row.Line}")];
        if (cut.Length > 0)
            findings.Add(Messages.MineralCarbonCutInRows(file.Path, Messages.Some(cut)));
        findings.ThrowIfAny();
        Table.WarnOfUnusedColumns();
    }

    public Table Table { get; }
    public bool IsMineral => options.Method.Mineral is not null;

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

    private void WarnOfMineralGaps(Site[] sites, Findings findings)
    {
        Row[] rows = [.. sites.Where(site => site.IsComplete).Select(site => site.Row)];
        SiteTable.WarnOfRowsLeftOut(
            Table,
            [.. rows.Where(row => SiteTable.LowActivityOf(Table, row) is null)],
            SiteTable.Activity,
            findings
        );
        int withoutFraction = rows.Count(row => Table.Number(row, SiteTable.MineralCarbon, Possible.SocGKg) is null);
        if (withoutFraction > 0 && Table.Column(SiteTable.MineralCarbon) >= 0)
            findings.Add(Messages.ShareStandsIn(Table.Path, withoutFraction, options.Method.Mineral!.Share));
    }

    /// <summary>The strata of the table's own sites, each of which counts once.</summary>
    private Stratum[] StrataOf(Site[] sites, Method method)
    {
        var tally = new StrataTally();
        foreach (Site site in sites.Where(site => IsKnown(site, method)))
        {
            (CellBatch cell, _) = Compute(site, method, null);
            tally.Add(method.Strata!.KeyOf(cell, site.Land, 0), 1, cell.Estimate(site.Land, Stock.Existing, 0).Value);
        }
        return tally.Finish(method.Strata!.Quantile);
    }

    /// <summary>Only a regression finds capacity without the site's carbon.</summary>
    private bool IsKnown(Site site, Method method) =>
        site.IsComplete
        && (method.IsRegression || carbon.Of(site.Row) is not null)
        && (method.Mineral is null || SiteTable.LowActivityOf(Table, site.Row) is not null);

    private SiteResult Evaluate(Site site, Method usual, double? referenceMass)
    {
        Estimate[] none = [.. Enum.GetValues<Stock>().Select(_ => new Estimate(double.NaN, double.NaN))];
        if (!IsKnown(site, usual))
            return new(site.Row, none, options.Draws == 0 ? null : none, Quality.MissingInput);
        (CellBatch cell, Method method) = Compute(site, usual, referenceMass);
        bool hasCarbon = carbon.Of(site.Row) is not null;
        Estimate[] Known(IEnumerable<Estimate> stocks) =>
            [.. stocks.Select((e, stock) => hasCarbon || stock == (int)Stock.Saturation ? e : none[stock])];
        Estimate[] Simulate() =>
            SiteDraws.Of(method, cell, site.Land, options.Draws, options.Seed, driver =>
                SaturationInputs.KindOf(driver, method.CarbonForm).Possible
            );
        return new(
            site.Row,
            Known(Enum.GetValues<Stock>().Select(stock => cell.Estimate(site.Land, stock, 0))),
            options.Draws == 0 ? null : Known(Simulate()),
            (Quality)cell.Flags[0]
        )
        {
            Mineral = new(cell.Mineral.Value[0], cell.Mineral.Sd[0]),
            IsMineralCut = cell.Mineral.IsCut[0] > 0,
        };
    }

    /// <summary>Returns the evaluated site, and the method as it was applied there.</summary>
    private (CellBatch Cell, Method Method) Compute(Site site, Method usual, double? referenceMass)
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
        foreach ((int d, (string column, _, LayerKind kind)) in drivers.Index())
            Set(SaturationInputs.DriverOf(kind.Key), column, site.Drivers[d]);
        // A site's stratum is taken as exact.
        foreach (Driver driver in usual.Strata?.Drivers ?? [])
            cell.Sd(driver)[0] = 0;
        (string Column, CarbonForm Form, double Value)? given = carbon.Of(site.Row);
        (string carbonColumn, CarbonForm form, double amount) = given
            ?? (SiteCarbon.Forms[0].Column, CarbonForm.Soc, 0);
        Method method = usual with { CarbonForm = form, CarbonDepthCm = carbon.DepthOf(site.Row) };
        if (method.Mineral is { } mineral)
        {
            double? measured = Table.Number(site.Row, SiteTable.MineralCarbon, Possible.SocGKg);
            Set(Driver.MineralCarbon, SiteTable.MineralCarbon, measured);
            cell.Value(Driver.LowActivity)[0] = SiteTable.LowActivityOf(Table, site.Row)!.Value;
            mineral = mineral with
            {
                GivesSand = drivers[1].Kind == LayerKinds.Sand,
                Mapped = measured is null ? null : CarbonForm.Soc,
                MappedDepthCm = method.CarbonDepthCm,
            };
            method = method with { Mineral = mineral };
        }
        Set(Driver.Carbon, carbonColumn, amount);
        Set(Driver.BulkDensity, Density, carbon.DensityOf(site.Row));
        Set(Driver.CoarseFragments, Stones, carbon.StonesOf(site.Row), 0.01);
        if (referenceMass is { } reference && SoilMass(site.Row) is { } mass)
            ToEquivalentMass(cell, site.Row, method, mass, reference);
        cell[site.Land].Share[0] = 1;
        new CellKernel(method, cell.Padded).Evaluate<Scalar>(cell);
        return (cell, method);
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
