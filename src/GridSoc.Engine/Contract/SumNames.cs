namespace GridSoc.Engine.Contract;

/// <summary>The sums that the pipeline keeps for any job. Their names stand in shards.</summary>
internal static class SumNames
{
    /// <summary>For each of <see cref="ResultSchema.Lanes"/>: the variance on its land class, on the rest, and on all.</summary>
    public const string CorrelatedVariance = "correlated_variance";

    public static string Area(string land) => $"{land}.counted_area_ha";

    /// <summary>The land with a result on which an input was filled.</summary>
    public static string Filled(string land) => $"{land}.filled_area_ha";

    public static string Value(string land, Quantity quantity) => $"{land}.{quantity.Column}";

    public static string Sd(string land, Quantity quantity) => $"{land}.{quantity.Column}_sd";

    public static string Variance(string land, Quantity quantity) => $"{land}.{quantity.Column}_variance";

    /// <summary>Σ hectares × the term's signed effect.</summary>
    public static string Effect(string land, ErrorTerm term) => $"{land}.effect_of_{term.Name}_t";

    public static string Draws(string land, Quantity quantity) => $"draws.{land}.{quantity.Column}";

    public static IEnumerable<SumSpec> Of(ResultSchema schema)
    {
        ErrorPlan errors = schema.Errors;
        foreach (string land in schema.Job.LandsAndAll)
        {
            if (schema.Settings.Fills)
                yield return new(Filled(land));
            if (schema.Summed.Length > 0)
                yield return new(Area(land));
            foreach (Quantity quantity in schema.Summed)
                yield return new(Value(land, quantity));
            foreach (Quantity quantity in schema.Bounded)
            {
                yield return new(Sd(land, quantity));
                yield return new(Variance(land, quantity));
            }
            foreach (ErrorTerm term in errors.Terms)
                yield return new(Effect(land, term)) { IsOptional = errors.IsCorrelated || land != schema.Job.AllLand };
            foreach (Quantity quantity in schema.Drawn.Where(quantity => quantity.Difference is null))
                yield return new(Draws(land, quantity), errors.Settings.Draws!.Value);
        }
        if (schema.Lanes.Length > 0)
            yield return new(CorrelatedVariance, 3 * schema.Lanes.Length);
    }
}
