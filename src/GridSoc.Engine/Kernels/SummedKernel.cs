using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Contract;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Kernels;

/// <summary>
/// Wraps any job's kernel with what all jobs share: the sums and maps of its quantities, and their errors. One for each
/// thread. For each batch, call <see cref="Evaluate"/>, <see cref="AddTo"/> for each zone, and <see cref="Draw"/>.
/// </summary>
internal sealed class SummedKernel
{
    private readonly ResultSchema schema;
    private readonly PackedCells cells;
    private readonly Action<Vector256<double>[], long[]> locate;
    private readonly CancellationToken cancel;
    private readonly IKernel kernel;
    private readonly LandWeights weights;
    private readonly ErrorEffects effects;
    private readonly DrawSums? draws;
    private readonly Dictionary<string, QuantityColumns> columns = [];
    private readonly Dictionary<string, ErrorBounds> bounds = [];
    private readonly SumSlot[] areaSlots = [];

    /// <summary>Each adds Σ hectares × values on a land class to a sum, and to that of all the land if it has one.</summary>
    private readonly List<(int Land, double[] Values, SumSlot Slot, SumSlot? AllSlot)> sums = [];

    /// <summary>For the maps: each land class's share where the cell has a result, and then that of all the land.</summary>
    private double[][]? countedShares;
    private CellTotals? cellTotals;
    private CellQuality? quality;

    /// <param name="job">Makes the kernel.</param>
    /// <param name="schema">The run's.</param>
    /// <param name="cells">Where each batch is found.</param>
    /// <param name="locate">Gives the cells' places, as <see cref="MonteCarlo"/> takes them.</param>
    /// <param name="cancel">Stops the draws.</param>
    public SummedKernel(
        Job job,
        ResultSchema schema,
        PackedCells cells,
        Action<Vector256<double>[], long[]> locate,
        CancellationToken cancel
    )
    {
        this.schema = schema;
        this.cells = cells;
        this.locate = locate;
        this.cancel = cancel;
        kernel = job.CreateKernel(schema, cells);
        Counted = kernel.Counted ?? cells.Complete;
        weights = new(cells, Counted);
        var shifted = new Lazy<ShiftedRun>(() => new(job, schema, cells, kernel));
        effects = new(schema, kernel, cells, shifted);
        Lanes = [.. schema.Lanes.Select(lane => new LaneEffects(cells, effects.ByTerm[lane.Term.Name], lane.Land))];
        foreach (Quantity quantity in schema.Bounded)
            bounds[quantity.Id] = new(quantity, schema, effects, cells);
        if (schema.Drawn.Length > 0)
            draws = new(schema, cells, Counted, shifted.Value, ColumnsOf);
        if (schema.Summed.Length > 0)
            areaSlots = [.. schema.Job.LandsAndAll.Select(land => schema.Slot(SumNames.Area(land)))];
        ListSums();
    }

    /// <summary>1 where a cell has a result, and otherwise 0.</summary>
    public double[] Counted { get; }

    /// <summary>By <see cref="ResultSchema.Lanes"/>.</summary>
    public LaneEffects[] Lanes { get; }

    public MapColumn Quality => (quality ??= new(schema.Settings, cells, kernel, Counted)).Column;

    public MapColumn ColumnOf(MapSpec map)
    {
        if (map.Quantity == MapSpec.Quality)
            return Quality;
        if (map.Quantity is QuantityMaps.CellArea or QuantityMaps.CellTotal)
        {
            cellTotals ??= new(cells, Counted, ColumnsOf(Quantity.MainOf(schema.Quantities)).ByLand[^1]);
            return new(
                map.Quantity == QuantityMaps.CellArea ? cellTotals.AreaHa : cellTotals.Totals,
                cellTotals.AreaHa
            );
        }
        if (kernel.ColumnOf(map) is { } own)
            return own;
        int land = Array.IndexOf(schema.Job.LandsAndAll, map.Land);
        countedShares ??= PackedCells.NewColumns(weights.All + 1);
        double[] values = draws?.ProbabilityOf(map.Quantity, land)
            ?? (
                map.IsSd
                    ? bounds[map.Quantity].Sd
                    : ColumnsOf(schema.Quantities.First(its => its.Id == map.Quantity)).ByLand
            )[land];
        return new(values, countedShares[land]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        kernel.Evaluate();
        effects.Update();
        foreach (QuantityColumns quantity in columns.Values)
            quantity.Update();
        foreach (ErrorBounds quantity in bounds.Values)
            quantity.Update();
        foreach (LaneEffects lane in Lanes)
            lane.Update();
        cellTotals?.Update();
        quality?.Update();
        if (countedShares is not null)
            FindCountedShares(countedShares);
    }

    /// <summary>The arguments are as <see cref="IKernel.AddTo"/> takes them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ZoneSums zone, double[] hectares)
    {
        kernel.AddTo(zone, hectares);
        draws?.AddZone(zone, hectares);
        if (sums.Count == 0)
            return;
        weights.Set(hectares);
        for (int land = 0; land < areaSlots.Length; land++)
            zone[areaSlots[land]] += weights.AreaHa(land);
        foreach ((int land, double[] values, SumSlot slot, SumSlot? allSlot) in sums)
        {
            double sum = weights.Sum(land, values);
            zone[slot] += sum;
            if (allSlot is { } all)
                zone[all] += sum;
        }
        foreach (ErrorBounds quantity in bounds.Values)
            quantity.AddTo(zone, weights);
    }

    public void Draw() => draws?.Run(locate, cancel);

    public IEnumerable<TextBlock> Explain() => kernel.Explain();

    private QuantityColumns ColumnsOf(Quantity quantity)
    {
        if (!columns.TryGetValue(quantity.Id, out QuantityColumns? known))
            columns[quantity.Id] = known = new(quantity, kernel, cells);
        return known;
    }

    private void ListSums()
    {
        foreach ((int land, string name) in schema.Job.LandsAndAll.Index().Where(_ => schema.Settings.Fills))
            sums.Add((land, cells.Filled, schema.Slot(SumNames.Filled(name)), null));
        foreach (Quantity quantity in schema.Summed)
        foreach ((int land, string name) in schema.Job.LandsAndAll.Index())
            sums.Add((land, ColumnsOf(quantity).ByLand[land], schema.Slot(SumNames.Value(name, quantity)), null));
        foreach (ErrorTerm term in schema.Errors.Terms)
        {
            SumSlot all = schema.Slot(SumNames.Effect(schema.Job.AllLand, term));
            foreach ((int land, string name) in schema.Job.Lands.Index())
                if (effects.ByTerm[term.Name][land] is { } values)
                    sums.Add((land, values, schema.Slot(SumNames.Effect(name, term)), all));
        }
    }

    private void FindCountedShares(double[][] shares)
    {
        Array.Clear(shares[^1]);
        for (int land = 0; land < cells.Shares.Length; land++)
        {
            for (int i = 0; i < cells.Padded; i++)
            {
                shares[land][i] = cells.Shares[land][i] * Counted[i];
                shares[^1][i] += shares[land][i];
            }
        }
    }
}
