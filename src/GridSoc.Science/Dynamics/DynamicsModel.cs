using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>How a model uses a soil's carbon capacity.</summary>
internal enum CapacityUse
{
    None,

    /// <summary>The stock stops there.</summary>
    Ceiling,

    /// <summary>The model divides by it, so land without any is left out.</summary>
    Divisor,
}

/// <summary>
/// A model of soil carbon over time. To add one, derive from this in a file of its own, and list it in
/// <see cref="All"/>.
/// </summary>
internal abstract class DynamicsModel
{
    public static readonly DynamicsModel[] All =
    [
        new RateModel(),
        new FirstOrderModel(),
        new CSaturationModel(),
        new KineticModel(),
        new IcbmModel(),
        new StaticModel(),
    ];

    /// <summary>As a scenario's <c>model</c> key spells it.</summary>
    public abstract string Name { get; }

    /// <summary>As a sentence names it.</summary>
    public virtual string Title => $"the {Name} model";

    public abstract Citation Citation { get; }

    public abstract ParameterSpec[] Parameters { get; }

    public virtual CapacityUse Capacity => CapacityUse.None;

    /// <summary>Whether the stock arrives at its steady state, and does not only approach it.</summary>
    public virtual bool ReachesSteadyState => false;

    public static DynamicsModel Named(string name) => All.First(model => model.Name == name);

    public abstract CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule)
        where T : struct, IReal<T>;

    /// <summary>A model needs its own only if the general way is too slow.</summary>
    public virtual PathSlopes<T> CreateSlopes<T>(ScenarioSchedule schedule)
        where T : struct, IReal<T> => new DualSlopes<T>(CreatePath<Dual<T>>(schedule));
}
