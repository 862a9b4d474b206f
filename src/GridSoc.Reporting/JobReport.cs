using GridSoc.Engine;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Reporting.RothC;
using GridSoc.Reporting.Saturation;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting;

/// <summary>
/// A job's tables, figures and page. A job that has none of its own gets a table of its sums, as its schema names them.
/// </summary>
internal class JobReport
{
    protected const string RegionTable = "regions.csv";

    /// <summary>More threads would only hold more pictures in memory at once.</summary>
    protected const int MostThreads = 4;

    public static JobReport For(Settings settings) =>
        settings.JobSettings switch
        {
            SaturationSettings => new SaturationReport(),
            RothCSettings => new RothCReport(),
            _ => new JobReport(),
        };

    /// <summary>Every file that <see cref="Write"/> may make.</summary>
    public virtual IEnumerable<string> Files(Settings settings) => [RegionTable];

    public virtual void Write(Result result, Func<string, string> stage, RunOptions options) =>
        SumsOf(result).WriteCsv(stage(RegionTable));

    /// <summary>What the terminal shows.</summary>
    public virtual string Headline(Result result) => SumsOf(result).ToText(textColumns: 2);

    private static Sheet SumsOf(Result result) =>
        new(
            ["level", "name", .. result.Summary.Schema.Sums.SelectMany(sum => sum.Names)],
            result.Manifest.Zones.Select(
                (zone, i) => (object?[])[zone.Level, zone.Name, .. result.Summary.Zone(i).Cast<object>()]
            )
        );
}
