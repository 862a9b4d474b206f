using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Text;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Sites;

/// <summary>
/// One scenario at one site, from year 0. A year's steady state is that of the input in the year that it ends.
/// </summary>
internal sealed record Simulation(
    ScenarioInfo Scenario,
    (double Stock, double Steady)[] Years,
    double YearsToShare,
    double? Capacity
)
{
    public static Simulation[] Read(string path, Findings findings)
    {
        Section root = Toml.Read(path, findings);
        ScenarioSpec[] specs = ScenarioSpec.ReadAll(root, null);
        if (!root.Has("scenario"))
            root.Report("", Messages.NoScenario());
        root.RejectUnknownKeys();
        findings.ThrowIfAny();
        return [.. specs.Select(spec => Of(spec, findings))];
    }

    private static Simulation Of(ScenarioSpec spec, Findings findings)
    {
        CarbonPath<Scalar> path = spec.Info.Schedule.Dynamics.CreatePath<Scalar>(spec.Info.Schedule);
        LayerSpec?[] given = spec.Parameters[0];
        for (int i = 0; i < given.Length; i++)
            if (given[i]?.Value is { } value)
                path.Parameters[(Parameter)i] = value;
        path.Start();
        List<(double, double)> years = [(path.Stock.Value, path.SteadyState.Value)];
        while (years.Count <= spec.Info.Schedule.Years)
        {
            path.Step();
            years.Add((path.Stock.Value, path.SteadyState.Value));
        }
        if (path.Unstable.Value > 0)
            findings.Add(Messages.SitePassesCapacity(spec.Info.Name));
        return new(spec.Info, [.. years], path.YearsToShare().Value, given[(int)Parameter.Capacity]?.Value);
    }
}
