using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.Rasters;

/// <summary>The centres of one tile's cells, in km from the Earth's centre. One for each thread.</summary>
internal sealed class CellPlaces
{
    /// <summary>Places are interpolated between nodes at most this far apart, which errs by some metres.</summary>
    private const double NodeSpacingKm = 32;

    private readonly Grid grid;
    private readonly int stepBits;
    private Vector256<double>[] nodes = [];
    private int across;

    public CellPlaces(Grid grid)
    {
        this.grid = grid;
        double unitKm = grid.Crs.IsGeographic ? grid.Crs.UnitSize * grid.Crs.SemiMajorM / 1000 : grid.Crs.UnitM / 1000;
        CellKm = Math.Max(grid.CellWidth, grid.CellHeight) * unitKm;
        stepBits = BitOperations.Log2((uint)Math.Clamp(NodeSpacingKm / CellKm, 1, 64));
    }

    /// <summary>A cell's longer side, roughly.</summary>
    public double CellKm { get; }

    /// <summary>For points in a CRS. One that is off the map is NaN.</summary>
    public static Vector256<double>[] Of(Crs crs, double[] x, double[] y)
    {
        Crs globe = crs.Geographic;
        crs.To(globe).Apply(x, y);
        Vector256<double> Place(double longitude, double latitude)
        {
            (double X, double Y, double Z) metres = CellAreas.Geocentric(
                globe,
                longitude * globe.UnitSize,
                latitude * globe.UnitSize
            );
            return Vector256.Create(metres.X, metres.Y, metres.Z, 0) / 1000;
        }
        return [.. x.Zip(y, Place)];
    }

    public void MoveTo(Window tile)
    {
        across = ((tile.Width - 1) >> stepBits) + 2;
        double[] x = new double[across * (((tile.Height - 1) >> stepBits) + 2)],
            y = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = grid.Point(tile.X + (i % across << stepBits) + 0.5, tile.Y + (i / across << stepBits) + 0.5);
        nodes = Of(grid.Crs, x, y);
        FillNodesOffTheMap();
    }

    /// <summary>The column and row are counted from the tile's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> At(int column, int row)
    {
        int node = (row >> stepBits) * across + (column >> stepBits),
            step = 1 << stepBits;
        double right = (double)(column & (step - 1)) / step,
            down = (double)(row & (step - 1)) / step;
        Vector256<double> upper = nodes[node] + right * (nodes[node + 1] - nodes[node]);
        Vector256<double> lower = nodes[node + across] + right * (nodes[node + across + 1] - nodes[node + across]);
        return upper + down * (lower - upper);
    }

    /// <summary>
    /// The shapes of cells of a grid. Each is measured at its own place and rounded to 1 in 10,000, so that it depends on no tile.
    /// </summary>
    public static CellSize[] SizesOf(Grid grid, IReadOnlyList<(int Column, int Row)> cells)
    {
        (double X, double Y)[] points =
        [
            .. from cell in cells
            from side in ((double X, double Y)[])[(0, 0.5), (1, 0.5), (0.5, 0), (0.5, 1)]
            select grid.Point(cell.Column + side.X, cell.Row + side.Y),
        ];
        static double Rounded(double km) =>
            km > 0 ? Math.Round(km, Math.Clamp(4 - (int)Math.Floor(Math.Log10(km)), 0, 15)) : double.MaxValue;
        static CellSize SizeOf(Vector256<double>[] sides)
        {
            Vector256<double> across = sides[1] - sides[0];
            Vector256<double> down = sides[3] - sides[2];
            double shear = Vector256.Dot(across, down) / Vector256.Dot(across, across);
            Vector256<double> upright = down - shear * across;
            return new(
                Rounded(Math.Sqrt(Vector256.Dot(across, across))),
                Rounded(Math.Sqrt(Vector256.Dot(upright, upright))),
                double.IsFinite(shear) ? Math.Round(shear, 3) : 0
            );
        }
        return
        [
            .. Of(grid.Crs, [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)])
                .Chunk(4)
                .Select(SizeOf),
        ];
    }

    /// <summary>A cell on the map's edge may have a node beyond it, which then takes a neighbour's place.</summary>
    private void FillNodesOffTheMap()
    {
        Vector256<double>[] measured = [.. nodes];
        bool IsOnMap(int node) => node >= 0 && node < measured.Length && double.IsFinite(measured[node][0]);
        for (int node = 0; node < nodes.Length; node++)
        {
            if (IsOnMap(node))
                continue;
            int[] around =
            [
                node - 1,
                node + 1,
                node - across,
                node + across,
                node - across - 1,
                node - across + 1,
                node + across - 1,
                node + across + 1,
            ];
            nodes[node] = around.Where(IsOnMap).Select(other => measured[other]).FirstOrDefault();
        }
    }
}
