using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Results;

/// <summary>A quantity's total on one land class in one zone, with all that is known of its error.</summary>
internal sealed class ZoneTotal
{
    private readonly ZoneSums sums;
    private readonly Quantity quantity;
    private readonly string land;

    public ZoneTotal(ZoneSums sums, Quantity quantity, string land)
    {
        this.sums = sums;
        this.quantity = quantity = Array.Find(sums.Schema.Quantities, own => own.Id == quantity.Id) ?? quantity;
        this.land = land;
        Total = quantity.Read?.Invoke(sums, land)
            ?? new(sums[SumNames.Area(land)], sums[SumNames.Value(land, quantity)]);
        if (quantity.HasErrors && Schema.Errors.NeedsBounds)
            Total = Total with
            {
                Sd = sums[SumNames.Sd(land, quantity)],
                SdIndependent = Math.Sqrt(sums[SumNames.Variance(land, quantity)]),
            };
    }

    public Total Total { get; }

    /// <summary>From the errors that the run counts, with their stated correlations; NaN for a quantity that has none.</summary>
    public double CorrelatedSd =>
        quantity.HasErrors && !double.IsNaN(Total.Sd)
            ? Math.Sqrt(BySource().Where(part => part.Source.IsCounted).Sum(part => part.Variance) + Total.OwnVariance)
            : double.NaN;

    private ResultSchema Schema => sums.Schema;

    private IEnumerable<ErrorTerm> Terms => Schema.Errors.Terms.Where(term => term.Signs.ContainsKey(quantity.Id));

    /// <summary>The variance that each source gives, whether the run counts it or not.</summary>
    public IEnumerable<(ErrorSource Source, double Variance)> BySource() =>
        Terms.Select(term => (term.Source, VarianceOf(term)));

    /// <summary>For each counted source: Σ hectares × slope × standard deviation, with its sign. Null for a quantity that has none.</summary>
    public (ErrorSource Source, double Effect)[]? SignedEffects()
    {
        if (!quantity.HasErrors || double.IsNaN(Total.Sd))
            return null;
        return
        [
            .. Terms
                .Where(term => term.Source.IsCounted)
                .Select(term => (term.Source, term.Signs[quantity.Id] * sums[SumNames.Effect(land, term)])),
        ];
    }

    /// <summary>A quantile of its draws; NaN if it has none.</summary>
    public double Quantile(double share) =>
        Draws() is { } draws ? MathNet.Numerics.Statistics.Statistics.Quantile(draws, share) : double.NaN;

    /// <summary>Its total in each draw; null if it has none.</summary>
    public double[]? Draws()
    {
        double[] DrawsOf(string id) =>
            sums.All(SumNames.Draws(land, Schema.Drawn.First(drawn => drawn.Id == id))).ToArray();
        if (Schema.Drawn.All(drawn => drawn.Id != quantity.Id))
            return null;
        return quantity.Difference is (string of, string less)
            ? [.. DrawsOf(of).Zip(DrawsOf(less), (a, b) => a - b)]
            : DrawsOf(quantity.Id);
    }

    private double VarianceOf(ErrorTerm term)
    {
        const int OnItsLand = 0,
            OnTheRest = 1,
            OnAll = 2;
        if (!Schema.Errors.IsCorrelated)
            return Math.Pow(sums[SumNames.Effect(land, term)], 2);
        int index = Array.IndexOf(Schema.Job.Lands, land);
        int ownLane = Array.IndexOf(Schema.Lanes, (term, index));
        int firstLane = Array.IndexOf(Schema.Lanes, (term, 0));
        int place = ownLane >= 0 ? 3 * ownLane + OnItsLand : 3 * firstLane + (index < 0 ? OnAll : OnTheRest);
        return Math.Max(0, sums.All(SumNames.CorrelatedVariance)[place]);
    }
}
