using System.Collections.Concurrent;

namespace GridSoc.Geo.Rasters;

/// <summary>
/// How a layer's stored numbers become its values, in whichever way each of its files packs them. Thread-safe.
/// </summary>
internal sealed class Decoding
{
    /// <summary>With each file's own nodata, scale and offset.</summary>
    public static readonly Decoding AsLabelled = new();

    private readonly ConcurrentDictionary<Packing, Decoder> decoders = new();

    /// <summary>These add to a file's own.</summary>
    public double[] Nodata { get; init; } = [];

    /// <summary>These replace a file's own.</summary>
    public double? Scale { get; init; }

    public double? Offset { get; init; }

    /// <summary>These apply after the scale and offset.</summary>
    public double UnitScale { get; init; } = 1;

    public double UnitOffset { get; init; }

    /// <summary>For a map of codes: the value of each stored number, in place of any scale.</summary>
    public Func<double, double>? Recode { get; init; }

    public Decoder For(Packing packing) =>
        decoders.GetOrAdd(packing, static (stored, self) => self.Create(stored), this);

    private Decoder Create(Packing packing) =>
        new(
            packing with
            {
                Nodata = [.. packing.Nodata, .. Nodata],
                Scale = (Scale ?? packing.Scale) * UnitScale,
                Offset = (Offset ?? packing.Offset) * UnitScale + UnitOffset,
            },
            Recode
        );
}
