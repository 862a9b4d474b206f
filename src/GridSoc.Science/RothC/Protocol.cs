using GridSoc.Science.Numerics;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>What the protocol's central, low and high run multiply their inputs by.</summary>
internal sealed record InputFactors(double Soc, double Clay, double Temperature, double Rain)
{
    public static readonly InputFactors None = new(1, 1, 1, 1),
        Low = new(0.8, 0.9, 1.02, 0.95),
        High = new(1.2, 1.1, 0.98, 1.05);
}

/// <summary>A month's rate of decay is the product of these factors.</summary>
internal sealed record RateFactors(double Temperature, double Moisture, double Cover);

/// <summary>The spin-up, warm-up and projection of FAO's GSOCseq. One for each thread.</summary>
internal abstract class Protocol
{
    public const double DepthCm = 30;

    /// <summary>
    /// Above this rate, the scripts' step takes more than twice the decomposable pool, which then swings ever wider.
    /// </summary>
    public const double HighestStableRate = 2 * Months / DpmRate;

    protected Protocol(ProtocolBatch batch, int years)
    {
        int cells = batch.SocTHa.Length;
        Batch = batch;

        MeanWarmUp = Weather.OfOneYear(cells);
        YearlyIrrigationMm = new double[cells];
        Central = new(cells, years, batch.Scenarios.Length);
        Low = new(cells, years, 0);
        High = new(cells, years, 0);
    }

    public ProtocolRun Central { get; }
    public ProtocolRun Low { get; }
    public ProtocolRun High { get; }

    /// <summary>The projection's weather: the warm-up's mean year, or without a warm-up the spin-up's.</summary>
    public Weather MeanWarmUp { get; }

    public double[] YearlyIrrigationMm { get; }

    protected ProtocolBatch Batch { get; }

    /// <param name="batch">Where each batch is found.</param>
    /// <param name="asScripts">Whether to compute as FAO's scripts do, where they depart from RothC.</param>
    /// <param name="years">The length of the projection.</param>
    public static Protocol For(ProtocolBatch batch, bool asScripts, int years) =>
        System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated
            ? For<Simd512>(batch, asScripts, years)
            : For<Simd>(batch, asScripts, years);

    /// <summary>
    /// The count is a multiple of the widest vector. A cell that lacks an input gets results that mean nothing.
    /// </summary>
    public abstract void Evaluate(int cells);

    /// <summary>The central run alone, without its replay, for a range of whole vectors.</summary>
    public abstract void EvaluateCentral(int first, int end);

    /// <summary>Finds only <see cref="MeanWarmUp"/> and <see cref="YearlyIrrigationMm"/>.</summary>
    public abstract void Summarise(int cells);

    /// <summary>
    /// For the first cell of an evaluated batch of one vector: the months of the projection's last year. Moisture is NaN
    /// where nothing decays.
    /// </summary>
    public abstract RateFactors[] LastYear();

    public static Protocol For<T>(ProtocolBatch batch, bool asScripts, int years)
        where T : struct, ILanes<T>, IReal<T> =>
        asScripts ? new ScriptsProtocol<T>(batch, years) : new OfficialProtocol<T>(batch, years);
}
