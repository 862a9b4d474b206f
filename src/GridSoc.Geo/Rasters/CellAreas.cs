using GridSoc.Geo.Gdal;
using GridSoc.Geo.Regions;

namespace GridSoc.Geo.Rasters;

/// <summary>The true area of a grid's cells, on its CRS's ellipsoid. Thread-safe.</summary>
internal sealed class CellAreas
{
    private const double M2PerHa = 1e4;

    /// <summary>
    /// A projection's scale is measured this far apart at most; interpolating between errs by under 1e-5.
    /// </summary>
    private const double NodeSpacingM = 16_000;

    private readonly Grid grid;
    private readonly double eccentricity;
    private readonly MapEdge? edge;

    /// <summary>The area of every whole cell, if the projection is equal-area.</summary>
    private readonly double? equalHa;

    public CellAreas(Grid grid)
    {
        this.grid = grid;
        Crs crs = grid.Crs;
        eccentricity = Math.Sqrt(1 - Math.Pow(crs.SemiMinorM / crs.SemiMajorM, 2));
        if (crs.IsGeographic)
            return;
        double nominal =
            Math.Abs(grid.CellWidth * grid.CellHeight + grid.SkewX * grid.SkewY) * crs.UnitM * crs.UnitM / M2PerHa;
        double[] samples =
        [
            .. Measure(0.5, 0.5, (grid.Width - 1) / 6.0, (grid.Height - 1) / 6.0, 7, 7).Where(double.IsFinite),
        ];
        if (samples.Length > 8 && samples.All(area => Math.Abs(area / nominal - 1) < 1e-6))
            equalHa = nominal;
        edge = MapEdge.Of(grid);
    }

    /// <summary>The area of every cell, if the projection is equal-area and the grid is all on the map.</summary>
    public double? ConstantHa => edge is null ? equalHa : null;

    /// <summary>Hectares for each cell of a window. Only the part of a cell that is on the map counts.</summary>
    public void Fill(Window window, Span<double> hectares, int stride)
    {
        if (equalHa is not null || (grid.Crs.IsGeographic && !grid.IsSkewed))
        {
            for (int y = 0; y < window.Height; y++)
                hectares.Slice(y * stride, window.Width).Fill(equalHa ?? RowHa(window.Y + y));
        }
        else
        {
            int step = (int)
                Math.Clamp(NodeSpacingM / (Math.Max(grid.CellWidth, grid.CellHeight) * grid.Crs.UnitM), 1, 64);
            if (!Interpolate(window, step, hectares, stride))
                Interpolate(window, 1, hectares, stride);
        }
        if (edge is not null)
            CutAtEdge(edge, window, hectares, stride);
    }

    /// <summary>Earth-centred coordinates in metres, from a longitude and latitude in radians.</summary>
    public static (double X, double Y, double Z) Geocentric(Crs crs, double longitude, double latitude)
    {
        double flat = Math.Pow(crs.SemiMinorM / crs.SemiMajorM, 2);
        (double sin, double cos) = Math.SinCos(latitude);
        double radius = crs.SemiMajorM / Math.Sqrt(1 - (1 - flat) * sin * sin);
        return (radius * cos * Math.Cos(longitude), radius * cos * Math.Sin(longitude), radius * flat * sin);
    }

    /// <summary>
    /// A cell on the map's edge has only the area of its part on the map, so a region's coverage of the whole cell, in
    /// the runs from the first given, becomes its coverage of that part.
    /// </summary>
    public void FitToEdge(Window tile, List<Run> runs, int first)
    {
        if (edge is null || runs.Count == first)
            return;
        byte[] corners = edge.CornersOnMap(tile);
        Run[] whole = [.. runs[first..]];
        runs.RemoveRange(first, whole.Length);
        foreach (Run run in whole)
        {
            int start = run.Row * tile.Width + run.Column;
            if (run.Coverage == 1 || !corners.AsSpan(start, run.Length).ContainsAnyExcept((byte)4))
            {
                runs.Add(run);
                continue;
            }
            for (int column = run.Column; column < run.Column + run.Length; column++)
            {
                double share = edge.PartOnMap(tile.X + column, tile.Y + run.Row).Share;
                runs.Add(new(run.Row, column, 1, share > run.Coverage ? run.Coverage / share : 1));
            }
        }
    }

    private void CutAtEdge(MapEdge mapEdge, Window window, Span<double> hectares, int stride)
    {
        double PartHa(int column, int row)
        {
            (double share, double middleColumn, double middleRow) = mapEdge.PartOnMap(column, row);
            double wholeHa = share == 0 ? 0 : equalHa ?? Measure(middleColumn, middleRow, 0, 0, 1, 1)[0];
            return double.IsFinite(wholeHa) ? share * wholeHa : 0;
        }
        byte[] corners = mapEdge.CornersOnMap(window);
        for (int i = 0; i < corners.Length; i++)
        {
            (int y, int x) = Math.DivRem(i, window.Width);
            if (corners[i] < 4)
                hectares[y * stride + x] = corners[i] == 0 ? 0 : PartHa(window.X + x, window.Y + y);
        }
    }

    private bool Interpolate(Window window, int step, Span<double> hectares, int stride)
    {
        int columns = (window.Width - 1) / step + 2,
            rows = (window.Height - 1) / step + 2;
        double[] nodes = Measure(window.X + 0.5, window.Y + 0.5, step, step, columns, rows);
        if (step > 1 && !nodes.All(double.IsFinite))
            return false;
        for (int y = 0; y < window.Height; y++)
        {
            double down = (double)(y % step) / step;
            for (int x = 0, at = y / step * columns; x < window.Width; at++)
            {
                double left = double.Lerp(nodes[at], nodes[at + columns], down),
                    right = double.Lerp(nodes[at + 1], nodes[at + columns + 1], down);
                if (step == 1)
                    left = right = double.IsFinite(nodes[at]) ? nodes[at] : 0;
                for (int k = 0; k < step && x < window.Width; k++, x++)
                    hectares[y * stride + x] = left + (right - left) * k / step;
            }
        }
        return true;
    }

    // The area between two parallels, from the authalic latitude (Snyder 1987, Eq. 3-12).
    private double RowHa(int row)
    {
        double Q(double y)
        {
            double sin = Math.Sin(Math.Clamp(y * grid.Crs.UnitSize, -Math.PI / 2, Math.PI / 2)),
                e = eccentricity;
            return e < 1e-9 ? 2 * sin : (1 - e * e) * (sin / (1 - e * e * sin * sin) + Math.Atanh(e * sin) / e);
        }
        double north = grid.North - row * grid.CellHeight;
        return Math.Pow(grid.Crs.SemiMajorM, 2)
            / 2
            * grid.CellWidth
            * grid.Crs.UnitSize
            * (Q(north) - Q(north - grid.CellHeight))
            / M2PerHa;
    }

    // A short cross at each point is carried onto the ellipsoid; the area that its arms span there gives the scale.
    private double[] Measure(double column, double row, double stepX, double stepY, int columns, int rows)
    {
        double arm =
            250 / (Math.Sqrt(Math.Abs(grid.CellWidth * grid.CellHeight + grid.SkewX * grid.SkewY)) * grid.Crs.UnitM);
        double[] x = new double[4 * columns * rows],
            y = new double[x.Length],
            areas = new double[columns * rows];
        for (int i = 0; i < x.Length; i++)
        {
            double reach = i % 2 == 0 ? -arm : arm;
            (x[i], y[i]) = grid.Point(
                column + i / 4 % columns * stepX + (i % 4 < 2 ? reach : 0),
                row + i / 4 / columns * stepY + (i % 4 < 2 ? 0 : reach)
            );
        }
        Crs globe = grid.Crs.Geographic;
        grid.Crs.To(globe).Apply(x, y);
        (double X, double Y, double Z) Arm(int i)
        {
            (double X, double Y, double Z) from = Geocentric(globe, x[i] * globe.UnitSize, y[i] * globe.UnitSize);
            (double X, double Y, double Z) to = Geocentric(globe, x[i + 1] * globe.UnitSize, y[i + 1] * globe.UnitSize);
            return (to.X - from.X, to.Y - from.Y, to.Z - from.Z);
        }
        for (int i = 0; i < areas.Length; i++)
        {
            ((double X, double Y, double Z) a, (double X, double Y, double Z) b) = (Arm(4 * i), Arm(4 * i + 2));
            areas[i] =
                double.Hypot(double.Hypot(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z), a.X * b.Y - a.Y * b.X)
                / (4 * arm * arm)
                / M2PerHa;
        }
        return areas;
    }
}
