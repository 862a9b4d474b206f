using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation.Scenarios;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Time;
using GridSoc.Science.RothC;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>A <c>[[scenario]]</c> of the RothC job, with a layer for each key that it gives.</summary>
internal sealed record ManagedScenario(string Name, Dictionary<string, LayerSpec> Changes)
{
    /// <summary>A share, such as that by which the input grows.</summary>
    public static readonly LayerKind Gain = LayerKind.Plain(
        "gain",
        [LayerKinds.Fraction, LayerKinds.Percent(0.01)],
        new(-1, 3)
    ) with
    {
        Title = "Growth of the plant input",
        Heuristics =
        [
            new(v => v.Mean > 1, Messages.GainLooksLikeFactor()),
            new(v => v.Min > 0 && v.Max < 0.005, Messages.GainLooksLikeFraction()),
        ],
    };

    private static readonly LayerKind AddedInput = LayerKind.Plain(
        "added_input",
        RothCInputs.Manure.Units,
        new(0, 50)
    ) with
    {
        Title = "Added plant carbon, each year",
        Heuristics = [new(v => v.Mean > 5, Messages.AddedInputTooHigh()), RothCInputs.TonnesAsKilograms],
    };

    private static readonly LayerKind Warming = LayerKind.Plain(
        "temperature_add",
        [new("degC"), new("K")],
        new(-20, 20)
    ) with
    {
        Title = "Change of the temperature",
        IsSpread = true,
        Heuristics = [new(v => Math.Abs(v.Mean) > 8, Messages.WarmingTooLarge())],
    };

    private static readonly LayerKind RainFactor = LayerKind.Plain(
        "precipitation_multiply",
        [new("factor"), LayerKinds.Percent(0.01)],
        new(0, 5)
    ) with
    {
        Title = "Factor of the precipitation",
        Heuristics = [new(v => v.Mean < 0.4, Messages.FactorLooksLikeChange())],
    };

    private static readonly LayerKind PetFactor = RainFactor with
    {
        Key = "pet_multiply",
        Title = "Factor of the evapotranspiration",
    };

    public static readonly (LayerKind Kind, Timing Timing)[] Kinds =
    [
        (Gain, Timing.Fixed),
        (AddedInput, Timing.Fixed),
        (RothCInputs.Manure, Timing.Fixed),
        (RothCInputs.Cover, Timing.Monthly),
        (RothCInputs.Irrigation, Timing.MonthlyOrFixed),
        (Warming, Timing.MonthlyOrFixed),
        (RainFactor, Timing.MonthlyOrFixed),
        (PetFactor, Timing.MonthlyOrFixed),
    ];

    public static Key Table =>
        Key.Table(
            "scenario",
            "Scenarios",
            [
                new("name", KeyForm.Text, "Name"),
                .. Kinds.Select(change => new Key(
                    change.Kind.Key,
                    KeyForm.Any,
                    change.Kind.Title,
                    "A number, a layer, or for what has months twelve numbers."
                )),
            ]
        ) with
        {
            IsList = true,
        };

    /// <summary>Its keys and their values, in a few words that need no translation.</summary>
    public string Summary => string.Join(", ", Changes.Select(change => $"{change.Key} = {Brief(change.Value)}"));

    public bool ChangesWater =>
        new[] { Warming, RainFactor, PetFactor, RothCInputs.Irrigation }.Any(kind => Changes.ContainsKey(kind.Key));

    public static ManagedScenario[] ReadAll(RunFile file)
    {
        Section[] sections = file.Root.Tables("scenario");
        if (sections.Length > Limits.Scenarios)
            throw new InputException(Messages.TooManyScenarios(file.Path, sections.Length, Limits.Scenarios));
        HashSet<string> names = new(ProtocolInfo.OfFao, StringComparer.OrdinalIgnoreCase);
        List<ManagedScenario> all = [];
        foreach (Section section in sections)
        {
            string name = section.Text("name") ?? "";
            bool isFree = names.Add(name);
            if (!section.Has("name"))
                section.Report("name", Messages.ScenarioKeyRequired());
            else if (!ScenarioSpec.IsFileName(name))
                section.Report("name", Messages.ScenarioNameForm());
            else if (!isFree)
                section.Report("name", Messages.ScenarioNameTaken());
            if (!Kinds.Any(change => section.Has(change.Kind.Key)))
                section.Report(
                    "",
                    Messages.ScenarioChangesNothing(string.Join(", ", Kinds.Select(change => change.Kind.Key)))
                );

            IEnumerable<LayerSpec?> changes = Kinds.Select(change =>
                ReadChange(section, $"{name}.{change.Kind.Key}", change.Kind, change.Timing, file)
            );
            var scenario = new ManagedScenario(name, changes.OfType<LayerSpec>().ToDictionary(layer => layer.Kind.Key));
            if (isFree)
                all.Add(scenario);
        }
        return [.. all];
    }

    public ScenarioChanges In(PackedCells cells)
    {
        double[][]? Of(LayerKind kind) =>
            Changes.TryGetValue(kind.Key, out LayerSpec? layer) ? cells.Steps(layer) : null;
        return new()
        {
            Gain = Of(Gain),
            AddedInput = Of(AddedInput),
            Manure = Of(RothCInputs.Manure),
            Cover = Of(RothCInputs.Cover),
            Irrigation = Of(RothCInputs.Irrigation),
            AddedCelsius = Of(Warming),
            RainFactor = Of(RainFactor),
            PetFactor = Of(PetFactor),
        };
    }

    private static string Brief(LayerSpec layer) =>
        layer switch
        {
            { Months: { } months } => $"[{string.Join(", ", months)}] {layer.Unit.Name}",
            { Value: { } value } when layer.Kind == Gain => $"{100 * layer.Convert(value):G6} %",
            { Value: { } value } => layer.Unit.Name is "factor" or "fraction"
                ? $"{value}"
                : $"{value} {layer.Unit.Name}",
            _ => Path.GetFileName(layer.Table ?? layer.Paths[0]),
        };

    /// <summary>Bare numbers are in the unit of the input that they replace, or else in their kind's own.</summary>
    private static LayerSpec? ReadChange(Section scenario, string name, LayerKind kind, Timing timing, RunFile file)
    {
        if (scenario.Raw(kind.Key) is not { } given)
            return null;
        if (given is TomlTable)
        {
            bool isPlain = kind == Warming || kind == RainFactor || kind == PetFactor;
            return new LayerSpecReader(scenario.Table(kind.Key)!, kind, LayerRole.Change)
            {
                Timing = timing,
                DefaultUnit = isPlain ? kind.Units[0] : null,
            }.Read(name);
        }

        Unit unit = file.Input(kind)?.Unit ?? kind.Units[0];
        double[]? numbers = given is string text
            ? [kind == Gain ? SignedPercent(text) : double.NaN]
            : scenario.Numbers(kind.Key);
        if (numbers is null)
            return null;
        bool isMonthly = numbers.Length == Calendars.Months && timing != Timing.Fixed;
        var layer = new LayerSpec(name, scenario.Place(kind.Key), kind, unit, LayerRole.Change)
        {
            Value = numbers.FirstOrDefault(),
            Months = isMonthly ? numbers : null,
            Timing = timing,
        };
        if ((numbers.Length == 1 || isMonthly) && numbers.All(number => kind.Possible.Contains(layer.Convert(number))))
            return layer;
        scenario.Report(kind.Key, kind == Gain ? Messages.GainForm() : ChangeForm(kind, unit));
        return null;
    }

    /// <summary>With the limits in the unit that the number is written in.</summary>
    private static Diagnostic ChangeForm(LayerKind kind, Unit unit)
    {
        double AsWritten(double value) => Math.Round((value - unit.Offset) / unit.Scale, 2) + 0;
        double[] ends = [AsWritten(kind.Possible.Min), AsWritten(kind.Possible.Max)];
        return Messages.ChangeForm(ends.Min(), ends.Max(), unit.Name);
    }

    private static double SignedPercent(string text) =>
        (text.Trim() is ['-' or '−', .. string size] ? -Section.ParsePercent(size) : Section.ParsePercent(text))
        ?? double.NaN;
}
