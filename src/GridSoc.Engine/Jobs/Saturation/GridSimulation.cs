using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Results;
using GridSoc.Engine.Tiles;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// Monte Carlo on a batch of cells: each draw shifts the inputs by correlated errors, and evaluates the equations
/// again. One for each thread.
/// </summary>
internal sealed class GridSimulation
{
    /// <summary>Every draw of a batch is held until its zones have taken it, so the batch is small.</summary>
    public const int BatchSize = 128;

    /// <summary>What each draw adds up for a zone, on upland, paddy and cropland.</summary>
    public static readonly string[] Quantities = ["existing_t", "saturation_t", "positive_potential_t"];

    private static readonly LandType[] Lands = Enum.GetValues<LandType>();

    private readonly PackedCells cells;
    private readonly CellBatch central,
        drawn;
    private readonly CellKernel kernel;
    private readonly int draws;
    private readonly List<(Driver Driver, Interval Possible, RandomField Field)> inputs = [];
    private readonly List<(LandType Land, RandomField Field)> models = [];
    private readonly List<(LandType Land, int Effect, RandomField Field)> coefficients = [];
    private readonly Vector256<double>[] places = new Vector256<double>[BatchSize];
    private readonly long[] numbers = new long[BatchSize];
    private readonly double[] errors = new double[BatchSize];

    /// <summary>By draw and then by cell: existing carbon, and the saturation of upland and of paddy.</summary>
    private readonly float[] existing,
        upland,
        paddy;

    public GridSimulation(
        Method method,
        UncertaintyInfo settings,
        List<LayerSpec> layers,
        PackedCells cells,
        CellBatch central
    )
    {
        this.cells = cells;
        this.central = central;
        draws = settings.Draws!.Value;
        drawn = new(PackedCells.Capacity, cells.Upland, cells.Paddy);
        kernel = new(method with { ModelError = false, ParameterError = false, SplitVariance = false });
        existing = new float[draws * BatchSize];
        upland = new float[existing.Length];
        paddy = new float[existing.Length];

        // A source's draws do not depend on which others the run has.
        RandomField FieldOf(SpatialCorrelation? correlation, int number) =>
            new(correlation ?? SpatialCorrelation.Full, settings.Seed ?? 0, number);
        foreach (LayerSpec layer in layers.Where(layer => !layer.Kind.IsShare))
        {
            Driver driver = SaturationJob.DriverOf(layer.Kind);
            if (Array.Find(settings.Sources!, source => source.Name == layer.Name) is { } source)
                inputs.Add((driver, layer.Kind.Possible, FieldOf(source.Correlation, (int)driver)));
            else
                drawn.Bind(driver, central.Value(driver), drawn.Sd(driver));
        }
        foreach (ErrorSource source in settings.Sources!)
        {
            if (source.ModelOf is not { } land)
                continue;
            int first = 100 * (1 + (int)land);
            if (method.ModelError)
                models.Add((land, FieldOf(source.Correlation, first)));
            for (int k = 0; method.ParameterError && k < Coefficients.Count; k++)
                coefficients.Add((land, k, FieldOf(null, first + 1 + k)));
        }
    }

    /// <summary>By land type: the share of the draws in which each cell's potential is above 0.</summary>
    public double[][] Probability { get; } = [.. Lands.Select(_ => new double[PackedCells.Capacity])];

    public static string SumName(LandType land, string quantity) => $"draws.{Names.Of(land)}.{quantity}";

    public static IEnumerable<SumSpec> Sums(int draws) =>
        Lands.SelectMany(land => Quantities.Select(quantity => new SumSpec(SumName(land, quantity), draws)));

    /// <summary>Call it once the central batch has been evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        drawn.Count = cells.Count;
        for (int i = 0; i < cells.Count; i++)
        {
            (int column, int row) = cells.Position(i);
            places[i] = cells.Places.At(column - cells.Tile.X, row - cells.Tile.Y);
            numbers[i] = (long)row << 32 | (uint)column;
        }
        foreach (double[] shares in Probability)
            Array.Clear(shares);
        for (int draw = 0; draw < draws; draw++)
        {
            ShiftInputs(draw);
            ShiftModel(draw);
            kernel.Evaluate(drawn);
            Keep(draw);
        }
        foreach (double[] shares in Probability)
            for (int i = 0; i < cells.Count; i++)
                shares[i] /= draws;
    }

    /// <summary>Adds to sums in the order of <see cref="Sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sums, double[] hectares)
    {
        Span<double> own = stackalloc double[Lands.Length * Quantities.Length];
        static void Add(Span<double> to, LandType land, double existingT, double saturationT)
        {
            to[3 * (int)land] += existingT;
            to[3 * (int)land + 1] += saturationT;
            to[3 * (int)land + 2] += double.MaxNative(saturationT - existingT, 0);
        }
        for (int draw = 0; draw < draws; draw++)
        {
            own.Clear();
            for (int i = 0, at = draw * BatchSize; i < cells.Count; i++, at++)
            {
                if (hectares[i] == 0 || central.Complete[i] == 0)
                    continue;
                double uplandHa = hectares[i] * cells.Upland[i],
                    paddyHa = hectares[i] * cells.Paddy[i];
                Add(own, LandType.Upland, uplandHa * existing[at], uplandHa * upland[at]);
                Add(own, LandType.Paddy, paddyHa * existing[at], paddyHa * paddy[at]);
                Add(
                    own,
                    LandType.Cropland,
                    (uplandHa + paddyHa) * existing[at],
                    uplandHa * upland[at] + paddyHa * paddy[at]
                );
            }
            for (int sum = 0; sum < own.Length; sum++)
                sums[sum * draws + draw] += own[sum];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftInputs(int draw)
    {
        foreach ((Driver driver, Interval possible, RandomField field) in inputs)
        {
            field.Fill(draw, places.AsSpan(0, cells.Count), numbers, errors);
            double[] value = central.Value(driver),
                sd = central.Sd(driver),
                shifted = drawn.Value(driver);
            for (int i = 0; i < cells.Count; i++)
                shifted[i] = Math.Clamp(value[i] + sd[i] * errors[i], possible.Min, possible.Max);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftModel(int draw)
    {
        Array.Clear(drawn[LandType.Upland].Shift);
        Array.Clear(drawn[LandType.Paddy].Shift);
        foreach ((LandType land, RandomField field) in models)
        {
            field.Fill(draw, places.AsSpan(0, cells.Count), numbers, errors);
            for (int i = 0; i < cells.Count; i++)
                drawn[land].Shift[i] = central[land].ModelEffect[i] * errors[i];
        }
        foreach ((LandType land, int effect, RandomField field) in coefficients)
        {
            double error = field.Common(draw);
            for (int i = 0; i < cells.Count; i++)
                drawn[land].Shift[i] += central[land].ParameterEffects[effect][i] * error;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int draw)
    {
        for (int i = 0, at = draw * BatchSize; i < cells.Count; i++, at++)
        {
            existing[at] = (float)drawn[LandType.Cropland].Value[(int)Stock.Existing][i];
            upland[at] = (float)drawn[LandType.Upland].Value[(int)Stock.Saturation][i];
            paddy[at] = (float)drawn[LandType.Paddy].Value[(int)Stock.Saturation][i];
        }
        foreach (LandType land in Lands)
        {
            double[] potential = drawn[land].Value[(int)Stock.Potential],
                above = Probability[(int)land];
            for (int i = 0; i < cells.Count; i++)
                above[i] += potential[i] > 0 ? 1 : 0;
        }
    }
}
