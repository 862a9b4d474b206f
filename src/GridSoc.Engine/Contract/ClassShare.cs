namespace GridSoc.Engine.Contract;

/// <summary>One sequence of classes, by time step, and its share of a cell. A step without a class is NaN.</summary>
internal readonly record struct ClassShare(float[] Codes, double Share);
