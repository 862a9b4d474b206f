using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Sites;

/// <summary>
/// Saturation as one driver crosses its calibration range, the others at their means: Qin and Huang 2010, Fig. 5.
/// </summary>
internal sealed record Sensitivity(LandType Land, int Driver, (double Value, Estimate Saturation)[] Points)
{
    private const int Steps = 40;

    /// <summary>Qin and Huang 2010, Table 2.</summary>
    private static readonly double[] PublishedMeans = [12.4, 753, 23.2, 6.6];

    /// <summary>The means are those of a table of sites, if one is given.</summary>
    public static Sensitivity[] Of(SaturationModel model, TableFile? sitesFile, Findings findings)
    {
        Site[]? sites = sitesFile is null
            ? null
            :
            [
                .. SiteTable
                    .Read(Table.Read(sitesFile, findings, SiteTable.DriverColumns), null, findings)
                    .Where(site => site.IsComplete),
            ];
        double[] means = sites is null
            ? PublishedMeans
            : [.. PublishedMeans.Select((_, d) => sites.Average(site => site.Drivers[d]))];
        if (sites is null && !SaturationModel.Published.Contains(model))
            findings.Add(Messages.PublishedMeansUsed());
        return
        [
            .. Enum.GetValues<LandType>()
                .Where(land => model.For(land) is not null)
                .SelectMany(land =>
                    model
                        .For(land)!
                        .Range.All.Select(
                            (range, d) =>
                                new Sensitivity(
                                    land,
                                    d,
                                    [
                                        .. Enumerable
                                            .Range(0, Steps + 1)
                                            .Select(step =>
                                            {
                                                double[] at = [.. means];
                                                Interval possible = SiteTable.Drivers[d].Kind.Possible;
                                                at[d] = Math.Clamp(
                                                    double.Lerp(range.Min, range.Max, (double)step / Steps),
                                                    possible.Min,
                                                    possible.Max
                                                );
                                                return (at[d], model.Saturation(land, at[0], at[1], at[2], at[3]));
                                            }),
                                    ]
                                )
                        )
                ),
        ];
    }
}
