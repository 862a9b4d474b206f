using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Saturation;
using GridSoc.Science.Statistics;

namespace GridSoc.Engine.Sites;

/// <summary>
/// How a calibration is tested: on the rows where a column has a value, on a random share, or else by cross-validation.
/// </summary>
internal sealed record CalibrationOptions(
    string Name,
    double DepthCm = SoilDepth.DefaultCm,
    (string Column, string Value)? HoldOut = null,
    double? HoldOutShare = null,
    int Folds = 5,
    int Seed = 1
);

/// <summary>
/// One land type's fit. <c>Tested</c> is on sites that the predicting fit had not seen, by the method <c>Test</c>.
/// </summary>
internal sealed record LandCalibration(
    LandType Land,
    SaturationFit Fit,
    (Correlation Pearson, Correlation Partial)[] Screening,
    Validation Fitted,
    string Test,
    Validation? Tested
)
{
    /// <summary>Its RMSE is the test's, if there was one.</summary>
    public LandModel Model => Tested is null ? Fit.Model : Fit.Model with { RmseTHa = Tested.Agreement.Rmse };
}

/// <summary>A saturation model from a table of long-term sites.</summary>
internal sealed record Calibration(SaturationModel Model, LandCalibration[] Lands)
{
    public static Calibration Of(TableFile file, CalibrationOptions options, Findings findings)
    {
        string path = file.Path;
        var table = Table.Read(
            file,
            findings,
            [
                .. SiteTable.DriverColumns,
                SiteTable.Observed,
                .. options.HoldOut is { } named ? [named.Column] : (string[])[],
            ]
        );
        Site[] sites = SiteTable.Read(table, null, findings);
        (Site Site, Observation Observation)[] observed = SiteTable.Observations(
            table,
            sites,
            options.DepthCm,
            findings
        );
        if (observed.Length == 0)
            findings.Add(Messages.TooFewPairs(path, 0));
        if (
            table.Rows.FirstOrDefault(row =>
                table.Number(row, "depth_cm", new(0, 1000)) is { } depth && depth != options.DepthCm
            ) is
            { } odd
        )
            table.Report(odd, table.Column("depth_cm"), Messages.SiteDepthDiffers(options.DepthCm));
        bool HeldOut(Row row) =>
            options.HoldOut is (string column, string value)
            && row[table.Column(column)].Equals(value, StringComparison.OrdinalIgnoreCase);
        if (options.HoldOut is (string name, string wanted) && !table.Rows.Any(HeldOut))
            findings.Add(
                Messages.HoldOutMatchesNothing(
                    path,
                    name,
                    wanted,
                    Spelling.Suggest(wanted, table.Rows.Select(row => row[table.Column(name)]))
                )
            );
        findings.ThrowIfAny();
        table.WarnOfUnusedColumns();
        LandCalibration[] lands =
        [
            .. observed
                .GroupBy(s => s.Site.Land)
                .OrderBy(land => land.Key)
                .Select(land =>
                    Calibrate(
                        path,
                        land.Key,
                        [.. land.Select(s => s.Observation)],
                        [.. land.Select(s => HeldOut(s.Site.Row))],
                        options,
                        findings
                    )
                ),
        ];
        LandModel? For(LandType land) => lands.FirstOrDefault(l => l.Land == land)?.Model;
        return new(new(options.Name, options.DepthCm, For(LandType.Upland), For(LandType.Paddy)), lands);
    }

    private static LandCalibration Calibrate(
        string path,
        LandType land,
        Observation[] all,
        bool[] heldOut,
        CalibrationOptions options,
        Findings findings
    )
    {
        // Replicates of a site stay together, or the test would see sites that the fit had.
        static string Place(Observation o) => string.Join(' ', o.Drivers);
        string[] places = [.. all.Select(Place).Distinct()];
        new Random(options.Seed).Shuffle(places);
        Dictionary<string, int> order = places.Index().ToDictionary(p => p.Item, p => p.Index);
        if (options.HoldOutShare is { } share)
            heldOut = [.. all.Select(o => order[Place(o)] < Math.Round(share * places.Length))];
        Observation[] training = [.. all.Where((_, i) => !heldOut[i])],
            testing = [.. all.Where((_, i) => heldOut[i])];
        if (training.DistinctBy(Place).Count() is < SaturationFit.FewestSites and int count)
            throw new InputException(Messages.TooFewSites(path, count, Names.Of(land), SaturationFit.FewestSites));

        var fit = new SaturationFit(training, options.Seed);
        IEnumerable<Pair> Predict(SaturationFit by, IEnumerable<Observation> at) =>
            at.Select(o => new Pair(o.StockTHa, Math.Max(0, o.Predict(by.Model.Coefficients)), Place(o), land));
        int folds = Math.Min(options.Folds, places.Length);
        bool crossed = options.HoldOut is null && options.HoldOutShare is null;
        Pair[] tested =
            !crossed ? [.. Predict(fit, testing)]
            : folds < 2 || places.Length - (places.Length + folds - 1) / folds < SaturationFit.FewestSites ? []
            :
            [
                .. Enumerable
                    .Range(0, folds)
                    .AsParallel()
                    .AsOrdered()
                    .SelectMany(fold =>
                        Predict(
                            new([.. all.Where(o => order[Place(o)] % folds != fold)], options.Seed),
                            all.Where(o => order[Place(o)] % folds == fold)
                        )
                    ),
            ];
        if (tested.Length < 3)
            findings.Add(Messages.FitUntested(Names.Of(land)));
        WarnOfLooseCoefficients(land, fit, findings);

        double[][] drivers = [.. Enumerable.Range(0, 4).Select(d => training.Select(o => o.Drivers[d]).ToArray())];
        double[] stocks = [.. training.Select(o => o.StockTHa)];
        return new(
            land,
            fit,
            [.. drivers.Select(x => (Correlation.Of(x, stocks), Correlation.Of(x, stocks, [.. drivers.Except([x])])))],
            new([.. Predict(fit, training)]),
            crossed ? "cross_validation" : "hold_out",
            tested.Length < 3 ? null : new(tested)
        );
    }

    private static void WarnOfLooseCoefficients(LandType land, SaturationFit fit, Findings findings)
    {
        double[] values = fit.Model.Coefficients.ToArray();
        string[] unseen = [.. Coefficients.Names.Where((_, k) => double.IsNaN(fit.StandardErrors[k]))];
        string[] loose = [.. Coefficients.Names.Where((_, k) => fit.T95 * fit.StandardErrors[k] > Math.Abs(values[k]))];
        if (unseen.Length > 0)
        {
            findings.Add(Messages.CoefficientsUnidentifiable(Names.Of(land), string.Join(", ", unseen)));
        }
        if (loose.Length > 0)
        {
            findings.Add(Messages.CoefficientsUncertain(Names.Of(land), string.Join(", ", loose)));
        }
    }
}
