namespace GridSoc.Geo.Alignment;

/// <summary>A target cell's corners, in source columns and rows.</summary>
internal struct Footprint
{
    public double X0,
        Y0,
        X1,
        Y1,
        X2,
        Y2,
        X3,
        Y3;

    /// <summary>For a cell at the edge of the map, a corner that is on it.</summary>
    public readonly (double X, double Y) AnyCorner
    {
        get
        {
            if (!double.IsNaN(X0))
                return (X0, Y0);
            if (!double.IsNaN(X1))
                return (X1, Y1);
            return double.IsNaN(X2) ? (X3, Y3) : (X2, Y2);
        }
    }

    public readonly double CentreX => (X0 + X1 + X2 + X3) / 4;
    public readonly double CentreY => (Y0 + Y1 + Y2 + Y3) / 4;
    public readonly double Left => double.MinNative(double.MinNative(X0, X1), double.MinNative(X2, X3));
    public readonly double Right => double.MaxNative(double.MaxNative(X0, X1), double.MaxNative(X2, X3));
    public readonly double Top => double.MinNative(double.MinNative(Y0, Y1), double.MinNative(Y2, Y3));
    public readonly double Bottom => double.MaxNative(double.MaxNative(Y0, Y1), double.MaxNative(Y2, Y3));
}
