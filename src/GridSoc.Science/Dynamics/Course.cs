using System.Text.Json.Serialization;

namespace GridSoc.Science.Dynamics;

internal enum DynamicsModel
{
    [JsonStringEnumMemberName("rate")]
    Rate,

    [JsonStringEnumMemberName("first-order")]
    FirstOrder,

    [JsonStringEnumMemberName("c-saturation")]
    CSaturation,

    [JsonStringEnumMemberName("kinetic-to-saturation")]
    KineticToSaturation,

    [JsonStringEnumMemberName("icbm")]
    Icbm,

    [JsonStringEnumMemberName("static")]
    Static,
}

/// <summary>
/// Indexes of a model's numbers, in t C/ha and years. <c>Input</c> is the yearly carbon input, or for <c>rate</c> the
/// yearly gain. The input after the j-th change follows at <c>Changes + j</c>. <c>H</c>, <c>ReLey</c> and
/// <c>ReFallow</c> are derived where negative.
/// </summary>
internal static class Term
{
    public const int Initial = 0,
        Capacity = 1,
        Input = 2,
        K1 = 3,
        K2 = 4,
        Alpha = 5,
        H = 6,
        Re = 7,
        Young = 8,
        Ky = 9,
        Ko = 10,
        CropInput = 11,
        LeyInput = 12,
        ManureInput = 13,
        LeyShare = 14,
        FallowShare = 15,
        ReLey = 16,
        ReFallow = 17,
        Clay = 18,
        ClayCoefficient = 19,
        Changes = 20;

    /// <summary>The input of a period, counted from 0.</summary>
    public static int InputOf(int period) => period == 0 ? Input : Changes + period - 1;

    /// <summary>What a term is when it is not given.</summary>
    public static double Absent(int term) => term is H or ReLey or ReFallow ? -1 : 0;
}

/// <summary>
/// The shape of a scenario, without its numbers. The input changes when each of <c>ChangeYears</c> has passed.
/// </summary>
internal sealed record Course(DynamicsModel Model, int Years, int[] ChangeYears, double GainShare)
{
    internal int Terms => Term.Changes + ChangeYears.Length;

    internal bool UsesCapacity => Model is DynamicsModel.Rate || NeedsCapacity;

    /// <summary>Whether the model divides by the capacity, so that a cell without any is left out.</summary>
    internal bool NeedsCapacity => Model is DynamicsModel.CSaturation or DynamicsModel.KineticToSaturation;
}
