using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>What a run multiplies its inputs by.</summary>
internal sealed record Push(double Soc, double Clay, double Temperature, double Rain)
{
    public static readonly Push None = new(1, 1, 1, 1),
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

    protected Protocol(ProtocolBatch batch)
    {
        int cells = batch.SocTHa.Length;
        Batch = batch;

        MeanWarmUp = Weather.OfOneYear(cells);
        Central = new(cells);
        Low = new(cells);
        High = new(cells);
    }

    public ProtocolRun Central { get; }
    public ProtocolRun Low { get; }
    public ProtocolRun High { get; }
    public Weather MeanWarmUp { get; }

    protected ProtocolBatch Batch { get; }

    /// <param name="batch">Where each batch is found.</param>
    /// <param name="asScripts">Whether to compute as FAO's scripts do, where they depart from RothC.</param>
    /// <param name="years">The length of the projection.</param>
    public static Protocol For(ProtocolBatch batch, bool asScripts, int years) =>
        System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated
            ? new Protocol<Simd512>(batch, asScripts, years)
            : new Protocol<Simd>(batch, asScripts, years);

    /// <summary>
    /// The count is a multiple of the widest vector. A cell that lacks an input gets results that mean nothing.
    /// </summary>
    public abstract void Evaluate(int cells);

    /// <summary>
    /// For the first cell of an evaluated batch of one vector: the months of the projection's last year. Moisture is NaN
    /// where nothing decays.
    /// </summary>
    public abstract RateFactors[] LastYear();
}

/// <summary>
/// The protocol for one vector of cells at a time. docs/rothc.md lists where the scripts depart from the model.
/// </summary>
internal sealed class Protocol<T>(ProtocolBatch batch, bool asScripts, int years) : Protocol(batch)
    where T : struct, ILanes<T>, IReal<T>
{
    private const double PaddyFactor = 0.4,
        BareAbove = 0.8;

    private readonly T[] cover = new T[Months],
        isBare = new T[Months],
        water = new T[Months],
        rates = new T[Months];
    private readonly Pools<T>[] losses = new Pools<T>[Months],
        inputs = new Pools<T>[Months];

    /// <summary>By year of the warm-up: the mean temperature, and the mean month's rain.</summary>
    private readonly T[] yearCelsius = new T[batch.WarmUp.Years],
        yearRain = new T[batch.WarmUp.Years];

    /// <summary>The rates of the warm-up's months, which the scripts' replay can use again.</summary>
    private readonly T[] warmUpRates = new T[Months * batch.WarmUp.Years];

    private T greatestDeficit,
        shareKept,
        deficit,
        highestRate;

    /// <summary>Where a month's share of a yearly tonne of input goes.</summary>
    private Pools<T> monthlyInput;

    /// <summary>The vector's first cell.</summary>
    private int at;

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
            T usualNpp = MeanNpp(Push.None);
            Run(Push.None, usualNpp, Central);
            // The scripts leave the spin-up's weather as it is in the low and high runs.
            Run(Push.Low, asScripts ? usualNpp : MeanNpp(Push.Low), Low);
            Run(Push.High, asScripts ? usualNpp : MeanNpp(Push.High), High);
        }
    }

    public override RateFactors[] LastYear()
    {
        at = 0;
        // The high run has left its own soil and moisture behind.
        Run(Push.None, MeanNpp(Push.None), Central);
        SetYear(MeanWarmUp, 0, Push.None);
        double[] lanes = new double[T.Count];
        double First(T vector)
        {
            vector.Store(lanes, 0);
            return lanes[0];
        }
        RateFactors FactorsOf(int month)
        {
            T celsius = T.Load(MeanWarmUp.TemperatureC[month], at);
            T warmth = asScripts ? ScriptsTemperatureFactor(celsius) : TemperatureFactor(celsius);
            return new(First(warmth), First(rates[month] / (warmth * cover[month])), First(cover[month]));
        }
        return [.. Enumerable.Range(0, Months).Select(FactorsOf)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Push push, T spinUpNpp, ProtocolRun results)
    {
        T given = T.Load(Batch.SocTHa, at),
            soc = push.Soc * given,
            clay = push.Clay * T.Load(Batch.Clay, at);
        T inert = InertCarbon(asScripts ? given : soc);
        greatestDeficit = GreatestDeficit(clay, DepthCm);
        shareKept = ShareKept(clay);

        Pools<T> pools = asScripts ? SpinUpAtMeanRate() : SpinUp(push);
        T steadyInput = (soc - inert) / pools.Total;
        pools = steadyInput * pools;

        highestRate = 0;
        T meanInput = 0;
        for (int year = 0; year < Batch.WarmUp.Years; year++)
        {
            T input = steadyInput * Npp(yearCelsius[year], yearRain[year], push) / spinUpNpp;
            meanInput += input * (1.0 / Batch.WarmUp.Years);
            SetYear(Batch.WarmUp, year, push);
            if (asScripts && results == Central)
                rates.CopyTo(warmUpRates, Months * year);
            Advance(ref pools, input, isShort: asScripts);
        }
        steadyInput.Store(results.SteadyInput, at);
        meanInput.Store(results.MeanInput, at);
        (pools.Total + inert).Store(results.Start, at);
        if (results == Central)
            (Replay(pools, meanInput) + inert).Store(results.Replayed, at);

        Pools<T> fromInput = Project(ref pools, meanInput, push);
        fromInput.Total.Store(results.FromInput, at);
        (pools.Total + fromInput.Total + inert).Store(results.Usual, at);
        highestRate.Store(results.HighestRate, at);
    }

    /// <summary>The steady pools for an input of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Pools<T> SpinUp(Push push)
    {
        SetWater(Batch.SpinUp, 0, push);
        deficit = SteadyDeficit(water, greatestDeficit, isBare);
        SetYear(Batch.SpinUp, 0, push);
        Array.Fill(inputs, monthlyInput);
        return SteadyState(losses, shareKept, inputs);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Pools<T> SpinUpAtMeanRate()
    {
        SetYear(Batch.SpinUp, 0, Push.None);
        T rateSum = 0;
        foreach (T rate in rates)
            rateSum += rate;
        T recycled = shareKept / (1 - shareKept);
        Pools<T> atUnitRate = new(
            Months * monthlyInput.Dpm / DpmRate,
            Months * monthlyInput.Rpm / RpmRate,
            ToBio / BioRate * recycled,
            (1 - ToBio) / HumRate * recycled
        );
        return Months / rateSum * atUnitRate;
    }

    /// <summary>
    /// Lets the pools decay under the mean weather, and returns apart what the input builds up meanwhile.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Pools<T> Project(ref Pools<T> pools, T input, Push push)
    {
        Pools<T> fromInput = default;
        int left = years;
        // Once a year ends as moist as it began, all later ones repeat it.
        for (bool repeats = false; left > 0 && !repeats; left--)
        {
            T startDeficit = deficit;
            SetYear(MeanWarmUp, 0, push);
            Advance(ref pools, 0, isShort: asScripts && left == 1);
            Advance(ref fromInput, input, isShort: asScripts && left == 1);
            repeats = !T.AnyLess(0, Abs(deficit - startDeficit));
        }
        if (left == 0)
            return fromInput;
        Repeat(ref pools, ref fromInput, input, left - 1);
        Advance(ref pools, 0, isShort: asScripts);
        Advance(ref fromInput, input, isShort: asScripts);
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
            int real = year % Batch.WarmUp.Years;
            if (!asScripts)
                SetYear(Batch.WarmUp, real, Push.None);
            for (int month = 0; asScripts && month < Months; month++)
                losses[month] = EulerLosses(warmUpRates[Months * real + month]);
            Advance(ref pools, input, isShort: asScripts && year == years - 1);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetWater(Weather weather, int year, Push push)
    {
        for (int month = 0; month < Months; month++)
            water[month] =
                push.Rain * T.Load(weather.RainMm[Months * year + month], at)
                - T.Load(weather.PetMm[Months * year + month], at);
    }

    /// <summary>Works out a year's rates and losses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SetYear(Weather weather, int year, Push push)
    {
        SetWater(weather, year, push);
        if (asScripts)
        {
            SetYearAsScripts(weather, year, push);
            return;
        }
        for (int month = 0; month < Months; month++)
        {
            T celsius = push.Temperature * T.Load(weather.TemperatureC[Months * year + month], at);
            deficit = NextDeficit(deficit, water[month], greatestDeficit, isBare[month]);
            rates[month] = TemperatureFactor(celsius) * MoistureFactor(deficit, greatestDeficit) * cover[month];
            losses[month] = Losses(rates[month]);
        }
    }

    /// <summary>
    /// Each year stands alone, December's limit scales the moisture of every month, and the step is Euler's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SetYearAsScripts(Weather weather, int year, Push push)
    {
        T bareLimit = greatestDeficit / 1.8,
            decemberLimit = If(isBare[Months - 1], bareLimit, greatestDeficit);
        T own = 0;

        T perDeficit = 0.8 / (BareShare * decemberLimit);
        for (int month = 0; month < Months; month++)
        {
            own = Max(own - water[month], 0);
            if (month > 0)
                own = Min(own, If(isBare[month], bareLimit, greatestDeficit));
            T warmth = ScriptsTemperatureFactor(
                push.Temperature * T.Load(weather.TemperatureC[Months * year + month], at)
            );
            T rate = warmth * Min(Max(0.2 + perDeficit * (decemberLimit - own), 0.2), 1) * cover[month];
            rates[month] = rate;
            highestRate = Max(highestRate, rate);
            losses[month] = EulerLosses(rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T ScriptsTemperatureFactor(T celsius)
    {
        const double Coldest = -18.3;
        T aboveColdest = celsius - Coldest;
        // Half a degree above the coldest, the factor is under 1e-90.
        return T.IfLess(0.5, aboveColdest, 47.9 / (1 + Exponential.Rough(106 / Max(aboveColdest, 0.5))), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pools<T> EulerLosses(T rate) =>
        new(DpmRate / Months * rate, RpmRate / Months * rate, BioRate / Months * rate, HumRate / Months * rate);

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T MeanNpp(Push push)
    {
        T sum = 0;
        double[][] celsius = Batch.SpinUp.TemperatureC,
            rain = Batch.SpinUp.RainMm;
        for (int step = Months; step < celsius.Length; step++)
            sum += Npp(T.Load(celsius[step], at), T.Load(rain[step], at), push);
        return sum / (celsius.Length - Months);
    }

    /// <summary>
    /// The Miami model (Lieth 1975), as a share of its ceiling. Only its ratios between years are used.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Npp(T celsius, T monthlyRainMm, Push push) =>
        Min(
            1 / (1 + Exponential.Rough(1.315 - 0.119 * push.Temperature * celsius)),
            1 - T.Exp(-0.000664 * Months * push.Rain * monthlyRainMm)
        );
}
