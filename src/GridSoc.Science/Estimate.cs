namespace GridSoc.Science;

/// <summary>A figure with its uncertainty.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Sd">Its standard deviation, in the same unit.</param>
public readonly record struct Estimate(double Value, double Sd);
