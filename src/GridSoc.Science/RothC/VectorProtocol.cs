using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>
/// The steps that both variants of the protocol take, for one vector of cells at a time.
/// </summary>
/// <param name="batch">Where each batch is found.</param>
/// <param name="years">The length of the projection.</param>
/// <param name="endsInNovember">Whether each year of the warm-up, and a projection's last, lacks its December.</param>
internal abstract class VectorProtocol<T>(ProtocolBatch batch, int years, bool endsInNovember) : Protocol(batch)
    where T : struct, ILanes<T>, IReal<T>
{
    private const double PaddyFactor = 0.4,
        BareAbove = 0.8;

    /// <summary>By year of the warm-up: the mean temperature, and the mean month's rain.</summary>
    private readonly T[] yearCelsius = new T[batch.WarmUp.Years],
        yearRain = new T[batch.WarmUp.Years];

    private protected readonly T[] cover = new T[Months],
        isBare = new T[Months],
        water = new T[Months],
        rates = new T[Months];
    private protected readonly Pools<T>[] losses = new Pools<T>[Months];

    private protected T greatestDeficit,
        shareKept,
        deficit,
        highestRate;

    /// <summary>Where a month's share of a yearly tonne of input goes.</summary>
    private protected Pools<T> monthlyInput;

    /// <summary>The vector's first cell.</summary>
    private protected int at;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(int cells)
    {
        for (at = 0; at < cells; at += T.Count)
        {
            T landFactor = If(T.Load(Batch.IsPaddy, at), PaddyFactor, (T)1);
            for (int month = 0; month < Months; month++)
            {
                T given = T.Load(Batch.Cover[month], at),
                    factor = If(Known(given), given, 1);
                isBare[month] = Less(BareAbove, factor);
                cover[month] = landFactor * factor;
            }
            monthlyInput = (T)(1.0 / Months) * PlantInput(If(T.Load(Batch.IsGrass, at), GrassRatio, (T)CropRatio));
            SummariseWarmUp();
            T usualNpp = MeanNpp(InputFactors.None);
            Run(InputFactors.None, usualNpp, Central);
            Run(InputFactors.Low, SpinUpNpp(InputFactors.Low, usualNpp), Low);
            Run(InputFactors.High, SpinUpNpp(InputFactors.High, usualNpp), High);
        }
    }

    public override RateFactors[] LastYear()
    {
        at = 0;
        // The high run has left its own soil and moisture behind.
        Run(InputFactors.None, MeanNpp(InputFactors.None), Central);
        SetYear(MeanWarmUp, 0, InputFactors.None);
        double[] lanes = new double[T.Count];
        double First(T vector)
        {
            vector.Store(lanes, 0);
            return lanes[0];
        }
        RateFactors FactorsOf(int month)
        {
            T celsius = T.Load(MeanWarmUp.TemperatureC[month], at);
            T warmth = Warmth(celsius);
            return new(First(warmth), First(rates[month] / (warmth * cover[month])), First(cover[month]));
        }
        return [.. Enumerable.Range(0, Months).Select(FactorsOf)];
    }

    /// <summary>The inert carbon, from the stock as it was given or as this run has scaled it.</summary>
    protected abstract T Inert(T givenSoc, T scaledSoc);

    /// <summary>The production that a low or high run measures its warm-up's years against.</summary>
    protected abstract T SpinUpNpp(InputFactors factors, T usualNpp);

    /// <summary>The steady pools for an input of 1.</summary>
    protected abstract Pools<T> SpinUp(InputFactors factors);

    /// <summary>The factor of the rate for a month's temperature.</summary>
    protected abstract T Warmth(T celsius);

    /// <summary>Works out a year's rates and losses.</summary>
    protected abstract void SetYear(Weather weather, int year, InputFactors factors);

    protected virtual void SetWarmUpYear(int year, InputFactors factors) => SetYear(Batch.WarmUp, year, factors);

    /// <summary>Sets the losses of a year of the central run's warm-up again.</summary>
    protected virtual void SetReplayedYear(int year) => SetYear(Batch.WarmUp, year, InputFactors.None);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void SetWater(Weather weather, int year, InputFactors factors)
    {
        for (int month = 0; month < Months; month++)
            water[month] =
                factors.Rain * T.Load(weather.RainMm[Months * year + month], at)
                - T.Load(weather.PetMm[Months * year + month], at);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected T MeanNpp(InputFactors factors)
    {
        T sum = 0;
        double[][] celsius = Batch.SpinUp.TemperatureC,
            rain = Batch.SpinUp.RainMm;
        for (int step = Months; step < celsius.Length; step++)
            sum += Npp(T.Load(celsius[step], at), T.Load(rain[step], at), factors);
        return sum / (celsius.Length - Months);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(InputFactors factors, T spinUpNpp, ProtocolRun results)
    {
        T given = T.Load(Batch.SocTHa, at),
            soc = factors.Soc * given,
            clay = factors.Clay * T.Load(Batch.Clay, at);
        T inert = Inert(given, soc);
        greatestDeficit = GreatestDeficit(clay, DepthCm);
        shareKept = ShareKept(clay);

        Pools<T> pools = SpinUp(factors);
        T steadyInput = (soc - inert) / pools.Total;
        pools = steadyInput * pools;

        highestRate = 0;
        T meanInput = 0;
        for (int year = 0; year < Batch.WarmUp.Years; year++)
        {
            T input = steadyInput * Npp(yearCelsius[year], yearRain[year], factors) / spinUpNpp;
            meanInput += input * (1.0 / Batch.WarmUp.Years);
            SetWarmUpYear(year, factors);
            Advance(ref pools, input, isShort: endsInNovember);
        }
        steadyInput.Store(results.SteadyInput, at);
        meanInput.Store(results.MeanInput, at);
        (pools.Total + inert).Store(results.Start, at);
        if (results == Central)
            (Replay(pools, meanInput) + inert).Store(results.Replayed, at);

        Pools<T> fromInput = Project(ref pools, meanInput, factors);
        fromInput.Total.Store(results.FromInput, at);
        (pools.Total + fromInput.Total + inert).Store(results.Usual, at);
        highestRate.Store(results.HighestRate, at);
    }

    /// <summary>
    /// Lets the pools decay under the mean weather, and returns apart what the input builds up meanwhile.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Pools<T> Project(ref Pools<T> pools, T input, InputFactors factors)
    {
        Pools<T> fromInput = default;
        int left = years;
        // Once a year ends as moist as it began, all later ones repeat it.
        for (bool repeats = false; left > 0 && !repeats; left--)
        {
            T startDeficit = deficit;
            SetYear(MeanWarmUp, 0, factors);
            Advance(ref pools, 0, isShort: endsInNovember && left == 1);
            Advance(ref fromInput, input, isShort: endsInNovember && left == 1);
            repeats = !T.AnyLess(0, Abs(deficit - startDeficit));
        }
        if (left == 0)
            return fromInput;
        Repeat(ref pools, ref fromInput, input, left - 1);
        Advance(ref pools, 0, isShort: endsInNovember);
        Advance(ref fromInput, input, isShort: endsInNovember);
        return fromInput;
    }

    /// <summary>
    /// A year is linear in the pools, so it is run once for each pool and once for the input, and then only applied.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Repeat(ref Pools<T> withoutInput, ref Pools<T> withInput, T input, int times)
    {
        Pools<T> ofDpm = new(1, 0, 0, 0),
            ofRpm = new(0, 1, 0, 0),
            ofBio = new(0, 0, 1, 0),
            ofHum = new(0, 0, 0, 1),
            ofInput = default;
        Advance(ref ofDpm, 0, isShort: false);
        Advance(ref ofRpm, 0, isShort: false);
        Advance(ref ofBio, 0, isShort: false);
        Advance(ref ofHum, 0, isShort: false);
        Advance(ref ofInput, input, isShort: false);
        Pools<T> a = withoutInput,
            b = withInput;
        for (int year = 0; year < times; year++)
        {
            a = a.Dpm * ofDpm + a.Rpm * ofRpm + a.Bio * ofBio + a.Hum * ofHum;
            b = b.Dpm * ofDpm + b.Rpm * ofRpm + b.Bio * ofBio + b.Hum * ofHum + ofInput;
        }
        withoutInput = a;
        withInput = b;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T Replay(Pools<T> pools, T input)
    {
        T startDeficit = deficit;
        for (int year = 0; year < years; year++)
        {
            SetReplayedYear(year % Batch.WarmUp.Years);
            Advance(ref pools, input, isShort: endsInNovember && year == years - 1);
        }
        deficit = startDeficit;
        return pools.Total;
    }

    /// <summary>One year with the losses that are set. A short one ends in November.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Advance(ref Pools<T> state, T yearlyInput, bool isShort)
    {
        Pools<T> pools = state,
            input = yearlyInput * monthlyInput;
        for (int month = 0; month < (isShort ? Months - 1 : Months); month++)
            pools = Step(pools, losses[month], shareKept, input);
        state = pools;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SummariseWarmUp()
    {
        Summarise(Batch.WarmUp.TemperatureC, MeanWarmUp.TemperatureC, yearCelsius);
        Summarise(Batch.WarmUp.RainMm, MeanWarmUp.RainMm, yearRain);
        Summarise(Batch.WarmUp.PetMm, MeanWarmUp.PetMm, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Summarise(double[][] series, double[][] meanMonths, T[]? meanOfYears)
    {
        int count = Batch.WarmUp.Years;
        meanOfYears?.AsSpan().Clear();
        for (int month = 0; month < Months; month++)
        {
            T sum = 0;
            for (int year = 0; year < count; year++)
            {
                T value = T.Load(series[Months * year + month], at);
                sum += value;
                meanOfYears?[year] += value * (1.0 / Months);
            }
            (sum * (1.0 / count)).Store(meanMonths[month], at);
        }
    }

    /// <summary>
    /// The Miami model (Lieth 1975), as a share of its ceiling. Only its ratios between years are used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Npp(T celsius, T monthlyRainMm, InputFactors factors) =>
        Min(
            1 / (1 + Exponential.Rough(1.315 - 0.119 * factors.Temperature * celsius)),
            1 - T.Exp(-0.000664 * Months * factors.Rain * monthlyRainMm)
        );
}
