using System.Runtime.CompilerServices;
using GridSoc.Science.Numerics;
using static GridSoc.Science.Numerics.Real;

namespace GridSoc.Science.Dynamics;

/// <summary>
/// ICBM as in Kätterer and Andrén 1999. Its young and old pools follow dY/dt = i − k_Y·r·Y and dO/dt = h·k_Y·r·Y −
/// k_O·r·O, solved exactly over each year.
/// </summary>
internal sealed class IcbmModel : DynamicsModel
{
    public const double YoungDecay = 0.8,
        OldDecay = 0.006,
        YoungTHa = 3;
    public const double CropHumification = 0.125,
        ManureHumification = 0.31;
    public const double ClayCoefficient = 0.0112,
        ReferenceClayPct = 36.5;

    /// <summary>What the shares of ley and fallow may add up to, with room for rounding.</summary>
    public const double WholeRotation = 1.000001;

    private static readonly Interval Responses = new(0.001, 20);

    public override string Name => "icbm";
    public override string Title => "ICBM";
    public override Citation Citation => Citation.KattererAndren1999;

    public override ParameterSpec[] Parameters =>
        [
            new("input", Parameter.Input, Dimension.CarbonFlow, ParameterSpec.FlowRange),
            new("crop_input", Parameter.CropInput, Dimension.CarbonFlow, ParameterSpec.FlowRange),
            new("ley_input", Parameter.LeyInput, Dimension.CarbonFlow, ParameterSpec.FlowRange),
            new("manure_input", Parameter.ManureInput, Dimension.CarbonFlow, ParameterSpec.FlowRange),
            new("h", Parameter.H, Dimension.Ratio, Possible.Share),
            new("young", Parameter.Young, Dimension.CarbonStock, new(0, 100)) { Default = YoungTHa },
            new("ky", Parameter.Ky, Dimension.PerYear, ParameterSpec.DecayRange) { Default = YoungDecay },
            new("ko", Parameter.Ko, Dimension.PerYear, ParameterSpec.DecayRange) { Default = OldDecay },
            new("re", Parameter.Re, Dimension.Ratio, Responses) { Default = 1 },
            new("re_ley", Parameter.ReLey, Dimension.Ratio, Responses),
            new("re_fallow", Parameter.ReFallow, Dimension.Ratio, Responses),
            new("ley_share", Parameter.LeyShare, Dimension.Ratio, Possible.Share) { IsMeasured = false },
            new("fallow_share", Parameter.FallowShare, Dimension.Ratio, Possible.Share) { IsMeasured = false },
            new("clay_coefficient", Parameter.ClayCoefficient, Dimension.Ratio, new(-0.2, 0.2)),
        ];

    public override CarbonPath<T> CreatePath<T>(ScenarioSchedule schedule) => new Path<T>(schedule);

    private sealed class Path<T>(ScenarioSchedule schedule) : CarbonPath<T>(schedule)
        where T : struct, IReal<T>
    {
        private T humification,
            youngRate,
            oldRate,
            youngKept,
            oldKept,
            passedOn;
        private T young,
            old,
            youngSteady,
            oldSteady;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override T Prepare()
        {
            // A rotation weights the response r and the input by its years (Eq. 3 and 9).
            T ley = Parameters[Parameter.LeyShare];
            T fallow = Parameters[Parameter.FallowShare];
            T cereal = Max(1 - ley - fallow, 0);
            T re = Parameters[Parameter.Re];
            T response = re * cereal + GivenOr(Parameter.ReLey, re) * ley + GivenOr(Parameter.ReFallow, re) * fallow;
            T manure = Parameters[Parameter.ManureInput];
            T input =
                Parameters[Parameter.Input]
                + Parameters[Parameter.CropInput] * cereal
                + Parameters[Parameter.LeyInput] * ley
                + manure;

            humification = Humification(manure, input);
            SetRates(response);
            young = Min(Parameters[Parameter.Young], Stock);
            old = Stock - young;
            return input;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override void SetInput(T input)
        {
            youngSteady = input / youngRate;
            oldSteady = humification * input / oldRate;
            SteadyState = youngSteady + oldSteady;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override T NextStock()
        {
            old = oldSteady + (old - oldSteady) * oldKept + (young - youngSteady) * passedOn;
            young = youngSteady + (young - youngSteady) * youngKept;
            return Max(young + old, 0);
        }

        /// <summary>The mix of crop and manure (Eq. 4), times the clay effect (Eq. 8).</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private T Humification(T manure, T input)
        {
            T mixed = CropHumification + (ManureHumification - CropHumification) * manure / Max(input, 1e-12);
            T clayEffect = T.Exp(
                Parameters[Parameter.ClayCoefficient] * (Parameters[Parameter.Clay] - ReferenceClayPct)
            );
            return GivenOr(Parameter.H, mixed) * clayEffect;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void SetRates(T response)
        {
            youngRate = Parameters[Parameter.Ky] * response;
            oldRate = Parameters[Parameter.Ko] * response;
            youngKept = T.Exp(-youngRate);
            oldKept = T.Exp(-oldRate);
            passedOn = humification * youngRate * oldKept * MeanDecay(youngRate - oldRate, youngKept / oldKept);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T GivenOr(Parameter parameter, T derived) =>
            T.IfLess(Parameters[parameter], 0, derived, Parameters[parameter]);
    }
}
