using System.Text.RegularExpressions;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Dynamics;

namespace GridSoc.Engine.RunFiles;

/// <summary>
/// A <c>[[scenario]]</c>. <c>Terms</c> is by upland or paddy, then by <see cref="Term"/>; null where a term is absent.
/// </summary>
internal sealed partial record ScenarioSpec(ScenarioInfo Info, LayerSpec?[][] Terms)
{
    /// <summary>As a file spells each <see cref="DynamicsModel"/>.</summary>
    public static readonly string[] ModelNames =
    [
        "rate",
        "first-order",
        "c-saturation",
        "kinetic-to-saturation",
        "icbm",
        "static",
    ];

    /// <summary>Reads all of a file's scenarios, for a grid, or without <paramref name="grid"/> for one site.</summary>
    public static ScenarioSpec[] ReadAll(Section root, RunFile? grid)
    {
        Section[] sections = root.Tables("scenario");
        if (sections.Length > Limits.Scenarios)
            throw new InputException(
                $"{root.File} has {sections.Length} scenarios, past the limit of {Limits.Scenarios}. Split it."
            );
        (Section Section, ScenarioSpec Spec)[] all =
        [
            .. sections
                .Select(s => (s, Spec: Read(s, grid)))
                .Where(s => s.Spec is not null)
                .Select(s => (s.s, s.Spec!)),
        ];
        string[] names = [.. sections.Select(s => s.Raw("name") as string ?? "")];
        foreach ((int i, (Section s, ScenarioSpec spec)) in all.Index())
        {
            if (all[..i].Any(other => other.Spec.Info.Name.Equals(spec.Info.Name, StringComparison.OrdinalIgnoreCase)))
                s.Problem("name", "another scenario has this name. Give each its own.");
            if (spec.Info.Baseline is not { } baseline)
                continue;
            if (baseline == spec.Info.Name || !names.Contains(baseline))
                s.Problem(
                    "baseline",
                    $"'{baseline}' is not another "
                        + $"scenario.{Spelling.Suggest(baseline, names.Except([spec.Info.Name]))} Name one of this "
                        + $"file's."
                );
            else if (
                all.Any(other =>
                    other.Spec.Info.Name == baseline && other.Spec.Info.Course.Years < spec.Info.Course.Years
                )
            )
                s.Problem(
                    "baseline",
                    $"'{baseline}' ends before this scenario does. Give it at least {spec.Info.Course.Years} years."
                );
        }
        return [.. all.Select(s => s.Spec)];
    }

    private static ScenarioSpec? Read(Section s, RunFile? grid)
    {
        (string? name, string? modelName, int? years) = (
            s.Text("name"),
            s.Choice("model", ModelNames),
            s.Whole("years", 1, Limits.Years)
        );
        foreach (string key in ((string[])["name", "model", "years"]).Where(key => !s.Has(key)))
            s.Problem(key, "is required in a scenario. Add it.");
        if (grid is not null && name is not null && !FileName().IsMatch(name))
            s.Problem("name", "is used in file names, so it must be up to 60 letters, digits, spaces, - and _.");
        if (name is null || modelName is null || years is null)
        {
            s.Abandon();
            return null;
        }
        var model = (DynamicsModel)Array.IndexOf(ModelNames, modelName);
        Section[] changes = model == DynamicsModel.Static ? [] : s.Tables("changes");
        int[] changeYears = [.. changes.Select(change => change.Whole("year", 1, Math.Max(1, years.Value - 1)) ?? 0)];
        if (
            changes.Any(change => !change.Has("year"))
            || changeYears.Zip(changeYears.Skip(1)).Any(pair => pair.Second <= pair.First)
        )
            s.Problem("changes", "each needs a `year`, in rising order, such as [{ year = 10, input = 4.0 }].");
        double share = s.Number("gain_share", new(0.01, model == DynamicsModel.Rate ? 1 : 0.999))
            ?? (model == DynamicsModel.Rate ? 1 : 0.75);
        var terms = new ScenarioTerms(s, name, new(model, years.Value, changeYears, share), changes, grid);
        return new(
            new(name, terms.Course, grid is null ? null : s.Text("baseline"), [.. terms.Presets.Distinct()]),
            terms.ByLand
        );
    }

    /// <summary>The maps that a scenario can make; those of cropland are made by default.</summary>
    public IEnumerable<MapSpec> Maps(LandType[] lands)
    {
        Course course = Info.Course;
        foreach (Outcome outcome in Enum.GetValues<Outcome>())
        {
            if (
                (outcome == Outcome.GainOverBaseline && Info.Baseline is null)
                || (outcome == Outcome.Flags && !course.NeedsCapacity)
            )
                continue;
            (string what, string unit) = outcome switch
            {
                Outcome.Stock => ($"Soil carbon after {course.Years} years", "t C/ha"),
                Outcome.Gain => ($"Gain in {course.Years} years", "t C/ha"),
                Outcome.Rate => ($"Mean yearly gain over {course.Years} years", "t C/ha/yr"),
                Outcome.GainOverBaseline => ($"Gain over {Info.Baseline} after {course.Years} years", "t C/ha"),
                Outcome.Years => (
                    course.GainShare == 1
                        ? "Years to saturation"
                        : $"Years to {100 * course.GainShare:G4} % of the gain",
                    "years"
                ),
                _ => ("Sum of: 1 left out, 2 steady state above capacity", "flags"),
            };
            foreach (LandType land in lands)
            {
                var map = new MapSpec(
                    $"{Info.Name}_{Names.Of(outcome)}_{Names.Of(land)}",
                    $"{what}: {Info.Name}, {Names.Of(land)}",
                    unit,
                    Names.Of(outcome),
                    land,
                    Scenario: Info.Name
                );
                yield return map;
                if (outcome < Outcome.Years)
                    yield return map.Sd();
            }
        }
    }

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{N} _.-]{0,59}$")]
    private static partial Regex FileName();
}
