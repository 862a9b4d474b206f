using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.Dynamics;

namespace GridSoc.Engine.Jobs.Saturation.Scenarios;

/// <summary>
/// A <c>[[scenario]]</c>. <c>Parameters</c> is by upland or paddy, then by <see cref="Parameter"/>; null where one is
/// not given.
/// </summary>
internal sealed partial record ScenarioSpec(ScenarioInfo Info, LayerSpec?[][] Parameters)
{
    private const double UsualGainShare = 0.75;

    /// <summary>Reads all of a file's scenarios, for a grid, or without <paramref name="grid"/> for one site.</summary>
    public static ScenarioSpec[] ReadAll(Section root, RunFile? grid)
    {
        Section[] sections = root.Tables("scenario");
        if (sections.Length > Limits.Scenarios)
            throw new InputException(Messages.TooManyScenarios(root.File, sections.Length, Limits.Scenarios));
        List<(Section Section, ScenarioSpec Spec)> all = [];
        foreach (Section section in sections)
        {
            if (Read(section, grid) is not { } spec)
                continue;
            if (
                all.Exists(earlier => earlier.Spec.Info.Name.Equals(spec.Info.Name, StringComparison.OrdinalIgnoreCase))
            )
                section.Report("name", Messages.ScenarioNameTaken());
            all.Add((section, spec));
        }
        ScenarioSpec[] specs = [.. all.Select(scenario => scenario.Spec)];
        string[] names = [.. sections.Select(section => section.Raw("name") as string ?? "")];
        foreach ((Section section, ScenarioSpec spec) in all)
            CheckBaseline(section, spec.Info, names, specs);
        return specs;
    }

    /// <summary>Whether a scenario's name can start the names of its maps.</summary>
    public static bool IsFileName(string name) => FileName().IsMatch(name);

    private static void CheckBaseline(Section section, ScenarioInfo scenario, string[] names, ScenarioSpec[] all)
    {
        if (scenario.Baseline is not { } baseline)
            return;
        string[] others = [.. names.Except([scenario.Name])];
        int years = scenario.Schedule.Years;
        if (!others.Contains(baseline))
            section.Report("baseline", Messages.BaselineUnknown(baseline, Spelling.Suggest(baseline, others)));
        else if (all.Any(other => other.Info.Name == baseline && other.Info.Schedule.Years < years))
            section.Report("baseline", Messages.BaselineTooShort(baseline, years));
    }

    private static ScenarioSpec? Read(Section section, RunFile? grid)
    {
        string? name = section.Text("name");
        string? modelName = section.Choice(ScenarioKeys.Model);
        int? years = section.Whole(ScenarioKeys.Years);
        foreach (string key in (string[])["name", "model", "years"])
            if (!section.Has(key))
                section.Report(key, Messages.ScenarioKeyRequired());
        if (grid is not null && name is not null && !IsFileName(name))
            section.Report("name", Messages.ScenarioNameForm());
        if (name is null || modelName is null || years is null)
        {
            section.Abandon();
            return null;
        }

        var model = DynamicsModel.Named(modelName);
        bool hasInput = model.Parameters.Any(parameter => parameter.Parameter == Parameter.Input);
        Section[] changes = hasInput ? section.Tables("changes") : [];
        double? share = section.Number("gain_share", new(0.01, model.ReachesSteadyState ? 1 : 0.999));
        var schedule = new ScenarioSchedule(
            modelName,
            years.Value,
            ReadChangeYears(section, changes, years.Value),
            share ?? (model.ReachesSteadyState ? 1 : UsualGainShare)
        );
        var parameters = new ScenarioParameters(section, name, schedule, grid);
        parameters.ReadAll(changes);
        string? baseline = grid is null ? null : section.Text("baseline");
        return new(
            new(name, schedule, baseline, [.. parameters.Presets.Select(preset => preset.Text).Distinct()]),
            parameters.ByLand
        );
    }

    private static int[] ReadChangeYears(Section section, Section[] changes, int years)
    {
        int[] changeYears = [.. changes.Select(change => change.Whole("year", 1, Math.Max(1, years - 1)) ?? 0)];
        bool rising = changeYears.Zip(changeYears.Skip(1)).All(pair => pair.First < pair.Second);
        if (!rising || changes.Any(change => !change.Has("year")))
            section.Report("changes", Messages.ChangesForm());
        return changeYears;
    }

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{N} _.-]{0,59}$")]
    private static partial Regex FileName();
}
