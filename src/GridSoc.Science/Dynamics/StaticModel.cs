using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// The static model of Kätterer and Andrén 1999, Table 3. In t C/ha, a year's loss is −0.033 + 0.010·C − α.
/// </summary>
internal sealed class StaticModel : DynamicsModel
{
    private const double GainTHa = 0.033,
        LossShare = 0.010;

    /// <summary>α, the treatment's effect in t C/ha/yr.</summary>
    public static readonly ParameterSpec Alpha = new("alpha", Parameter.Alpha, Dimension.CarbonFlow, new(0, 20));

    public override string Name => "static";
    public override Citation Citation => Citation.KattererAndren1999;
    public override ParameterSpec[] Parameters => [Alpha];

    public override CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule) => new Path<T>(schedule);

    private sealed class Path<T>(ScenarioSchedule schedule) : ExponentialPath<T>(schedule)
        where T : struct, IReal<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInput(T input) =>
            Approach((GainTHa + Parameters[Parameter.Alpha]) / LossShare, -Math.Log(1 - LossShare));
    }
}
