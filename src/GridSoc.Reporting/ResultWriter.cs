using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Engine.Running;
using GridSoc.Reporting.Gis;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting;

/// <summary>Writes what every job has, results.csv and the maps' styles, and leaves the rest to the job's own report.</summary>
internal sealed class ResultWriter : IResultWriter
{
    public IEnumerable<string> Files(Settings settings) =>
        [
            ResultTable.File,
            .. JobTypes.ReportOf(settings).Files(settings),
            .. StyledMaps(settings).Select(QgisStyle.File),
            .. QgisProject.Files(settings),
        ];

    public void Write(Result result, Func<string, string> stage, RunOptions options)
    {
        foreach (MapSpec map in StyledMaps(result.Settings))
            QgisStyle.Write(
                stage(QgisStyle.File(map)),
                map,
                QgisStyle.ValuesOf(map, result),
                result.Summary.Aggregates
            );
        ResultSheet.Of(result.Table).WithFields(result).WriteCsv(stage(ResultTable.File));
        JobTypes.ReportOf(result.Settings).Write(result, stage, options);
        if (result.Settings.Output.Report)
            QgisProject.Write(result, stage);
    }

    private static MapSpec[] StyledMaps(Settings settings) => settings.Output.Report ? settings.Output.Maps : [];
}
