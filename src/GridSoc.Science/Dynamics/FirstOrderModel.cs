using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>dC/dt = k₁·A − k₂·C, as Nicoloso, Rice and Amado 2016 give it.</summary>
internal sealed class FirstOrderModel : DynamicsModel
{
    /// <summary>A, the carbon input in t C/ha/yr.</summary>
    public static readonly ParameterSpec Input = new(
        "input",
        Parameter.Input,
        Dimension.CarbonFlow,
        ParameterSpec.FlowRange
    )
    {
        IsRequired = true,
    };

    /// <summary>k₁, the share of the input that becomes soil carbon.</summary>
    public static readonly ParameterSpec Humification = new("k1", Parameter.K1, Dimension.Ratio, Possible.Share)
    {
        IsRequired = true,
    };

    /// <summary>k₂, the soil carbon's decay rate.</summary>
    public static readonly ParameterSpec Decay = new("k2", Parameter.K2, Dimension.PerYear, ParameterSpec.DecayRange)
    {
        IsRequired = true,
    };

    public override string Name => "first-order";
    public override Citation Citation => Citation.Nicoloso2016;
    public override ParameterSpec[] Parameters => [Input, Humification, Decay];

    public override CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule) => new Path<T>(schedule);

    private sealed class Path<T>(ScenarioSchedule schedule) : ExponentialPath<T>(schedule)
        where T : struct, IReal<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInput(T input)
        {
            T humification = Parameters[Parameter.K1];
            T decay = Parameters[Parameter.K2];
            Approach(input * humification / decay, decay);
        }
    }
}
