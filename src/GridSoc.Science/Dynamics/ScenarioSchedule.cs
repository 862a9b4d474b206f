namespace GridSoc.Science.Dynamics;

/// <summary>A scenario without its numbers.</summary>
/// <param name="Model">The name of its <see cref="DynamicsModel"/>.</param>
/// <param name="Years">How long it runs.</param>
/// <param name="ChangeYears">The input changes when each of these years has passed.</param>
/// <param name="GainShare">The share of the way to the steady state whose time is reported.</param>
internal sealed record ScenarioSchedule(string Model, int Years, int[] ChangeYears, double GainShare)
{
    internal DynamicsModel Dynamics => DynamicsModel.Named(Model);

    internal int ParameterCount => (int)Parameter.FirstChange + ChangeYears.Length;

    /// <summary>The parameter that holds the input of a period, counted from 0.</summary>
    public static Parameter InputOf(int period) => period == 0 ? Parameter.Input : Parameter.FirstChange + (period - 1);
}
