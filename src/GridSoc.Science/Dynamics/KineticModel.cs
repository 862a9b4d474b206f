using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// The kinetic-to-saturation model of Nicoloso, Rice and Amado 2016: first-order, with a decay rate that rises with the
/// stock.
/// </summary>
internal sealed class KineticModel : DynamicsModel
{
    public override string Name => "kinetic-to-saturation";
    public override Citation Citation => Citation.Nicoloso2016;
    public override ParameterSpec[] Parameters =>
        [FirstOrderModel.Input, FirstOrderModel.Humification, FirstOrderModel.Decay];
    public override CapacityUse Capacity => CapacityUse.Divisor;

    public override CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule) => new Path<T>(schedule);

    public override PathSlopes<T> CreateSlopes<T>(ScenarioSchedule schedule) => new KineticSlopes<T>(schedule);

    private sealed class Path<T>(ScenarioSchedule schedule) : CarbonPath<T>(schedule)
        where T : struct, IReal<T>
    {
        private T twoYearsAgo,
            threeYearsAgo;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInput(T input)
        {
            SteadyState = KineticEquations<T>.Steady(Parameters, input);
            Unstable = Max(Unstable, Less(Parameters[Parameter.Capacity], SteadyState));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override T NextStock()
        {
            // A parabola through the last three stocks starts the implicit step close to its root.
            T lastYear = Stock;
            T guess = Year > 2 ? 3 * (lastYear - twoYearsAgo) + threeYearsAgo : lastYear;
            threeYearsAgo = twoYearsAgo;
            twoYearsAgo = lastYear;
            return KineticEquations<T>.Step(
                Parameters,
                Schedule.ChangeYears.AsSpan(0, ChangesMade),
                Year,
                lastYear,
                SteadyState,
                guess
            );
        }

        // The recursion knows only whole years.
        protected override T PartOfYear(T before, T after, T allowed) => 1;
    }
}
