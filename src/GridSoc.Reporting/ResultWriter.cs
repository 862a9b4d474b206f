using GridSoc.Engine;
using GridSoc.Engine.Planning;
using GridSoc.Reporting.Tables;

namespace GridSoc.Reporting;

internal sealed class ResultWriter : IResultWriter
{
    public IEnumerable<string> Files(Settings settings) => ["regions.csv"];

    public void Write(RunResult result, Func<string, string> stage, RunOptions options) => RegionColumns.Sheet(result).WriteCsv(stage("regions.csv"));
}
