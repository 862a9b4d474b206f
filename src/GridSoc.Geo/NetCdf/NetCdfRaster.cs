using System.Buffers;
using System.Runtime.CompilerServices;
using GridSoc.Diagnostics;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;

namespace GridSoc.Geo.NetCdf;

/// <summary>
/// A NetCDF variable, placed by its own axes. GDAL's classic driver is not used: it prefers stale attributes to the
/// axes, takes uneven axes as even, and knows only one mark of a missing value.
/// </summary>
internal sealed class NetCdfRaster : RasterFile
{
    /// <summary>The most that is read ahead along a time axis.</summary>
    private const int SlabBytes = 16 << 20;

    private static readonly string[] ReferringAttributes = ["bounds", "climatology", "coordinates"];

    /// <summary>The time steps that were read last, by any file. The library's lock guards it.</summary>
    private static Slab slab = new(null, [], [], []);

    private static NetCdfRaster? lastOpened;

    private readonly Func<NetCdfFile> open;
    private readonly string name;
    private readonly NetCdfDimension[] dimensions;
    private readonly int[] chunk;
    private readonly int xDimension,
        yDimension,
        type;
    private readonly bool eastFirst,
        southFirst;

    /// <summary>The dimensions that make the bands, the last changing fastest.</summary>
    private readonly int[] bandDimensions;

    /// <summary>ERA5's final and preliminary versions, of which each time step has one; −1 if there are none.</summary>
    private readonly int versionDimension;

    private NetCdfRaster(string path, string gdalName, NetCdfVariable variable, NetCdfVariable?[] axes, Crs? given)
        : base(path)
    {
        open = () => new(path, gdalName);
        name = variable.FullName;
        dimensions = variable.Dimensions;
        chunk = variable.Chunk;
        Files = [System.IO.Path.GetFullPath(GdalFiles.OnDisk(path))];
        AxisKind[] kinds = [.. axes.Select(CfAxes.KindOf)];
        xDimension = Array.IndexOf(kinds, AxisKind.X);
        yDimension = Array.IndexOf(kinds, AxisKind.Y);
        versionDimension = Array.FindIndex(dimensions, dimension =>
            dimension.Name.EndsWith("/expver", StringComparison.Ordinal)
        );
        bandDimensions = [.. Enumerable.Range(0, dimensions.Length).Except([xDimension, yDimension, versionDimension])];

        Crs crs = CfCrs.Read(variable, axes[yDimension]!, given, Notes);
        (SpatialAxis x, SpatialAxis y) = ReadAxes(axes[xDimension]!, axes[yDimension]!, crs);
        eastFirst = x.IsReversed;
        southFirst = !y.IsReversed;
        double west = crs.IsGeographic && x.Low + x.CellSize / 2 > crs.Period / 2 ? x.Low - crs.Period : x.Low;
        Grid = Georeference.Checked(new(crs, west, y.High, x.CellSize, y.CellSize, x.Count, y.Count), path);
        if (!x.IsEven || !y.IsEven)
            Uneven = new(x.InCells(fromHigh: false), y.InCells(fromHigh: true));

        Packing packing = CfPacking.Of(variable);
        type = packing.Storage == Storage.Float64 ? Native.Float64 : variable.Type;
        Bands = ListBands(variable, axes, kinds, packing);
    }

    public override (int Width, int Height)? UncachedChunk =>
        (Math.Max(1, chunk[xDimension]), Math.Max(1, chunk[yDimension]));

    /// <summary>
    /// Null if no variable has coordinates, so that the file can be placed only as GDAL's classic driver does it.
    /// </summary>
    public static NetCdfRaster? TryOpen(string path, string gdalName, string? wanted, Crs? crs)
    {
        ClassicHeader.CheckLength(gdalName, path);
        using var errors = new GdalErrors();
        lock (HandlePool.LibraryGate)
        {
            GdalLibrary.SilenceHdf5OnThisThread();
            using var file = new NetCdfFile(path, gdalName);
            NetCdfVariable[] maps = MapsIn(file);
            if (maps.Length == 0)
            {
                CfCrs.RefuseIfCurvilinear(file);
                return null;
            }
            NetCdfVariable variable = maps[
                GdalFiles.ChooseVariable(path, [.. maps.Select(map => NameAmong(maps, map))], wanted?.TrimStart('/'))
            ];
            var raster = new NetCdfRaster(path, gdalName, variable, AxesOf(variable), crs);
            raster.Notes.AddRange(GdalErrors.WarningsAbout(path));
            return raster;
        }
    }

    public static string[] Variables(string path, string gdalName)
    {
        using var errors = new GdalErrors();
        lock (HandlePool.LibraryGate)
        {
            GdalLibrary.SilenceHdf5OnThisThread();
            using var file = new NetCdfFile(path, gdalName);
            NetCdfVariable[] maps = MapsIn(file);
            return [.. maps.Select(map => NameAmong(maps, map))];
        }
    }

    public override void Read(BandInfo band, Decoding decoding, Window window, Span<float> target, int stride)
    {
        Window all = StoredCells;
        var stored = new Window(
            eastFirst ? all.Width - window.Right : window.X,
            southFirst ? all.Height - window.Bottom : window.Y,
            window.Width,
            window.Height
        );
        int cellCount = checked((int)window.Cells);
        float[] cells = ArrayPool<float>.Shared.Rent(cellCount);
        int versions = versionDimension < 0 ? 1 : dimensions[versionDimension].Size;
        for (int version = 0; version < versions; version++)
        {
            Fetch(band, version, stored, decoding.For(band.Packing), cells.AsSpan(0, cellCount));
            Arrange(cells, window, target, stride, onlyGaps: version > 0);
        }
        ArrayPool<float>.Shared.Return(cells);
    }

    public override void Dispose()
    {
        lock (HandlePool.LibraryGate)
        {
            if (slab.Owner == this)
                slab = new(null, [], [], []);
        }
        base.Dispose();
    }

    private static NetCdfVariable?[] AxesOf(NetCdfVariable variable) =>
        [.. variable.Dimensions.Select(dimension => CfAxes.CoordinatesOf(variable, dimension))];

    private static string NameAmong(NetCdfVariable[] all, NetCdfVariable variable) =>
        all.Count(other => other.Name == variable.Name) > 1 ? variable.FullName[1..] : variable.Name;

    /// <summary>The variables that have an x and a y axis, and are not another's coordinates or bounds.</summary>
    private static NetCdfVariable[] MapsIn(NetCdfFile file)
    {
        NetCdfVariable[] all = [.. file.All];
        HashSet<string> referred =
        [
            .. all.SelectMany(variable =>
                ReferringAttributes.SelectMany(attribute => variable.Text(attribute).Split(' '))
            ),
        ];
        static bool HasBothAxes(NetCdfVariable variable) =>
            AxesOf(variable).Select(CfAxes.KindOf).Intersect([AxisKind.X, AxisKind.Y]).Count() == 2;
        return
        [
            .. all.Where(variable =>
                variable is { Type: not 0, Dimensions.Length: >= 2 }
                && !referred.Contains(variable.Name)
                && HasBothAxes(variable)
            ),
        ];
    }

    private static (SpatialAxis X, SpatialAxis Y) ReadAxes(NetCdfVariable x, NetCdfVariable y, Crs crs)
    {
        SpatialAxis Read(NetCdfVariable axis, double? onlyCellSize)
        {
            double unitSize =
                !crs.IsGeographic && CfAxes.CentimetresIn(axis.Text("units")) is { } cm ? cm / 100 / crs.UnitSize : 1;
            return new(axis, unitSize, axis == x ? crs.Period : 0, onlyCellSize);
        }
        // A single row or column is taken to have square cells.
        if (x.Dimensions[0].Size > 1)
        {
            SpatialAxis columns = Read(x, null);
            return (columns, Read(y, columns.CellSize));
        }
        SpatialAxis rows = Read(y, null);
        return (Read(x, rows.CellSize), rows);
    }

    private BandInfo[] ListBands(NetCdfVariable variable, NetCdfVariable?[] axes, AxisKind[] kinds, Packing packing)
    {
        double count = bandDimensions.Aggregate(1.0, (product, dimension) => product * dimensions[dimension].Size);
        if (count is 0 or > Limits.BandsInALayer)
            throw new InputException(Messages.BandCountUnusable(Path, count, Limits.BandsInALayer));
        int timeAt = Array.IndexOf(kinds, AxisKind.Time),
            depthAt = Array.IndexOf(kinds, AxisKind.Depth);
        TimeStamp[]? times = timeAt < 0 ? null : CfAxes.Times(axes[timeAt]!, Notes);
        SoilLevel[]? depths = depthAt < 0 ? null : CfAxes.Depths(axes[depthAt]!);
        string unit = variable.Text("units");
        var meaning = BandMeaning.Of(variable.Name, variable.Text);
        return
        [
            .. Enumerable
                .Range(1, (int)count)
                .Select(number =>
                {
                    ulong[] at = StartOf(number);
                    return new BandInfo(number, "", unit, packing)
                    {
                        Time = times?[at[timeAt]],
                        Depth = depths?[at[depthAt]],
                        Meaning = meaning,
                    };
                }),
        ];
    }

    private ulong[] StartOf(int band)
    {
        ulong[] start = new ulong[dimensions.Length];
        int rest = band - 1;
        for (int i = bandDimensions.Length - 1; i >= 0; i--)
        {
            int size = dimensions[bandDimensions[i]].Size;
            start[bandDimensions[i]] = (ulong)(rest % size);
            rest /= size;
        }
        return start;
    }

    /// <summary>Decodes a window of one band, in the order in which the file stores it.</summary>
    private void Fetch(BandInfo band, int version, Window stored, Decoder decoder, Span<float> cells)
    {
        ulong[] start = StartOf(band.Number);
        nuint[] count = [.. start.Select(_ => (nuint)1)];
        if (versionDimension >= 0)
            start[versionDimension] = (ulong)version;
        (start[xDimension], count[xDimension]) = ((ulong)stored.X, (nuint)stored.Width);
        (start[yDimension], count[yDimension]) = ((ulong)stored.Y, (nuint)stored.Height);
        int cellBytes = Decoder.SizeOf(band.Packing.Storage);
        int along = Array.Find([.. bandDimensions, -1], dimension => dimension < 0 || dimensions[dimension].Size > 1);
        lock (HandlePool.LibraryGate)
        {
            if (!slab.Holds(this, start, count, along))
                ReadSlab(start, count, along, (long)cells.Length * cellBytes);
            int step = along < 0 ? 0 : (int)(start[along] - slab.Start[along]);
            // The slab is in the file's order, so one step's cells lie in runs that the other steps' come between.
            int run =
                along < 0
                    ? cells.Length
                    : count[(along + 1)..].Aggregate(1, (product, length) => product * (int)length);
            int steps = along < 0 ? 1 : (int)slab.Count[along];
            for (int done = 0; done < cells.Length; done += run)
                decoder.Decode(slab.Bytes.AsSpan((done * steps + step * run) * cellBytes), cells.Slice(done, run));
        }
    }

    /// <summary>
    /// Reads ahead to the end of a chunk that spans several steps, so that it is not unpacked again for each.
    /// </summary>
    private void ReadSlab(ulong[] start, nuint[] count, int along, long stepBytes)
    {
        nuint[] wider = [.. count];
        if (along >= 0 && versionDimension < 0)
        {
            long first = (long)start[along];
            bool lastInFile = along > Math.Min(xDimension, yDimension);
            long wanted = lastInFile ? long.MaxValue : Math.Max(1, chunk[along]) - first % Math.Max(1, chunk[along]);
            wider[along] = (nuint)
                Math.Max(1, Math.Min(Math.Min(wanted, dimensions[along].Size - first), SlabBytes / stepBytes));
        }
        long length = stepBytes * (along < 0 ? 1 : (long)wider[along]);
        byte[] bytes = slab.Bytes.Length >= length ? slab.Bytes : new byte[length];
        slab = new(null, [], [], bytes);
        using var errors = new GdalErrors();
        // Each open file keeps megabytes of chunks, so only the one that was read last stays open.
        if (lastOpened is { } other && other != this)
            HandlePool.CloseAll(other);
        lastOpened = this;
        GdalLibrary.SilenceHdf5OnThisThread();
        using HandlePool.Loan<NetCdfFile> loan = HandlePool.Borrow(this, open);
        loan.Handle.Find(name)!.Read(start, wider, type, bytes);
        slab = new(this, start, wider, bytes);
    }

    /// <summary>Turns cells from the file's order to rows from the north-west.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrange(float[] cells, Window window, Span<float> target, int stride, bool onlyGaps)
    {
        bool byRows = yDimension < xDimension;
        int columnStep = byRows ? 1 : window.Height,
            rowStep = byRows ? window.Width : 1;
        for (int y = 0; y < window.Height; y++)
        {
            Span<float> row = target.Slice(y * stride, window.Width);
            int rowStart = (southFirst ? window.Height - 1 - y : y) * rowStep;
            if (byRows && !eastFirst && !onlyGaps)
            {
                cells.AsSpan(rowStart, row.Length).CopyTo(row);
                continue;
            }
            for (int x = 0; x < row.Length; x++)
                if (!onlyGaps || float.IsNaN(row[x]))
                    row[x] = cells[rowStart + (eastFirst ? row.Length - 1 - x : x) * columnStep];
        }
    }

    private sealed record Slab(NetCdfRaster? Owner, ulong[] Start, nuint[] Count, byte[] Bytes)
    {
        public bool Holds(NetCdfRaster raster, ulong[] start, nuint[] count, int along) =>
            Owner == raster
            && Enumerable
                .Range(0, start.Length)
                .All(i =>
                    i == along
                        ? start[i] >= Start[i] && start[i] < Start[i] + Count[i]
                        : start[i] == Start[i] && count[i] == Count[i]
                );
    }
}
