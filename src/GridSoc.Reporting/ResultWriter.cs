using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Gis;

namespace GridSoc.Reporting;

/// <summary>Writes what every job has, the maps' styles, and leaves the rest to the job's own report.</summary>
internal sealed class ResultWriter : IResultWriter
{
    public IEnumerable<string> Files(Settings settings) =>
        JobReport.For(settings).Files(settings).Concat(StyledMaps(settings).Select(QgisStyle.File));

    public void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        foreach ((int i, MapSpec map) in StyledMaps(result.Settings).Index())
            QgisStyle.Write(stage(QgisStyle.File(map)), map, result.Summary.Maps[i], result.Summary.Aggregates);
        JobReport.For(result.Settings).Write(result, stage, options);
    }

    private static MapSpec[] StyledMaps(Settings settings) => settings.Output.Report ? settings.Output.Maps : [];
}
