using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>A constant yearly gain until saturation: Qin and Huang 2010, Table 3.</summary>
internal sealed class RateModel : DynamicsModel
{
    /// <summary>The yearly gain in t C/ha, which takes the place of an input.</summary>
    public static readonly ParameterSpec Rate = new("rate", Parameter.Input, Dimension.CarbonFlow, new(0, 20))
    {
        IsRequired = true,
    };

    public override string Name => "rate";
    public override string Title => "a constant gain until saturation";
    public override Citation Citation => Citation.QinHuang2010;
    public override ParameterSpec[] Parameters => [Rate];
    public override CapacityUse Capacity => CapacityUse.Ceiling;
    public override bool ReachesSteadyState => true;

    public override CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule) => new Path<T>(schedule);

    private sealed class Path<T>(ScenarioSchedule schedule) : CarbonPath<T>(schedule)
        where T : struct, IReal<T>
    {
        private T gainPerYear;

        protected override bool HasClosedForm => true;

        protected override void SetInput(T input)
        {
            gainPerYear = input;
            SteadyState = If(input, FinalStock(), Stock);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override T NextStock() => Min(Stock + gainPerYear, SteadyState);

        // A soil above saturation keeps what it has.
        protected override T FinalStock() => Max(Stock, Parameters[Parameter.Capacity]);

        protected override T PartOfYear(T before, T after, T allowed) => (before - allowed) / gainPerYear;

        protected override T RemainingYears(T gap, T allowed) =>
            If(gainPerYear, (gap - allowed) / gainPerYear, double.NaN);
    }
}
