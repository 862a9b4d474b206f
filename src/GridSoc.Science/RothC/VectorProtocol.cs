using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;
using static GridSoc.Science.RothC.RothCEquations;

namespace GridSoc.Science.RothC;

/// <summary>The steps that both variants of the protocol take, for one vector of cells at a time.</summary>
/// <param name="batch">Where each batch is found.</param>
/// <param name="years">The length of the projection.</param>
/// <param name="asScripts">
/// Whether each year of the warm-up, and a projection's last, lacks its December, and the spin-up has the latest land use.
/// </param>
internal abstract class VectorProtocol<T>(ProtocolBatch batch, int years, bool asScripts) : Protocol(batch, years)
    where T : struct, ILanes<T>, IReal<T>
{
    /// <summary>The half-width of a 95 % interval, in standard deviations.</summary>
    private const double Interval95 = 1.96;

    private readonly int years = years;

    private static readonly Pools<T> ManureShares = (T)(1.0 / Months) * ManureInput<T>();

    /// <summary>By year of the warm-up: the mean temperature, the mean month's rain, and the latest run's production.</summary>
    private readonly T[] yearCelsius = new T[batch.WarmUp.Years],
        yearRain = new T[batch.WarmUp.Years],
        yearNpp = new T[batch.WarmUp.Years];

    private readonly Weather scenarioYear = Weather.OfOneYear(batch.SocTHa.Length);

    private protected readonly VectorLand<T> land = new(batch);
    private protected readonly T[] rates = new T[Months];
    private protected T greatestDeficit,
        shareKept,
        deficit,
        highestRate;

    /// <summary>The vector's first cell.</summary>
    private protected int at;

    private T manure,
        inert,
        monthlyIrrigation;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(int cells)
    {
        for (int first = 0; first < cells; first += T.Count)
        {
            MoveTo(first);
            T usualNpp = MeanNpp(InputFactors.None);
            RunCentral(usualNpp, replays: true);
            Run(InputFactors.Low, SpinUpNpp(InputFactors.Low, usualNpp), Low);
            Run(InputFactors.High, SpinUpNpp(InputFactors.High, usualNpp), High);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void EvaluateCentral(int first, int end)
    {
        for (; first < end; first += T.Count)
        {
            MoveTo(first);
            RunCentral(MeanNpp(InputFactors.None), replays: false);
        }
    }

    public override void Summarise(int cells)
    {
        for (int first = 0; first < cells; first += T.Count)
            MoveTo(first);
    }

    public override RateFactors[] LastYear()
    {
        MoveTo(0);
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
            T warmth = Warmth(T.Load(MeanWarmUp.TemperatureC[month], at));
            return new(First(warmth), First(rates[month] / (warmth * land.Cover[month])), First(land.Cover[month]));
        }
        return [.. Enumerable.Range(0, Months).Select(FactorsOf)];
    }

    /// <summary>The inert carbon, from the stock as it was given or as this run has scaled it.</summary>
    protected abstract T Inert(T givenSoc, T scaledSoc);

    /// <summary>The production that a low or high run measures its warm-up's years against.</summary>
    protected abstract T SpinUpNpp(InputFactors factors, T usualNpp);

    /// <summary>Sets the year that the stock is in equilibrium with.</summary>
    protected abstract void SetSpinUp(InputFactors factors);

    /// <summary>The pools that this input, in each month of that year, holds.</summary>
    protected abstract Pools<T> SteadyPools(in Pools<T> monthlyInput);

    /// <summary>The factor of the rate for a month's temperature.</summary>
    protected abstract T Warmth(T celsius);

    /// <summary>Works out a year's rates.</summary>
    protected abstract void SetYear(Weather weather, int year, InputFactors factors);

    /// <summary>The first months of the year that is set, with the same input in each.</summary>
    protected abstract Pools<T> Advance(in Pools<T> start, in Pools<T> monthlyInput, int months);

    protected virtual void SetWarmUpYear(int year, InputFactors factors) => SetYear(Batch.WarmUp, year, factors);

    /// <summary>Sets the rates of a year of the central run's warm-up again.</summary>
    protected virtual void SetReplayedYear(int year) => SetYear(Batch.WarmUp, year, InputFactors.None);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T Water(T rainMm, T irrigationMm, T petMm, InputFactors factors) =>
        factors.Rain * rainMm + irrigationMm - petMm;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void MoveTo(int first)
    {
        at = first;
        land.MoveTo(at);
        manure = Batch.Management.Manure is { } given ? OrZero(T.Load(given, at)) : 0;
        T irrigation = 0;
        foreach (T depth in land.IrrigationMm)
            irrigation += depth;
        irrigation.Store(YearlyIrrigationMm, at);
        monthlyIrrigation = irrigation * (1.0 / Months);

        Summarise(Batch.WarmUp.TemperatureC, Batch.SpinUp.TemperatureC, MeanWarmUp.TemperatureC, yearCelsius);
        Summarise(Batch.WarmUp.RainMm, Batch.SpinUp.RainMm, MeanWarmUp.RainMm, yearRain);
        Summarise(Batch.WarmUp.PetMm, Batch.SpinUp.PetMm, MeanWarmUp.PetMm, null);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void RunCentral(T spinUpNpp, bool replays)
    {
        (Pools<T> start, T startDeficit) = Run(InputFactors.None, spinUpNpp, Central);
        T meanInput = T.Load(Central.MeanInput, at);
        deficit = startDeficit;
        if (replays)
            (Batch.WarmUp.Years > 0 ? Replay(start, meanInput) + inert : T.Load(Central.Usual, at)).Store(
                Central.Replayed,
                at
            );
        for (int scenario = 0; scenario < Batch.Scenarios.Length; scenario++)
        {
            deficit = startDeficit;
            RunScenario(Batch.Scenarios[scenario], start, meanInput, Central.Scenarios[scenario]);
            land.MoveTo(at);
        }
        if (Batch.Scenarios.Length > 0)
            highestRate.Store(Central.HighestRate, at);
    }

    /// <summary>Returns the pools and the deficit at T0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (Pools<T> Pools, T Deficit) Run(InputFactors factors, T spinUpNpp, ProtocolRun results)
    {
        T given = T.Load(Batch.SocTHa, at);
        T soc = Batch.SocSd is { } sd
            ? Max(given + Math.Sign(factors.Soc - 1) * Interval95 * T.Load(sd, at), 0)
            : factors.Soc * given;
        T clay = factors.Clay * T.Load(Batch.Clay, at);
        inert = Inert(given, soc);
        greatestDeficit = GreatestDeficit(clay, DepthCm);
        shareKept = ShareKept(clay);

        Pools<T> pools = SpinUp(soc - inert, factors, results);
        highestRate = 0;
        T meanInput = WarmUp(ref pools, T.Load(results.SteadyInput, at), spinUpNpp, factors);
        meanInput.Store(results.MeanInput, at);
        (pools.Total + inert).Store(results.Start, at);

        T startDeficit = deficit;
        Project(
            MeanWarmUp,
            factors,
            pools,
            manure * ManureShares,
            results.RestByYear,
            meanInput * land.PlantShares,
            results.FromInputByYear
        );
        (T.Load(results.RestByYear[^1], at) + T.Load(results.FromInput, at)).Store(results.Usual, at);
        highestRate.Store(results.HighestRate, at);
        return (pools, startDeficit);
    }

    /// <summary>The pools that make up the active stock. Where manure alone would hold more, its pools are scaled down to that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Pools<T> SpinUp(T active, InputFactors factors, ProtocolRun results)
    {
        if (land.HasHistory && !asScripts)
            land.SetUse(0);
        SetSpinUp(factors);
        Pools<T> ofPlants = SteadyPools(land.PlantShares);
        T input = active / ofPlants.Total;
        input.Store(results.InputWithoutManure, at);
        Pools<T> ofManure = default;
        if (Batch.Management.Manure is not null)
        {
            ofManure = SteadyPools(manure * ManureShares);
            T held = ofManure.Total;
            input = If(held, Max(active - held, 0) / ofPlants.Total, input);
            ofManure = If(held, Min(active / held, 1), 1) * ofManure;
        }
        input.Store(results.SteadyInput, at);
        return input * ofPlants + ofManure;
    }

    /// <summary>Returns the projection's plant input, and leaves the latest land use set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T WarmUp(ref Pools<T> pools, T steadyInput, T spinUpNpp, InputFactors factors)
    {
        int count = Batch.WarmUp.Years;
        T returnedInSpinUp = land.Returned;
        Pools<T> monthlyManure = manure * ManureShares;
        T meanInput = count == 0 ? steadyInput : 0;
        SetYearlyNpp(factors);
        T inputPerNpp = steadyInput / spinUpNpp;
        for (int year = 0; year < count; year++)
        {
            T underOldUse = inputPerNpp * yearNpp[year];
            T input = underOldUse;
            if (land.HasHistory)
            {
                land.SetUse(year + 1);
                input *= land.Returned / returnedInSpinUp;
            }
            meanInput += (asScripts ? input : underOldUse) * (1.0 / count);
            SetWarmUpYear(year, factors);
            pools = Advance(pools, input * land.PlantShares + monthlyManure, isShort: asScripts);
        }
        if (!land.HasHistory)
            return meanInput;
        land.SetUse(VectorLand<T>.Latest);
        return meanInput * land.Returned / returnedInSpinUp;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void RunScenario(ScenarioChanges changes, in Pools<T> start, T usualInput, double[][] stocks)
    {
        T Given(double[][]? values, int month, T otherwise) => VectorLand<T>.Given(values, month, at, otherwise);
        for (int month = 0; month < Months; month++)
        {
            (T.Load(MeanWarmUp.TemperatureC[month], at) + Given(changes.AddedCelsius, month, 0)).Store(
                scenarioYear.TemperatureC[month],
                at
            );
            (T.Load(MeanWarmUp.RainMm[month], at) * Given(changes.RainFactor, month, 1)).Store(
                scenarioYear.RainMm[month],
                at
            );
            (T.Load(MeanWarmUp.PetMm[month], at) * Given(changes.PetFactor, month, 1)).Store(
                scenarioYear.PetMm[month],
                at
            );
        }
        land.Change(changes);
        T plants = usualInput * (1 + Given(changes.Gain, 0, 0)) + Given(changes.AddedInput, 0, 0);
        Pools<T> input = plants * land.PlantShares + Given(changes.Manure, 0, manure) * ManureShares;
        Project(scenarioYear, InputFactors.None, start, input, stocks, default, null);
    }

    /// <summary>Repeats one year's weather. A second monthly input builds pools of its own, so that they can be told apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Project(
        Weather weather,
        InputFactors factors,
        Pools<T> pools,
        in Pools<T> input,
        double[][] stocks,
        in Pools<T> secondInput,
        double[][]? secondStocks
    )
    {
        Pools<T> second = default;
        (pools.Total + inert).Store(stocks[0], at);
        bool repeats = false;
        for (int year = 1; year <= years; year++)
        {
            if (repeats && year < years)
                year = Repeat(year, ref pools, input, stocks, ref second, secondInput, secondStocks);
            // Once a year ends as moist as it began, all later ones repeat it.
            if (!repeats)
            {
                T startDeficit = deficit;
                SetYear(weather, 0, factors);
                repeats = !T.AnyLess(0, Abs(deficit - startDeficit));
            }
            pools = Advance(pools, input, isShort: asScripts && year == years);
            (pools.Total + inert).Store(stocks[year], at);
            if (secondStocks is null)
                continue;
            second = Advance(second, secondInput, isShort: asScripts && year == years);
            second.Total.Store(secondStocks[year], at);
        }
    }

    /// <summary>Takes all the years but the last, whose number it returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Repeat(
        int year,
        ref Pools<T> pools,
        in Pools<T> input,
        double[][] stocks,
        ref Pools<T> second,
        in Pools<T> secondInput,
        double[][]? secondStocks
    )
    {
        var map = new YearMap<T>(
            Advance(new(1, 0, 0, 0), default, Months),
            Advance(new(0, 1, 0, 0), default, Months),
            Advance(new(0, 0, 1, 0), default, Months),
            Advance(new(0, 0, 0, 1), default, Months)
        );
        pools = Repeat(map, year, pools, Advance(default, input, isShort: false), stocks, inert);
        if (secondStocks is not null)
            second = Repeat(map, year, second, Advance(default, secondInput, isShort: false), secondStocks, 0);
        return years;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private Pools<T> Repeat(
        in YearMap<T> map,
        int year,
        Pools<T> pools,
        in Pools<T> built,
        double[][] stocks,
        T unchanging
    )
    {
        for (; year < years; year++)
        {
            pools = map.LeftOf(pools) + built;
            (pools.Total + unchanging).Store(stocks[year], at);
        }
        return pools;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T Replay(Pools<T> pools, T plantInput)
    {
        Pools<T> input = plantInput * land.PlantShares + manure * ManureShares;
        T highestBefore = highestRate;
        for (int year = 0; year < years; year++)
        {
            SetReplayedYear(year % Batch.WarmUp.Years);
            pools = Advance(pools, input, isShort: asScripts && year == years - 1);
        }
        highestRate = highestBefore;
        return pools.Total;
    }

    /// <summary>The year that is set. A short one ends in November.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Pools<T> Advance(in Pools<T> pools, in Pools<T> monthlyInput, bool isShort) =>
        Advance(pools, monthlyInput, isShort ? Months - 1 : Months);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Summarise(double[][] series, double[][] spinUpMonths, double[][] meanMonths, T[]? meanOfYears)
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
            (count > 0 ? sum * (1.0 / count) : T.Load(spinUpMonths[month], at)).Store(meanMonths[month], at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SetYearlyNpp(InputFactors factors)
    {
        for (int year = 0; year < yearNpp.Length; year++)
            yearNpp[year] = Npp(yearCelsius[year], yearRain[year], factors);
    }

    /// <summary>The Miami model (Lieth 1975), as a share of its ceiling. Only its ratios between years are used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Npp(T celsius, T monthlyRainMm, InputFactors factors) =>
        Min(
            1 / (1 + Exponential.Rough(1.315 - 0.119 * factors.Temperature * celsius)),
            1 - Exponential.Exact(-0.000664 * Months * (factors.Rain * monthlyRainMm + monthlyIrrigation))
        );
}
