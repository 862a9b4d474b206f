using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Ipcc;
using GridSoc.Engine.Jobs.RothC;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Reporting.Ipcc;
using GridSoc.Reporting.Plain;
using GridSoc.Reporting.RothC;
using GridSoc.Reporting.Saturation;

namespace GridSoc.Reporting;

/// <summary>The one list of the jobs. A job without a report of its own gets the plain one.</summary>
internal static class JobTypes
{
    private static readonly (JobType Type, JobReport Report)[] Listed =
    [
        (SaturationJob.Type, new SaturationReport()),
        (RothCJob.Type, new RothCReport()),
        (IpccJob.Type, new IpccReport()),
    ];

    /// <summary>The first is the default.</summary>
    public static readonly JobType[] All = [.. Listed.Select(job => job.Type)];

    public static JobReport ReportOf(Settings settings) =>
        Array.Find(Listed, job => job.Type.Name == settings.Job).Report ?? new PlainReport();
}
