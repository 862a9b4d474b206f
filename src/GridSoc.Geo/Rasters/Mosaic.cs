using System.Buffers;
using System.Runtime.CompilerServices;
using GridSoc.Diagnostics;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Time;

namespace GridSoc.Geo.Rasters;

/// <summary>
/// Tiles side by side on one lattice, as one raster. Where they overlap, the first that has a value gives it.
/// </summary>
internal sealed class Mosaic : RasterFile
{
    /// <summary>Tiles may share a margin. Files that share more are of one place, and would hide each other.</summary>
    private const double LargestOverlap = 0.25;

    private readonly Tile[] tiles;

    private Mosaic(Tile[] placed)
        : base(placed[0].Bands[0].File.Path)
    {
        RasterFile first = placed[0].Bands[0].File;
        int left = placed.Min(tile => tile.Cells.X),
            top = placed.Min(tile => tile.Cells.Y);
        tiles =
        [
            .. placed.Select(tile =>
                tile with
                {
                    Cells = tile.Cells with { X = tile.Cells.X - left, Y = tile.Cells.Y - top },
                }
            ),
        ];
        (double west, double north) = first.Grid.Point(left, top);
        Grid = first.Grid with
        {
            West = west,
            North = north,
            Width = tiles.Max(tile => tile.Cells.Right),
            Height = tiles.Max(tile => tile.Cells.Bottom),
        };
        Bands = [.. tiles[0].Bands.Select((part, i) => part.Band with { Number = i + 1, Description = NameOf(part) })];
    }

    public override (int Width, int Height)? UncachedChunk => tiles[0].Bands[0].File.UncachedChunk;

    /// <summary>
    /// Files of one place stay as they are. Files of several places become one mosaic, whose bands are each place's in
    /// order.
    /// </summary>
    public static RasterFile[] Arrange(IReadOnlyList<RasterFile> files)
    {
        Tile[] tiles =
        [
            .. files
                .GroupBy(file => PlaceOf(file, files[0]))
                .Select(place => new Tile(
                    place.Key,
                    [.. place.SelectMany(file => file.Bands.Select(band => (file, band)))]
                )),
        ];
        if (tiles.Length == 1)
            return [.. files];
        foreach ((int i, Tile tile) in tiles.Index())
        {
            CheckBands(tile, tiles[0]);
            for (int earlier = 0; earlier < i; earlier++)
                CheckOverlap(tile, tiles[earlier]);
        }
        return [new Mosaic(tiles)];
    }

    public override void Read(BandInfo band, Decoding decoding, Window window, Span<float> target, int stride)
    {
        for (int y = 0; y < window.Height; y++)
            target.Slice(y * stride, window.Width).Fill(float.NaN);
        bool isEmpty = true;
        foreach (Tile tile in tiles)
        {
            Window part = tile.Cells.Intersect(window);
            if (part.IsEmpty)
                continue;
            (RasterFile file, BandInfo own) = tile.Bands[band.Number - 1];
            Window inFile = part with { X = part.X - tile.Cells.X, Y = part.Y - tile.Cells.Y };
            Span<float> corner = target[((part.Y - window.Y) * stride + part.X - window.X)..];
            if (isEmpty)
            {
                file.Read(own, decoding, inFile, corner, stride);
                isEmpty = false;
                continue;
            }
            float[] cells = ArrayPool<float>.Shared.Rent((int)part.Cells);
            file.Read(own, decoding, inFile, cells, part.Width);
            for (int y = 0; y < part.Height; y++)
                FillGaps(corner.Slice(y * stride, part.Width), cells.AsSpan(y * part.Width));
            ArrayPool<float>.Shared.Return(cells);
        }
    }

    public override long CacheBytes(double rows) => 4 * tiles[0].Bands[0].File.CacheBytes(rows);

    public override AttributeTable? ReadAttributes() =>
        AttributeTable.Join([.. tiles.Select(tile => tile.Bands[0].File.ReadAttributes())]);

    /// <summary>A band's name, or else its file's, so that a date or a depth in either is kept.</summary>
    private static string NameOf((RasterFile File, BandInfo Band) part) =>
        part.File.Bands.Length > 1
            ? part.Band.Description
            : $"{part.Band.Description} {System.IO.Path.GetFileName(part.File.Path)}".Trim();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillGaps(Span<float> row, ReadOnlySpan<float> values)
    {
        for (int x = 0; x < row.Length; x++)
            if (float.IsNaN(row[x]))
                row[x] = values[x];
    }

    /// <summary>A file's cells on the first file's lattice.</summary>
    private static Window PlaceOf(RasterFile file, RasterFile first)
    {
        if (file.Grid == first.Grid && file.StoredCells == first.StoredCells)
            return first.Grid.All;
        Grid grid = file.Grid;
        (double left, double top) = first.Grid.Cell(grid.West, grid.North);
        (double x, double y) = grid.Point(grid.Width, grid.Height);
        (double right, double bottom) = first.Grid.Cell(x, y);
        var cells = new Window((int)Math.Round(left), (int)Math.Round(top), grid.Width, grid.Height);
        double[] misses = [left - cells.X, top - cells.Y, right - cells.Right, bottom - cells.Bottom];
        bool onLattice =
            misses.All(miss => Math.Abs(miss) < Placement.AlignedWithin) && grid.Crs.To(first.Grid.Crs).IsIdentity;
        bool uneven = file.Uneven is not null || first.Uneven is not null;
        if (onLattice && (!uneven || (cells == first.Grid.All && file.StoredCells == first.StoredCells)))
            return cells;
        throw new InputException(
            Messages.FilesOnOtherLattices(file.Path, grid.ToString(), first.Path, first.Grid.ToString())
        );
    }

    private static void CheckBands(Tile tile, Tile first)
    {
        static (TimeStamp?, SoilLevel?) Step((RasterFile File, BandInfo Band) part) =>
            (part.Band.Time ?? DateInName.Find(NameOf(part), wholeYears: false), part.Band.Depth);
        bool same =
            tile.Bands.Length == first.Bands.Length
            && (tile.Bands.Length == 1 || tile.Bands.Select(Step).SequenceEqual(first.Bands.Select(Step)));
        if (!same)
            throw new InputException(
                Messages.TilesDiffer(
                    tile.Bands[0].File.Path,
                    tile.Bands.Length,
                    first.Bands[0].File.Path,
                    first.Bands.Length
                )
            );
    }

    private static void CheckOverlap(Tile tile, Tile other)
    {
        Window common = tile.Cells.Intersect(other.Cells);
        if (common.IsEmpty || common.Cells <= LargestOverlap * Math.Min(tile.Cells.Cells, other.Cells.Cells))
            return;
        throw new InputException(Messages.TilesOverlap(tile.Bands[0].File.Path, other.Bands[0].File.Path));
    }

    private sealed record Tile(Window Cells, (RasterFile File, BandInfo Band)[] Bands);
}
