using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Alignment;

/// <summary>From coordinates in a source's CRS to its columns and rows.</summary>
internal readonly record struct SourceCells(
    double West,
    double North,
    double ColumnByX,
    double ColumnByY,
    double RowByX,
    double RowByY
)
{
    public static SourceCells Of(Grid source)
    {
        Grid atOrigin = source with { West = 0, North = 0 };
        (double columnByX, double rowByX) = atOrigin.Cell(1, 0);
        (double columnByY, double rowByY) = atOrigin.Cell(0, 1);
        return new(source.West, source.North, columnByX, columnByY, rowByX, rowByY);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Column, double Row) At(double x, double y) =>
        ((x - West) * ColumnByX + (y - North) * ColumnByY, (x - West) * RowByX + (y - North) * RowByY);

    /// <summary>A vector of a lattice's corners, from the given one on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<double> Columns, Vector<double> Rows) At(CornerLattice lattice, int corner)
    {
        Vector<double> x = new Vector<double>(lattice.X, corner) - new Vector<double>(West),
            y = new Vector<double>(lattice.Y, corner) - new Vector<double>(North);
        return (x * ColumnByX + y * ColumnByY, x * RowByX + y * RowByY);
    }
}
