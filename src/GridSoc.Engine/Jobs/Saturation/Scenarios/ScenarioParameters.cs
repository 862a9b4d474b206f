using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Jobs.Saturation.Scenarios;

/// <summary>
/// Reads the parameters that a scenario's model declares. On a grid each may be a number, a layer, or <c>{ upland = …,
/// paddy = … }</c>; at a site, a number.
/// </summary>
internal sealed class ScenarioParameters(Section scenario, string name, ScenarioSchedule schedule, RunFile? grid)
{
    public static readonly Dictionary<Dimension, Unit[]> Units = new()
    {
        [Dimension.CarbonFlow] = [new("t/ha/yr"), new("kg/ha/yr", 0.001), new("g/m2/yr", 0.01)],
        [Dimension.CarbonStock] = [new("t/ha")],
        [Dimension.Ratio] = [LayerKinds.Fraction, new("%", 0.01)],
        [Dimension.PerYear] = [new("1/yr")],
    };

    private readonly DynamicsModel model = schedule.Dynamics;

    public LayerSpec?[][] ByLand { get; } =
    [new LayerSpec?[schedule.ParameterCount], new LayerSpec?[schedule.ParameterCount]];

    /// <summary>Each preset that was used, and where it was calibrated.</summary>
    public List<Diagnostic> Presets { get; } = [];

    /// <summary>A model's defaults come first, then a treatment class's, then the scenario's own keys.</summary>
    public void ReadAll(Section[] changes)
    {
        ReadStocks();
        foreach (ParameterSpec spec in model.Parameters)
            if (spec.Default is { } value)
                SetDefault(spec.Parameter, value);
        if (model is StaticModel)
            TreatmentKeys.ReadForStatic(scenario, this);
        if (model is IcbmModel)
            TreatmentKeys.ReadForIcbm(scenario, this);
        foreach (ParameterSpec spec in model.Parameters)
            Read(scenario, spec, spec.Key);
        if (
            ByLand.Any(land =>
                land[(int)Parameter.LeyShare]?.Value + land[(int)Parameter.FallowShare]?.Value > IcbmModel.WholeRotation
            )
        )
            scenario.Report("fallow_share", Messages.RotationOverOne());

        foreach ((int i, Section change) in changes.Index())
        {
            ParameterSpec input = SpecOf(Parameter.Input) with
            {
                Parameter = ScenarioSchedule.InputOf(i + 1),
                IsRequired = true,
            };
            Read(change, input, $"{input.Key}_after_{schedule.ChangeYears[i]}");
        }
    }

    public void SetDefault(Parameter parameter, double value)
    {
        ParameterSpec spec = SpecOf(parameter);
        SetBoth(parameter, Constant(spec, spec.Key, LayerKind.Plain(spec.Key, [new("")], new(value, value)), value));
    }

    /// <summary>On a grid, "cell" stands for the run's own clay layer.</summary>
    public void ReadClay()
    {
        var clay = new ParameterSpec(LayerKinds.Clay.Key, Parameter.Clay, Dimension.Ratio, Possible.ClayPct);
        if (grid is not null && scenario.Raw(clay.Key) is "cell")
            SetBoth(Parameter.Clay, grid.Input(LayerKinds.Clay) ?? Lacking(clay.Key));
        else
            Read(scenario, clay, clay.Key, LayerKinds.Clay.Units);
    }

    private LayerSpec? Lacking(string input)
    {
        scenario.Report(input, Messages.InputMissing($"`{input}`"));
        return null;
    }

    private ParameterSpec SpecOf(Parameter parameter) => model.Parameters.First(spec => spec.Parameter == parameter);

    private void SetBoth(Parameter parameter, LayerSpec? layer)
    {
        foreach (LayerSpec?[] land in ByLand)
            land[(int)parameter] = layer;
    }

    private void ReadStocks()
    {
        Interval capacities = Possible.StockTHa with { Min = model.Capacity == CapacityUse.Divisor ? 0.001 : 0 };
        ParameterSpec[] stocks =
        [
            new("initial", Parameter.Initial, Dimension.CarbonStock, Possible.StockTHa) { IsRequired = true },
            new("capacity", Parameter.Capacity, Dimension.CarbonStock, capacities)
            {
                IsRequired = model.Capacity != CapacityUse.None,
            },
        ];
        foreach (ParameterSpec spec in stocks)
        {
            if (grid is null)
                Read(scenario, spec, spec.Key);
            else if (scenario.Has(spec.Key))
                scenario.Report(spec.Key, Messages.KeyIsForSites());
        }
    }

    private void Read(Section section, ParameterSpec spec, string label, Unit[]? units = null)
    {
        var kind = LayerKind.Plain(spec.Key, units ?? Units[spec.Dimension], spec.Range);
        if (!section.Has(spec.Key))
        {
            if (spec.IsRequired)
                section.Report(spec.Key, Messages.ParameterRequired(model.Name, kind.OwnUnit));
            return;
        }
        bool differsByLand =
            section.Raw(spec.Key) is TomlTable table && (table.ContainsKey("upland") || table.ContainsKey("paddy"));
        if (grid is not null && differsByLand)
            ReadByLand(section.Table(spec.Key)!, spec, label, kind);
        else
            SetBoth(spec.Parameter, ReadOne(section, spec.Key, spec, label, kind));
        if (spec.IsIgnored)
            SetBoth(spec.Parameter, null);
    }

    private void ReadByLand(Section lands, ParameterSpec spec, string label, LayerKind kind)
    {
        foreach (LandType land in (LandType[])[LandType.Upland, LandType.Paddy])
        {
            string key = Names.Of(land);
            if (lands.Has(key))
                ByLand[(int)land][(int)spec.Parameter] = ReadOne(lands, key, spec, $"{label}.{key}", kind);
            else if (grid!.Lands.Contains(key))
                lands.Report(key, Messages.ParameterLacksLand(key));
        }
    }

    private LayerSpec? ReadOne(Section section, string key, ParameterSpec spec, string label, LayerKind kind)
    {
        if (grid is not null && section.Raw(key) is TomlTable)
            return new LayerSpecReader(section.Table(key)!, kind, LayerRole.Parameter)
            {
                DefaultError = ErrorOf(spec),
                DefaultUnit = kind.Units[0],
            }.Read(LayerName(label));
        double? value = ReadNumber(section, key, spec);
        return value is null ? null : Constant(spec, label, kind, value.Value);
    }

    /// <summary>A yearly gain may be given as the name of a practice.</summary>
    private double? ReadNumber(Section section, string key, ParameterSpec spec)
    {
        if (spec.Key != RateModel.Rate.Key || section.Raw(key) is not string)
            return section.Number(key, spec.Range);
        string? chosen = section.Choice(key, Practice.All.Select(known => known.Name));
        if (Practice.All.FirstOrDefault(known => known.Name == chosen) is not { } practice)
            return null;
        Presets.Add(Messages.PracticeSource(practice.Name, practice.Rate, Term(practice.CalibratedOn)));
        return practice.Rate;
    }

    private double ErrorOf(ParameterSpec spec) => spec.IsMeasured ? grid?.InputError ?? 0 : 0;

    private string LayerName(string label) => $"scenario.{name}.{label}";

    private LayerSpec Constant(ParameterSpec spec, string label, LayerKind kind, double value) =>
        new(LayerName(label), scenario.Place(), kind, kind.Units[0], LayerRole.Parameter)
        {
            Value = value,
            Error = new(ErrorOf(spec)),
        };
}
