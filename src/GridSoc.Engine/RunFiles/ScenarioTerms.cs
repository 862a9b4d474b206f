using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.RunFiles;

/// <summary>
/// Reads a scenario's numbers. On a grid each may be a number, a layer, or <c>{ upland = …, paddy = … }</c>; at a site,
/// a number.
/// </summary>
internal sealed class ScenarioTerms
{
    public const string Prefix = "scenario.";

    /// <summary>The limits turn away kg given as tonnes, and percentages given as fractions.</summary>
    public static readonly Interval Flows = new(0, 100),
        Fractions = new(0, 1),
        Decays = new(1e-6, 10),
        Responses = new(0.001, 20);

    private static readonly Unit[] Flow = [new("t/ha/yr"), new("kg/ha/yr", 0.001), new("g/m2/yr", 0.01)],
        Pure = [new("fraction"), new("%", 0.01)],
        PerYear = [new("1/yr")];

    private readonly Section scenario;
    private readonly string name;
    private readonly RunFile? grid;

    public ScenarioTerms(Section s, string name, Course course, Section[] changes, RunFile? grid)
    {
        (scenario, this.name, Course, this.grid) = (s, name, course, grid);
        ByLand = [new LayerSpec?[course.Terms], new LayerSpec?[course.Terms]];
        foreach ((string key, int term) in ((string, int)[])[("initial", Term.Initial), ("capacity", Term.Capacity)])
        {
            if (grid is null)
                Read(
                    s,
                    key,
                    term,
                    [new("t/ha")],
                    new(term == Term.Capacity && course.NeedsCapacity ? 0.001 : 0, Possible.StockTHa.Max),
                    term == Term.Initial || course.UsesCapacity
                );
            else if (s.Has(key))
                s.Problem(
                    key,
                    "is for `gridsoc simulate`. On a grid each cell has its own existing carbon and "
                        + "saturation, so remove it."
                );
        }
        string inputKey = course.Model == DynamicsModel.Rate ? "rate" : "input";
        Interval inputs = course.Model == DynamicsModel.Rate ? new(0, 20) : Flows;
        switch (course.Model)
        {
            case DynamicsModel.Static:
                if (Class() is { } treatment)
                    Default("alpha", Term.Alpha, treatment.Alpha);
                Read(s, "alpha", Term.Alpha, Flow, new(0, 20));
                if (!s.Has("class") && !s.Has("alpha"))
                    s.Problem("class", "is required for static: one of A to G.");
                break;
            case DynamicsModel.Icbm:
                ReadIcbm(s);
                break;
            default:
                Read(s, inputKey, Term.Input, Flow, inputs, required: true);
                if (course.Model == DynamicsModel.Rate)
                    break;
                // c-saturation has no k1, but one set of keys is often tried under all three models.
                Read(s, "k1", Term.K1, Pure, Fractions, required: course.Model != DynamicsModel.CSaturation);
                Read(s, "k2", Term.K2, PerYear, Decays, required: true);
                if (course.Model == DynamicsModel.CSaturation)
                    ByLand[0][Term.K1] = ByLand[1][Term.K1] = null;
                break;
        }
        foreach ((int j, Section change) in changes.Index())
            Read(
                change,
                inputKey,
                Term.Changes + j,
                Flow,
                inputs,
                required: true,
                suffix: $"_after_{course.ChangeYears[j]}"
            );
    }

    public Course Course { get; }
    public LayerSpec?[][] ByLand { get; }

    /// <summary>Each preset that was used, and where it was calibrated.</summary>
    public List<string> Presets { get; } = [];

    private void ReadIcbm(Section s)
    {
        bool withClay = s.Has("clay"),
            byParts = s.Has("crop_input") | s.Has("ley_input") | s.Has("manure_input");
        TreatmentClass? treatment = Class();
        RotationR r = (withClay ? treatment?.RWithClay : treatment?.R) ?? new(1);
        if (treatment is not null && !s.Has("input"))
        {
            Default("crop_input", Term.CropInput, treatment.CropInput);
            Default("manure_input", Term.ManureInput, treatment.ManureInput);
            if (r.Ley is not null)
                Default("ley_input", Term.LeyInput, TreatmentClass.LeyInput);
        }
        if (s.Has("input"))
            Default(
                "h",
                Term.H,
                treatment is { ManureInput: > 0 } t
                    ? double.Lerp(Icbm.CropH, Icbm.ManureH, t.ManureInput / (t.CropInput + t.ManureInput))
                    : Icbm.CropH
            );
        if (s.Has("input") && byParts)
            s.Problem(
                "input",
                "is the whole input, so crop_input, ley_input and manure_input cannot add to it. Give one form."
            );
        if (!s.Has("input") && !byParts && !s.Has("class"))
            s.Problem("input", "is required for icbm; or crop_input, ley_input and manure_input; or a class.");
        if (r.Ley is not null && !s.Has("ley_share"))
            s.Problem("ley_share", $"is required for class {treatment!.Name}: the share of years under ley, 0 to 1.");
        if (s.Has("ley_input") && !s.Has("ley_share"))
            s.Problem("ley_share", "is required with ley_input: the share of years under ley, 0 to 1.");
        if (s.Has("ley_share") && !s.Has("input") && !s.Has("ley_input") && r.Ley is null)
            s.Problem("ley_input", $"is required with ley_share. The paper has {TreatmentClass.LeyInput}.");
        if (s.Has("clay_coefficient") && !withClay)
            s.Problem("clay", "is required with clay_coefficient: a percentage, or on a grid \"cell\".");
        foreach (
            (string key, int term, Unit[] units, Interval range, double? usual) in ((
                string,
                int,
                Unit[],
                Interval,
                double?
            )[])
                [
                    ("input", Term.Input, Flow, Flows, null),
                    ("crop_input", Term.CropInput, Flow, Flows, null),
                    ("ley_input", Term.LeyInput, Flow, Flows, null),
                    ("manure_input", Term.ManureInput, Flow, Flows, null),
                    ("h", Term.H, Pure, Fractions, null),
                    ("young", Term.Young, [new("t/ha")], Flows, Icbm.YoungTHa),
                    ("ky", Term.Ky, PerYear, Decays, Icbm.Ky),
                    ("ko", Term.Ko, PerYear, Decays, Icbm.Ko),
                    ("re", Term.Re, Pure, Responses, r.Cereal),
                    ("re_ley", Term.ReLey, Pure, Responses, r.Ley),
                    ("re_fallow", Term.ReFallow, Pure, Responses, r.Fallow),
                    ("ley_share", Term.LeyShare, Pure, Fractions, null),
                    ("fallow_share", Term.FallowShare, Pure, Fractions, null),
                    (
                        "clay_coefficient",
                        Term.ClayCoefficient,
                        Pure,
                        new(-0.2, 0.2),
                        withClay ? Icbm.ClayCoefficient : null
                    ),
                ]
        )
        {
            if (usual is not null)
                Default(key, term, usual.Value);
            Read(s, key, term, units, range);
        }
        if (grid is not null && s.Raw("clay") is "cell")
            ByLand[0][Term.Clay] = ByLand[1][Term.Clay] = grid.Inputs.Find(input => input.Kind == LayerKind.Clay);
        else
            Read(s, "clay", Term.Clay, LayerKind.Clay.Units, Possible.ClayPct);
        if (ByLand.Any(terms => terms[Term.LeyShare]?.Value + terms[Term.FallowShare]?.Value > 1.000001))
            s.Problem("fallow_share", "with ley_share it makes more than 1. Lower one.");
    }

    private TreatmentClass? Class()
    {
        string? chosen = scenario.Choice("class", TreatmentClass.All.Select(c => c.Name));
        TreatmentClass? treatment = TreatmentClass.All.FirstOrDefault(c => c.Name == chosen);
        if (treatment is not null)
            Presets.Add($"class {treatment.Name} ({treatment.Title}) was calibrated on {TreatmentClass.CalibratedOn}");
        return treatment;
    }

    private void Default(string key, int term, double value) =>
        ByLand[0][term] = ByLand[1][term] = Constant(
            key,
            term,
            LayerKind.Plain(key, [new("")], new(value, value)),
            value
        );

    // A rotation's shares are a choice, not a measurement.
    private double? ErrorOf(int term) => term is Term.LeyShare or Term.FallowShare ? 0 : grid?.InputError;

    private LayerSpec Constant(string label, int term, LayerKind kind, double value) =>
        new($"{Prefix}{name}.{label}", scenario.Where(), kind, kind.Units[0])
        {
            Value = value,
            Error = new(ErrorOf(term) ?? 0),
        };

    private void Read(
        Section s,
        string key,
        int term,
        Unit[] units,
        Interval range,
        bool required = false,
        string suffix = ""
    )
    {
        if (!s.Has(key))
        {
            if (required)
                s.Problem(
                    key,
                    $"is required for {ScenarioSpec.ModelNames[(int)Course.Model]}. "
                        + $"Add it{(units == Pure ? "" : $", in {units[0].Name}")}."
                );
            return;
        }
        var kind = LayerKind.Plain(key, units, range);
        if (
            grid is null
            || s.Raw(key) is not TomlTable table
            || !(table.ContainsKey("upland") || table.ContainsKey("paddy"))
        )
        {
            ByLand[0][term] = ByLand[1][term] = One(s, key, key + suffix, term, kind);
            return;
        }
        Section lands = s.Table(key)!;
        foreach (LandType land in (LandType[])[LandType.Upland, LandType.Paddy])
        {
            if (lands.Has(Names.Of(land)))
                ByLand[(int)land][term] = One(lands, Names.Of(land), $"{key}{suffix}.{Names.Of(land)}", term, kind);
            else if (grid.Lands.Contains(land))
                lands.Problem(Names.Of(land), $"is missing, and this run has {Names.Of(land)}. Add it.");
        }
    }

    private LayerSpec? One(Section s, string key, string label, int term, LayerKind kind)
    {
        if (grid is not null && s.Raw(key) is TomlTable)
            return LayerSpec.From(s.Table(key)!, $"{Prefix}{name}.{label}", kind, ErrorOf(term), kind.Units[0]);
        if (kind.Key != "rate" || s.Raw(key) is not string)
            return s.Number(key, kind.Possible) is { } value ? Constant(label, term, kind, value) : null;
        string? chosen = s.Choice(key, Practice.All.Select(p => p.Name));
        if (Practice.All.FirstOrDefault(p => p.Name == chosen) is not { } practice)
            return null;
        Presets.Add($"the rate of {practice.Name}, {practice.Rate} t C/ha/yr, comes from {practice.CalibratedOn}");
        return Constant(label, term, kind, practice.Rate);
    }
}
