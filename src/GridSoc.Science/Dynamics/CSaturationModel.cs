using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// dC/dt = A·(1 − C/Cm) − k₂·C, as Nicoloso, Rice and Amado 2016 give it: a fuller soil keeps less of its input.
/// </summary>
internal sealed class CSaturationModel : DynamicsModel
{
    public override string Name => "c-saturation";
    public override Citation Citation => Citation.Nicoloso2016;
    public override CapacityUse Capacity => CapacityUse.Divisor;

    // The model has no k1, but one set of keys is often tried under all three of the paper's models.
    public override ParameterSpec[] Parameters =>
        [
            FirstOrderModel.Input,
            FirstOrderModel.Humification with
            {
                IsRequired = false,
                IsIgnored = true,
            },
            FirstOrderModel.Decay,
        ];

    public override CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule) => new Path<T>(schedule);

    private sealed class Path<T>(ScenarioSchedule schedule) : ExponentialPath<T>(schedule)
        where T : struct, IReal<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInput(T input)
        {
            T decay = Parameters[Parameter.K2] + input / Parameters[Parameter.Capacity];
            Approach(input / decay, decay);
        }
    }
}
