using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// The independent errors that a run's scenarios share: the initial stock, two for the capacities of upland and paddy,
/// and one for each parameter that has any.
/// </summary>
internal sealed class ErrorSources
{
    public const int Initial = 0,
        Capacity = 1;

    /// <summary>The part of paddy's capacity error that upland's does not explain.</summary>
    public const int PaddyCapacity = 2;

    public ErrorSources(ScenarioBatch[] scenarios)
    {
        bool withCapacity = scenarios.Any(scenario => scenario.Schedule.Dynamics.Capacity != CapacityUse.None);
        FirstParameter = 1 + (withCapacity ? PaddyCapacity : Initial);
        Parameters =
        [
            .. scenarios
                .SelectMany(scenario => scenario.Parameters)
                .SelectMany(land => land.Index())
                .Where(column => column.Item?.Sd is not null)
                .Select(column => (Parameter)column.Index)
                .Distinct(),
        ];
    }

    /// <summary>The number of the source for the first of <see cref="Parameters"/>.</summary>
    public int FirstParameter { get; }

    public Parameter[] Parameters { get; }

    public int Count => FirstParameter + Parameters.Length;
}

/// <summary>
/// One scenario on upland or paddy, for one vector of cells: each year's stock, and the signed effect of each error on
/// it.
/// </summary>
internal sealed class Trajectory<T>
    where T : struct, ILanes<T>, IReal<T>
{
    private const double LeastCapacityTHa = 1e-6;

    /// <summary>What a cell that is left out computes with, so that all its numbers stay finite.</summary>
    private const double PlaceholderParameter = 0.5,
        PlaceholderCapacityTHa = 100;

    private readonly LandType land;
    private readonly ParameterColumn?[] columns;
    private readonly ErrorSources sources;
    private readonly CapacityUse capacityUse;
    private readonly CarbonPath<T> path;
    private readonly PathSlopes<T> slopes;

    public Trajectory(ScenarioBatch scenario, LandType land, ErrorSources sources)
    {
        this.land = land;
        this.sources = sources;
        columns = scenario.Parameters[(int)land];
        DynamicsModel model = scenario.Schedule.Dynamics;
        capacityUse = model.Capacity;
        path = model.CreatePath<T>(scenario.Schedule);
        slopes = model.CreateSlopes<T>(scenario.Schedule);
        Stocks = new T[scenario.Schedule.Years + 1];
        Effects = [.. Enumerable.Range(0, sources.Count).Select(_ => new T[Stocks.Length])];
    }

    /// <summary>By year.</summary>
    public T[] Stocks { get; }

    /// <summary>By error source, then by year.</summary>
    public T[][] Effects { get; }

    /// <summary>
    /// The share of the cell that follows this path. Where it is 0 the other figures are finite, and mean nothing.
    /// </summary>
    public T Share { get; private set; }

    public T Capacity { get; private set; }
    public T Unstable { get; private set; }
    public T YearsToShare { get; private set; }

    /// <summary>
    /// Follows the cells from <paramref name="first"/> on. <paramref name="same"/> is a trajectory known to take the
    /// same path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(CellBatch cells, int first, bool withYears, Trajectory<T>? same = null)
    {
        T valid = LoadParameters(cells, first);
        Share = valid * T.Load(cells.Complete, first) * T.Load(cells[land].Share, first);
        if (!T.AnyLess(0, Share))
            return;
        if (same is not null && T.AnyLess(0, same.Share))
        {
            CopyPathFrom(same);
            return;
        }
        path.Follow(Stocks);
        Unstable = path.Unstable;
        if (withYears)
            YearsToShare = path.YearsToShare();
        Differentiate(cells, first);
    }

    /// <summary>Returns 1 for the cells that the model can follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T LoadParameters(CellBatch cells, int first)
    {
        ParameterValues<T> parameters = path.Parameters;
        Capacity = T.Load(cells.HasMineral ? cells.Mineral.Capacity : cells[land].Value[(int)Stock.Saturation], first);
        T valid = capacityUse == CapacityUse.Divisor ? Less(LeastCapacityTHa, Capacity) : 1;
        for (int i = 0; i < columns.Length; i++)
        {
            if (columns[i] is not { } column)
                continue;
            T value = T.Load(column.Value, first);
            valid *= Known(value);
            parameters[(Parameter)i] = If(Known(value), value, PlaceholderParameter);
        }
        parameters[Parameter.Initial] = T.Load(cells[land].Value[(int)Stock.Existing], first);
        parameters[Parameter.Capacity] = If(valid, Capacity, PlaceholderCapacityTHa);
        return valid
            * Less(parameters[Parameter.LeyShare] + parameters[Parameter.FallowShare], IcbmModel.WholeRotation);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(CellBatch cells, int first)
    {
        slopes.Prepare(path.Parameters, Stocks);
        T initialSd = T.Load(cells[land].Sd[(int)Stock.Existing], first);
        slopes.Effects(Parameter.Initial, initialSd, Effects[ErrorSources.Initial]);
        if (capacityUse != CapacityUse.None && cells.HasMineral)
            DifferentiateMineralCapacity(cells.Mineral, first);
        else if (capacityUse != CapacityUse.None)
            DifferentiateCapacity(cells, first);
        for (int i = 0; i < sources.Parameters.Length; i++)
        {
            Parameter parameter = sources.Parameters[i];
            if ((int)parameter < columns.Length && columns[(int)parameter]?.Sd is { } sd)
                slopes.Effects(parameter, T.Load(sd, first), Effects[sources.FirstParameter + i]);
        }
    }

    // The two capacities are correlated through the cell's inputs. Their Cholesky factor turns them into two
    // independent errors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateCapacity(CellBatch cells, int first)
    {
        T uplandSd = T.Load(cells[LandType.Upland].Sd[(int)Stock.Saturation], first);
        T sharedSd = uplandSd;
        T ownSd = 0;
        if (land == LandType.Paddy)
        {
            T paddySd = T.Load(cells[land].Sd[(int)Stock.Saturation], first);
            sharedSd = If(uplandSd, T.Load(cells.SaturationCovariance, first) / uplandSd, 0);
            ownSd = T.Sqrt(Max(Square(paddySd) - Square(sharedSd), 0));
        }
        T[] shared = Effects[ErrorSources.Capacity];
        T[] own = Effects[ErrorSources.PaddyCapacity];
        slopes.Effects(Parameter.Capacity, 1, shared);
        for (int year = 1; year < shared.Length; year++)
        {
            own[year] = shared[year] * ownSd;
            shared[year] *= sharedSd;
        }
    }

    /// <summary>Both lands have one capacity, and a part of its error is that of the initial stock.</summary>
    private void DifferentiateMineralCapacity(MineralColumns mineral, int first)
    {
        T[] effects = Effects[ErrorSources.Capacity];
        slopes.Effects(Parameter.Capacity, 1, effects);
        for (int year = 1; year < effects.Length; year++)
        {
            Effects[ErrorSources.Initial][year] += effects[year] * T.Load(mineral.CapacityWithExisting, first);
            effects[year] *= T.Load(mineral.CapacitySd, first);
        }
    }

    private void CopyPathFrom(Trajectory<T> other)
    {
        other.Stocks.CopyTo(Stocks, 0);
        for (int source = 0; source < Effects.Length; source++)
            other.Effects[source].CopyTo(Effects[source], 0);
        YearsToShare = other.YearsToShare;
    }
}
