using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>The numbers that scenario models take. Scenarios that use the same parameter share its error.</summary>
internal enum Parameter
{
    /// <summary>The stock of year 0, in t C/ha.</summary>
    Initial,

    /// <summary>The stock at saturation, in t C/ha.</summary>
    Capacity,

    /// <summary>The yearly carbon input until the first change, in t C/ha/yr.</summary>
    Input,
    K1,
    K2,
    Alpha,
    H,
    Re,
    Young,
    Ky,
    Ko,
    CropInput,
    LeyInput,
    ManureInput,
    LeyShare,
    FallowShare,
    ReLey,
    ReFallow,
    Clay,
    ClayCoefficient,

    /// <summary>The input after the first change. Those after later changes follow it, so this stays last.</summary>
    FirstChange,
}

/// <summary>What a parameter measures, which decides the units that it may be given in.</summary>
internal enum Dimension
{
    CarbonFlow,
    CarbonStock,
    Ratio,
    PerYear,
}

/// <summary>A parameter as one model takes it, under its key in a scenario.</summary>
internal sealed record ParameterSpec(string Key, Parameter Parameter, Dimension Dimension, Interval Range)
{
    /// <summary>The limits turn away kilograms given as tonnes.</summary>
    public static readonly Interval FlowRange = new(0, 100),
        DecayRange = new(1e-6, 10);

    public bool IsRequired { get; init; }

    public double? Default { get; init; }

    /// <summary>The key is allowed, and has no effect.</summary>
    public bool IsIgnored { get; init; }

    /// <summary>False for a choice, such as a rotation's shares, which no default error applies to.</summary>
    public bool IsMeasured { get; init; } = true;
}

/// <summary>A value for every parameter of a scenario.</summary>
internal sealed class ParameterValues<T>
    where T : struct, IReal<T>
{
    private readonly T[] values;

    public ParameterValues(ScenarioSchedule schedule)
    {
        values = new T[schedule.ParameterCount];
        for (int i = 0; i < values.Length; i++)
            values[i] = WhenAbsent((Parameter)i);
    }

    public ref T this[Parameter parameter]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref values[(int)parameter];
    }

    /// <summary>Zero, or a negative number for those that a model derives when they are not given.</summary>
    private static double WhenAbsent(Parameter parameter) =>
        parameter is Parameter.H or Parameter.ReLey or Parameter.ReFallow ? -1 : 0;
}
