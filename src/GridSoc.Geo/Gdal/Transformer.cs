using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>Moves points from one CRS to another. Thread-safe.</summary>
internal sealed class Transformer
{
    private readonly TransformHandle? handle;
    private readonly Lock gate = new();

    public Transformer(Crs source, Crs target)
    {
        using var errors = new GdalErrors();
        lock (Crs.Gate)
        {
            if (source == target || Native.OSRIsSame(source.Handle, target.Handle) != 0)
                return;
            handle = Native.OCTNewCoordinateTransformation(source.Handle, target.Handle);
        }
        if (handle.IsInvalid)
            throw new InputException(Messages.NoTransformation(source.Name, target.Name, GdalErrors.Cause));
    }

    public bool IsIdentity => handle is null;

    /// <summary>Transforms in place. A point that has no image becomes NaN.</summary>
    public unsafe void Apply(Span<double> x, Span<double> y)
    {
        if (handle is null || x.IsEmpty)
            return;
        int[] success = new int[x.Length];
        using var errors = new GdalErrors();
        fixed (
            double* px = x,
                py = y
        )
        fixed (int* ok = success)
        {
            lock (gate)
                _ = Native.OCTTransformEx(handle, x.Length, px, py, null, ok);
        }
        for (int i = 0; i < x.Length; i++)
            if (success[i] == 0 || !double.IsFinite(x[i] + y[i]))
                x[i] = y[i] = double.NaN;
    }
}
