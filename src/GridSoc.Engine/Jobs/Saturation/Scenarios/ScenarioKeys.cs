using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.Dynamics;

namespace GridSoc.Engine.Jobs.Saturation.Scenarios;

/// <summary>The keys of a <c>[[scenario]]</c>.</summary>
internal static class ScenarioKeys
{
    public static readonly Key Model = Key.Choice("model", "Model", DynamicsModel.All.Select(known => known.Name));

    public static readonly Key Years = new("years", KeyForm.Whole, "Years") { Range = new(1, Limits.Years) };

    public static Key Table =>
        Key.Table(
            "scenario",
            "Scenarios",
            [
                new("name", KeyForm.Text, "Name"),
                Model,
                Years,
                new("baseline", KeyForm.Text, "Scenario to compare with"),
                new("gain_share", KeyForm.Number, "Share of the gain whose time is mapped"),
                Key.Choice("class", "Treatment class", TreatmentClass.All.Select(known => known.Name)),
                new("clay", KeyForm.Any, "Clay", "A number, a layer, or \"cell\" for the run's own clay."),
                Key.Table(
                    "changes",
                    "Changes of the input",
                    [
                        new("year", KeyForm.Whole, "Year"),
                        .. Parameters(spec => spec.Parameter == Science.Dynamics.Parameter.Input),
                    ]
                ) with
                {
                    IsList = true,
                },
                .. Parameters(_ => true),
            ]
        ) with
        {
            IsList = true,
        };

    private static IEnumerable<Key> Parameters(Func<ParameterSpec, bool> wanted) =>
        DynamicsModel
            .All.SelectMany(model => model.Parameters)
            .Where(wanted)
            .DistinctBy(spec => spec.Key)
            .Select(spec => new Key(
                spec.Key,
                KeyForm.Any,
                "Parameter of the scenario's model",
                "A number, a layer, or one of those for upland and one for paddy."
            )
            {
                Unit = ScenarioParameters.Units[spec.Dimension][0].Name,
            });
}
