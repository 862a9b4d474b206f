using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Tiles;

/// <summary>Every layer's values on one tile, with rows one side apart. One for each thread.</summary>
internal sealed class TileInputs : IDisposable
{
    private readonly Plan plan;
    private readonly TileCoverage coverage;
    private readonly LayerReader?[] sources;
    private readonly AlignedReader?[] readers;
    private readonly bool uplandIncludesPaddy;

    public TileInputs(Plan plan, TileCoverage coverage, AlignmentScratch scratch)
    {
        (this.plan, this.coverage) = (plan, coverage);
        int cells = plan.Side * plan.Side;
        (Upland, Paddy, Cropland) = (new float[cells], new float[cells], new(plan.Side));
        AreaHa = plan.Areas.ConstantHa is null ? new double[cells] : null;
        uplandIncludesPaddy = plan.Layers.Any(layer => layer.Spec.Name == "cropland");
        sources = [.. plan.Layers.Select(layer => layer.Grid is null ? null : new LayerReader(layer))];
        readers =
        [
            .. plan.Layers.Select(
                (layer, i) =>
                    sources[i] is not { } source
                        ? null
                        : new AlignedReader(
                            source,
                            layer.Placement!,
                            layer.Resampling,
                            new(
                                (float)layer.Spec.Kind.Possible.Min,
                                (float)layer.Spec.Kind.Possible.Max,
                                layer.Spec.Kind.IsShare
                            ),
                            scratch
                        )
            ),
        ];
        Values =
        [
            .. plan.Layers.Select(layer =>
                layer.Spec.Kind.IsShare
                    ? layer.Spec.Name.EndsWith("paddy", StringComparison.Ordinal)
                        ? Paddy
                        : Upland
                    : layer.Spec.Value is null
                        ? new float[cells]
                        : null
            ),
        ];
    }

    public float[] Upland { get; }
    public float[] Paddy { get; }

    /// <summary>The cells that hold cropland and touch a region. Other layers are valid only there.</summary>
    public CellMask Cropland { get; }

    /// <summary>Null if every cell has the same area.</summary>
    public double[]? AreaHa { get; }

    /// <summary>By layer; null for one that is a single value.</summary>
    public float[]?[] Values { get; }

    /// <summary>Reads the shares, and then, unless the tile has no cropland, the rest.</summary>
    public bool Read(Window tile, Summary summary)
    {
        Read(tile, coverage.Touched, shares: true, summary);
        CroplandShares.Settle(Upland, Paddy, uplandIncludesPaddy, plan.Settings.Threshold);
        FindCropland();
        if (!Cropland.Any)
            return false;
        Read(tile, Cropland, shares: false, summary);
        if (AreaHa is not null)
            plan.Areas.Fill(tile, AreaHa, plan.Side);
        return true;
    }

    public void Dispose()
    {
        foreach (AlignedReader? reader in readers)
            reader?.Dispose();
    }

    private void Read(Window tile, CellMask wanted, bool shares, Summary summary)
    {
        for (int i = 0; i < Values.Length; i++)
        {
            Layer layer = plan.Layers[i];
            if (layer.Spec.Kind.IsShare != shares || Values[i] is not { } values)
                continue;
            if (layer.ByRegion is not null)
                coverage.Spread(layer.ByRegion, values, shares ? 0 : float.NaN);
            if (layer.Spec.Value is { } value)
                Array.Fill(values, (float)layer.Spec.Convert(value));
            if (readers[i] is not { } reader || sources[i] is not { } source)
                continue;
            source.Positive = source.Rejected = default;
            reader.Read(tile, wanted, values);
            (summary.Values[i], summary.Rejected[i]) = (source.Positive, shares ? source.Rejected : reader.Rejected);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCropland()
    {
        for (int word = 0; word < Cropland.Words.Length; word++)
        {
            ulong bits = 0,
                touched = coverage.Touched.Words[word];
            for (int k = 0; touched != 0 && k < 64; k += Vector128<float>.Count)
            {
                Vector128<float> share =
                    Vector128.Create(Upland, word * 64 + k) + Vector128.Create(Paddy, word * 64 + k);
                bits |= (ulong)Vector128.GreaterThan(share, Vector128<float>.Zero).ExtractMostSignificantBits() << k;
            }
            Cropland.Words[word] = bits & touched;
        }
    }
}
