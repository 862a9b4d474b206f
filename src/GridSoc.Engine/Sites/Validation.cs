using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Saturation;
using GridSoc.Science.Statistics;

namespace GridSoc.Engine.Sites;

/// <summary>An observed stock and the model's. Those with one <c>Unit</c> are replicates.</summary>
internal sealed record Pair(double Observed, double Modelled, string Unit, LandType Land = LandType.Upland);

/// <summary>Modelled against observed stocks.</summary>
internal sealed record Validation(Pair[] Pairs)
{
    private const string Modelled = "modelled_t_ha";

    public Agreement Agreement => Agreement.Of([.. Pairs.Select(pair => (pair.Observed, pair.Modelled))]);

    public LackOfFit? LackOfFit =>
        LackOfFit.Of([
            .. Pairs
                .GroupBy(pair => (pair.Unit, pair.Modelled))
                .Select(same => (same.Select(pair => pair.Observed).ToArray(), same.Key.Modelled)),
        ]);

    /// <summary>
    /// A table's own modelled_t_ha is judged if it has one and no model is named; otherwise the model's saturation at
    /// its sites.
    /// </summary>
    public static Validation Read(TableFile file, SaturationModel? model, double? depthCm, Findings findings)
    {
        string path = file.Path;
        var table = Table.Read(
            file,
            findings,
            string.Join('|', SiteCarbon.Forms.Select(form => form.Column).Prepend(SiteTable.Observed))
        );
        int[] keys = [.. ((string[])["site", "treatment", "year"]).Select(table.Column).Where(column => column >= 0)];
        foreach (int column in keys)
            table.WarnOfLookalikes(column);
        string Unit(Row row) =>
            keys.Any(column => row[column] != "")
                ? string.Join('\n', keys.Select(column => row[column]))
                : $"{row.Line}";

        Pair[] pairs;
        if (model is null && table.Column(Modelled) >= 0)
        {
            Dictionary<Row, double> observed = SiteTable.ObservedStocks(
                table,
                depthCm ?? SoilDepth.DefaultCm,
                findings
            );
            ILookup<bool, Row> isModelled = table
                .Rows.Where(observed.ContainsKey)
                .ToLookup(row => table.Number(row, Modelled, Possible.StockTHa) is not null);
            SiteTable.WarnOfRowsLeftOut(table, [.. isModelled[false]], Modelled, findings);
            pairs =
            [
                .. isModelled[true]
                    .Select(row => new Pair(
                        observed[row],
                        table.Number(row, Modelled, Possible.StockTHa)!.Value,
                        Unit(row)
                    )),
            ];
        }
        else
        {
            SaturationModel used = model ?? SaturationModel.Qin2013;
            Site[] sites = SiteTable.Read(table, used, findings);
            double factor = ExistingCarbon.DepthFactor(used.DepthCm, depthCm ?? used.DepthCm);
            Pair Compare(Site site, Observation seen) =>
                new(
                    seen.StockTHa,
                    factor * Math.Max(0, seen.Predict(used.For(site.Land)!.Coefficients)),
                    Unit(site.Row),
                    site.Land
                );
            pairs =
            [
                .. SiteTable
                    .Observations(table, sites, depthCm ?? used.DepthCm, findings)
                    .Select(pair => Compare(pair.Site, pair.Observation)),
            ];
        }
        if (pairs.Length < 3)
            findings.Add(Messages.TooFewPairs(path, pairs.Length));
        findings.ThrowIfAny();
        table.WarnOfUnusedColumns();
        return new(pairs);
    }
}
