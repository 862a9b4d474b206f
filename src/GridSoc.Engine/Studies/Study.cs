using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;

namespace GridSoc.Engine.Studies;

/// <summary>One case less another, for one row of the result table.</summary>
/// <param name="AreaHa">The change in the land that has a result.</param>
/// <param name="Value">The change in its total.</param>
/// <param name="Sd">Paired: an error that both cases share counts only by the difference of its effects.</param>
/// <param name="Draws">The change in each draw; null unless both cases have as many, from one seed.</param>
internal sealed record Difference(double AreaHa, double Value, double Sd, double[]? Draws);

/// <summary>A row of the result table, without its numbers.</summary>
internal sealed record StudyRow(Zone Zone, string Land, Quantity Quantity);

/// <summary>How far one row varies among the cases of one kind.</summary>
/// <param name="Lowest">The case with the least.</param>
/// <param name="Highest">The case with the most.</param>
/// <param name="Shares">Of the sum of squares: by factor, and then what they cause only together. NaN if nothing varies.</param>
internal sealed record Spread((Case Case, double Value) Lowest, (Case Case, double Value) Highest, double[] Shares);

/// <summary>A study's finished cases, and what follows from setting them side by side.</summary>
internal sealed class Study(StudyFile file, Result[] results)
{
    private readonly Dictionary<(string Level, string Name), int>[] zones =
    [
        .. results.Select(result =>
            result.Manifest.Zones.Index().ToDictionary(zone => (zone.Item.Level, zone.Item.Name), zone => zone.Index)
        ),
    ];

    public StudyFile File => file;

    public Result First => results[0];

    /// <summary>The cases of each kind of method.</summary>
    public IGrouping<string, Case>[] Kinds { get; } =
    [.. file.Cases.GroupBy(one => results[one.Number - 1].Settings.JobSettings.Kind)];

    /// <summary>The main quantity on all the land.</summary>
    public StudyRow MainRow =>
        new(First.Manifest.Zones[^1], First.Schema.Job.AllLand, Quantity.MainOf(First.Schema.Quantities));

    public Result this[Case one] => results[one.Number - 1];

    public IEnumerable<StudyRow> RowsOf(Case one) =>
        from zone in this[one].Manifest.Zones
        from land in this[one].Settings.Lands
        from quantity in this[one].Schema.Quantities
        select new StudyRow(zone, land, quantity);

    /// <summary>Null if the case lacks that zone, land class or quantity.</summary>
    public ZoneTotal? TotalOf(Case one, StudyRow row)
    {
        Result result = this[one];
        bool has =
            result.Settings.Lands.Contains(row.Land)
            && result.Schema.Quantities.Any(own => (own.Id, own.Year) == (row.Quantity.Id, row.Quantity.Year));
        return has && zones[one.Number - 1].TryGetValue((row.Zone.Level, row.Zone.Name), out int zone)
            ? result.TotalOf(zone, row.Quantity, row.Land)
            : null;
    }

    /// <summary>Null if either case lacks the row.</summary>
    public Difference? DifferenceOf(Case one, Case reference, StudyRow row)
    {
        if (TotalOf(one, row) is not { } own || TotalOf(reference, row) is not { } other)
            return null;
        bool arePaired = this[one].Schema.Errors.Settings.Seed == this[reference].Schema.Errors.Settings.Seed;
        double[]? draws =
            arePaired && own.Draws() is { } a && other.Draws() is { } b && a.Length == b.Length
                ? [.. a.Zip(b, (x, y) => x - y)]
                : null;
        double sd = double.NaN;
        if (EffectsOf(one, own) is { } gains && EffectsOf(reference, other) is { } losses)
            sd = Math.Sqrt(
                gains
                    .Keys.Union(losses.Keys)
                    .Sum(error => Math.Pow(gains.GetValueOrDefault(error) - losses.GetValueOrDefault(error), 2))
            );
        return new(own.Total.AreaHa - other.Total.AreaHa, own.Total.Value - other.Total.Value, sd, draws);
    }

    /// <summary>Among those of <paramref name="cases"/> that have the row. A factor's share is that of its options' means.</summary>
    public Spread SpreadOf(IEnumerable<Case> cases, StudyRow row)
    {
        (Case Case, double Value)[] values =
        [
            .. from one in cases let total = TotalOf(one, row) where total is not null select (one, total.Total.Value),
        ];
        double mean = values.Average(one => one.Value);
        double all = values.Sum(one => Math.Pow(one.Value - mean, 2));
        // What is left of equal values is rounding.
        if (all <= values.Length * Math.Pow(1e-12 * mean, 2))
            all = double.NaN;
        double ShareOf(int factor) =>
            values
                .GroupBy(one => one.Case.Options[factor], one => one.Value)
                .Sum(option => option.Count() * Math.Pow(option.Average() - mean, 2)) / all;
        double[] shares = [.. file.Factors.Select((_, factor) => ShareOf(factor))];
        return new(
            values.MinBy(one => one.Value),
            values.MaxBy(one => one.Value),
            [.. shares, Math.Round(1 - shares.Sum(), 12)]
        );
    }

    /// <summary>By each error and the variant of its layer or model, so that two cases have a key in common if they share the error.</summary>
    private static Dictionary<(string Error, int Variant), double>? EffectsOf(Case one, ZoneTotal total)
    {
        Dictionary<(string, int), double>? effects = total
            .SignedEffects()
            ?.ToDictionary(error => (error.Source.Name, one.Text.VariantOf(error.Source)), error => error.Effect);
        foreach ((int i, double effect) in total.Total.OwnEffects.Index())
            effects?.Add((total.Total.OwnSources?[i] ?? $"[{i}]", one.Text.Variants![ErrorSource.OfModel]), effect);
        return effects;
    }
}
