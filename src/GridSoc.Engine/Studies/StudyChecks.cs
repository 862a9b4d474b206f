using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Studies;

/// <summary>Reports where a study's cases are not of the same soil, so that their differences say more than the choices.</summary>
internal static class StudyChecks
{
    /// <summary>Two maps' coasts and gaps differ by about this much.</summary>
    private const double LeastShareOfLand = 0.01;

    public static IEnumerable<Diagnostic> Of(Study study)
    {
        foreach (
            Diagnostic alarm in JobSettings.CheckDepths(study.File.Cases.Select(one => study[one].Settings.JobSettings))
        )
            yield return alarm;

        foreach ((int factor, Factor choice) in study.File.Factors.Index())
        {
            double largest = study.File.Cases.Max(one => ChangeOfLand(study, one, study.File.ReferenceOf(one, factor)));
            if (largest > LeastShareOfLand)
                yield return Messages.CasesCountOtherLand(choice.Name, Messages.Percent(largest));
        }
    }

    /// <summary>As a share of the larger of the two areas that have a result.</summary>
    private static double ChangeOfLand(Study study, Case one, Case reference)
    {
        double ownHa = study.TotalOf(one, study.MainRow)?.Total.AreaHa ?? double.NaN;
        double referenceHa = study.TotalOf(reference, study.MainRow)?.Total.AreaHa ?? double.NaN;
        return Math.Abs(ownHa - referenceHa) / Math.Max(ownHa, referenceHa);
    }
}
