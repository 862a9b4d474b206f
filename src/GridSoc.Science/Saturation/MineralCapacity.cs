using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>A cell's terms under a mineral line. Stocks are in t/ha, and <c>SoilMass</c> turns g/kg into t/ha.</summary>
internal readonly record struct MineralTerms<T>(
    T SocGKg,
    T BulkDensity,
    T SoilMass,
    T FinePct,
    T Capacity,
    T Present,
    T IsCut
);

/// <summary>Capacity by a <see cref="MineralLine"/>, and the mineral-associated carbon that the soil holds now.</summary>
internal sealed class MineralCapacity(Method method, MineralMethod mineral, LandType land, int capacity)
    : CapacityEquation
{
    /// <summary>The lines are not for peat.</summary>
    public const double MostSocGKg = 120;

    private static readonly Driver[] Drivers =
    [
        Driver.Clay,
        Driver.Silt,
        Driver.LowActivity,
        Driver.Carbon,
        Driver.BulkDensity,
        Driver.CoarseFragments,
        Driver.MineralCarbon,
    ];

    public override Driver[] Required { get; } =
        mineral.Mapped is null ? [Driver.Clay, Driver.Silt] : [Driver.Clay, Driver.Silt, Driver.MineralCarbon];

    public override Slope[] Slopes { get; } = [.. Drivers.Select(driver => new Slope(driver, new double[capacity], 1))];

    /// <summary><paramref name="value"/> gives each driver, with NaN where it is missing.</summary>
    public static MineralTerms<T> Terms<T>(Method method, Func<Driver, T> value)
        where T : struct, IReal<T>
    {
        MineralMethod mineral = method.Mineral!;
        T carbon =
            OrZero(value(Driver.Carbon))
            * (method.CarbonForm == CarbonForm.OrganicMatter ? ExistingCarbon.CarbonInOrganicMatter : 1);
        T fineEarth = 0.1 * (1 - OrZero(value(Driver.CoarseFragments)));
        bool isStock = method.CarbonForm == CarbonForm.Stock;
        // Carbon for each volume of fine earth, in g/kg × g/cm³.
        T content = carbon / Max(method.CarbonDepthCm * fineEarth, 1e-9);
        T measured = value(Driver.BulkDensity);
        T density = If(
            Known(measured),
            measured,
            isStock ? ExistingCarbon.BulkDensityOfContent(content) : ExistingCarbon.BulkDensity(carbon)
        );
        T StockOf(T amount, bool asStock, double depthCm) =>
            ExistingCarbon.DepthFactor(depthCm, method.DepthCm)
            * (asStock ? amount : amount * depthCm * density * fineEarth);

        T existing = StockOf(carbon, isStock, method.CarbonDepthCm);
        T present = mineral.Mapped is { } form
            ? StockOf(OrZero(value(Driver.MineralCarbon)), form == CarbonForm.Stock, mineral.MappedDepthCm)
            : mineral.Share * existing;
        T mass = method.DepthCm * density * fineEarth;
        T fine = mineral.FineFraction(OrZero(value(Driver.Clay)), OrZero(value(Driver.Silt)));
        T bound = mineral.Line.Bound(fine, OrZero(value(Driver.LowActivity)));
        return new(
            isStock ? content / density : carbon,
            density,
            mass,
            fine,
            mass * bound,
            Min(present, existing),
            Less(existing, present)
        );
    }

    public override void Evaluate<T>(CellBatch cells, double[][] known)
    {
        LandResults results = cells[land];
        MineralColumns pool = cells.Mineral;
        int i = 0;
        Driver varied = default;
        Func<Driver, T> value = driver => T.Load(cells.Value(driver), i);
        Func<Driver, Dual<T>> withSlope = driver => new(T.Load(cells.Value(driver), i), driver == varied ? 1 : 0);
        for (; i < cells.Padded; i += T.Count)
        {
            MineralTerms<T> terms = Terms(method, value);
            Max(terms.Capacity + T.Load(results.Shift, i), 0).Store(results.Value[(int)Stock.Saturation], i);
            Less(MostSocGKg, terms.SocGKg).Store(results.Extrapolated, i);
            (terms.SoilMass * mineral.Line.BoundSd(terms.FinePct, OrZero(value(Driver.LowActivity)))).Store(
                results.ModelEffect,
                i
            );
            terms.Present.Store(pool.Value, i);
            terms.IsCut.Store(pool.IsCut, i);
        }
        foreach (Slope slope in Slopes)
        {
            varied = slope.Driver;
            double[] sd = cells.Sd(varied);
            bool hasError = sd.AsSpan(0, cells.Padded).ContainsAnyExcept(0);
            Array.Clear(pool.Effects[(int)varied]);
            for (i = 0; hasError && i < cells.Padded; i += T.Count)
            {
                MineralTerms<Dual<T>> terms = Terms(method, withSlope);
                terms.Capacity.Slope.Store(slope.Values, i);
                (terms.Present.Slope * T.Load(sd, i)).Store(pool.Effects[(int)varied], i);
            }
        }
    }
}
