using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;

namespace GridSoc.Engine.Kernels;

/// <summary>Each cell's flags: the kernel's, and the pipeline's own for a filled input.</summary>
internal sealed class CellQuality(Settings settings, PackedCells cells, IKernel kernel, double[] counted)
{
    private readonly int filledBit = settings.Fills ? settings.QualityBits[^1].Value : 0;
    private readonly double[]? ofKernel = kernel.Flags;

    /// <summary>Every cell of a batch has flags, whether it has a result or not.</summary>
    public MapColumn Column { get; } = new(PackedCells.NewColumn(), [.. Enumerable.Repeat(1.0, PackedCells.Capacity)]);

    /// <summary>Call it after each evaluation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        for (int i = 0, end = cells.Padded; i < end; i += Vector<double>.Count)
        {
            Vector<double> hasResult = Vector.Ceiling(new Vector<double>(counted, i));
            Vector<double> own = ofKernel is null ? Vector<double>.One - hasResult : new(ofKernel, i);
            (own + filledBit * hasResult * new Vector<double>(cells.Filled, i)).CopyTo(Column.Values, i);
        }
    }
}
