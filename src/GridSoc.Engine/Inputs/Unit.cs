using GridSoc.Geo.Time;
using GridSoc.Geo.Units;

namespace GridSoc.Engine.Inputs;

/// <summary>A unit that a layer may be in, and how it converts to the layer's own.</summary>
internal sealed record Unit(string Name, double Scale = 1, double Offset = 0)
{
    /// <summary>The value is an amount in a whole source cell, and becomes a share of that cell's area.</summary>
    public bool IsPerCell { get; init; }

    /// <summary>The value is water in this time. <c>Scale</c> then gives a year's.</summary>
    public TimeBase Per { get; init; }

    /// <summary>The value is a region's water in km³, and becomes a depth once its cropland is known.</summary>
    public bool IsVolume { get; init; }

    /// <summary>A pattern for file names that state it, where its own letters would not do.</summary>
    public string? InNames { get; init; }

    public bool IsRate => Per != TimeBase.None;

    /// <summary>What a time step's value is multiplied by to give its total: for a rate, the step's length in years.</summary>
    public double ToTotal(double stepDays)
    {
        if (!IsRate)
            return 1;
        // A rate by the month or the year counts every month alike.
        double months = stepDays / Measure.DaysInAYear * Calendars.Months;
        bool countsMonths = Per >= TimeBase.Month && stepDays >= 28 && Math.Abs(months - Math.Round(months)) < 0.2;
        return countsMonths ? Math.Round(months) / Calendars.Months : stepDays / Measure.DaysInAYear;
    }

    /// <summary>Whether the two make the same of a time step's value.</summary>
    public bool ReadsAs(Unit other, double stepDays) =>
        Measure.AreClose(Scale * ToTotal(stepDays), other.Scale * other.ToTotal(stepDays))
        && Measure.AreClose(Offset, other.Offset)
        && (IsPerCell, IsVolume) == (other.IsPerCell, other.IsVolume);
}
