using GridSoc.Engine.Planning;
using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Lanes;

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
            root.Problem("", "it has no scenario. Add one, headed [[scenario]].");
        root.RejectUnknownKeys();
        findings.ThrowIfAny();
        return [.. specs.Select(spec => Of(spec, findings))];
    }

    private static Simulation Of(ScenarioSpec spec, Findings findings)
    {
        Course course = spec.Info.Course;
        Scalar[] terms = [.. spec.Terms[0].Select((layer, term) => new Scalar(layer?.Value ?? Term.Absent(term)))];
        var path = new CarbonPath<Scalar>(course, terms);
        List<(double, double)> years = [(path.Stock.Value, path.Steady.Value)];
        while (years.Count <= course.Years)
            years.Add((path.Step(path.Stock).Value, path.Steady.Value));
        if (path.Unstable.Value > 0)
            findings.Warnings.Add(
                $"{spec.Info.Name}: the steady state is above the capacity, where the published recursion is "
                    + $"unstable, so each year was solved implicitly."
            );
        return new(
            spec.Info,
            [.. years],
            CarbonPath<Scalar>.YearsToShare(course, terms).Value,
            spec.Terms[0][Term.Capacity]?.Value
        );
    }
}
