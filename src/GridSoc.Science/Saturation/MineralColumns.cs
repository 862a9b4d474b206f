using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Saturation;

/// <summary>
/// The mineral-associated carbon of a batch, in t/ha, and the potential that is left beside it. Both land types have the same.
/// </summary>
internal sealed class MineralColumns(int length)
{
    public double[] Value { get; } = new double[length];

    public double[] Sd { get; } = new double[length];

    /// <summary>1 where its map has more than all of the existing carbon, to which it was cut.</summary>
    public double[] IsCut { get; } = new double[length];

    /// <summary>By <see cref="Driver"/>: the signed change that one standard deviation makes.</summary>
    public double[][] Effects { get; } = [.. Enumerable.Range(0, CellBatch.Drivers).Select(_ => new double[length])];

    /// <summary>The same for the potential.</summary>
    public double[][] PotentialEffects { get; } =
    [.. Enumerable.Range(0, CellBatch.Drivers).Select(_ => new double[length])];

    /// <summary>The error of the share, whether or not it is counted.</summary>
    public double[] ShareEffect { get; } = new double[length];

    /// <summary>A simulation's draw of that error.</summary>
    public double[] Shift { get; } = new double[length];

    /// <summary>Existing carbon and potential together, which is a scenario's capacity.</summary>
    public double[] Capacity { get; } = new double[length];

    /// <summary>The part of that capacity's error which goes with existing carbon's.</summary>
    public double[] CapacityWithExisting { get; } = new double[length];

    /// <summary>The rest of its error.</summary>
    public double[] CapacitySd { get; } = new double[length];

    /// <summary>Gives every land its potential. Capacity and present carbon share inputs, so their effects are joined before squaring.</summary>
    public void Conclude<T>(CellBatch cells, Method method, Driver[] drivers)
        where T : struct, ILanes<T>, IReal<T>
    {
        LandResults line = cells[LandType.Upland];
        T counted = method.ModelError ? 1 : 0;
        for (int i = 0; i < cells.Padded; i += T.Count)
        {
            T existing = T.Load(line.Value[(int)Stock.Existing], i);
            T present = Min(Max(T.Load(Value, i) + T.Load(Shift, i), 0), existing);
            T ofShare = method.Mineral!.Mapped is null ? MineralMethod.ShareSd * existing : 0;
            T presentVariance = counted * Square(ofShare);
            T potentialVariance = presentVariance + counted * Square(T.Load(line.ModelEffect, i));
            T capacityVariance = potentialVariance;
            T covariance = 0;
            foreach (int driver in drivers)
            {
                T onPresent = T.Load(Effects[driver], i);
                T onPotential = T.Load(line.Effects[driver], i) - onPresent;
                T onExisting = T.Load(cells.ExistingEffects[driver], i);
                onPotential.Store(PotentialEffects[driver], i);
                presentVariance += Square(onPresent);
                potentialVariance += Square(onPotential);
                capacityVariance += Square(onExisting + onPotential);
                covariance += onExisting * (onExisting + onPotential);
            }
            T potential = T.Load(line.Value[(int)Stock.Saturation], i) - present;
            present.Store(Value, i);
            ofShare.Store(ShareEffect, i);
            T.Sqrt(presentVariance).Store(Sd, i);
            for (LandType land = LandType.Upland; land <= LandType.Cropland; land++)
            {
                potential.Store(cells[land].Value[(int)Stock.Potential], i);
                T.Sqrt(potentialVariance).Store(cells[land].Sd[(int)Stock.Potential], i);
            }

            T existingSd = T.Load(line.Sd[(int)Stock.Existing], i);
            T withExisting = If(existingSd, covariance / existingSd, 0);
            T ownVariance = Max(capacityVariance - Square(withExisting), 0);
            (existing + potential).Store(Capacity, i);
            withExisting.Store(CapacityWithExisting, i);

            T.Sqrt(ownVariance).Store(CapacitySd, i);
        }
    }
}
