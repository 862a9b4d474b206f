namespace GridSoc.Engine.World;

/// <summary>
/// Over the cropland on which both a layer and the world map have a value: its hectares, and each of the others times
/// them. They are stored in shards in the order of <see cref="Names"/>.
/// </summary>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)]
internal readonly record struct WorldSums(double Hectares, double Layer, double Mean, double Low, double High)
{
    public static readonly string[] Names = ["ha", "layer", "mean", "low", "high"];

    public static WorldSums operator +(WorldSums a, WorldSums b) =>
        new(a.Hectares + b.Hectares, a.Layer + b.Layer, a.Mean + b.Mean, a.Low + b.Low, a.High + b.High);
}
