using System.Buffers.Binary;
using GridSoc.Diagnostics;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.NetCdf;

/// <summary>
/// The length that a classic NetCDF file must have, from its header (the NetCDF format specification, CDF-1, 2 and 5).
/// The library reads the lost end of a shorter file as zeros.
/// </summary>
internal sealed class ClassicHeader(Stream stream, int version)
{
    /// <summary>By the format's number for a type.</summary>
    private static readonly int[] TypeBytes = [0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];

    public static void CheckLength(string onDisk, string path)
    {
        using FileStream stream = File.OpenRead(onDisk);
        Span<byte> magic = stackalloc byte[4];
        if (stream.ReadAtLeast(magic, 4, throwOnEndOfStream: false) < 4 || !magic.StartsWith("CDF"u8))
            return;
        long needed;
        try
        {
            needed = new ClassicHeader(stream, magic[3]).ReadLength();
        }
        catch (Exception e)
            when (e is IOException or IndexOutOfRangeException or ArgumentException or OverflowException)
        {
            throw GdalFiles.Damaged(path, Messages.HeaderBroken());
        }
        if (stream.Length < needed)
            throw GdalFiles.Damaged(path, Messages.FileTooShort(stream.Length, needed));
    }

    private static long Padded(long bytes) => checked(bytes + 3) / 4 * 4;

    private long ReadLength()
    {
        long records = Count();
        List<long> dimensions = [];
        for (long left = ListLength(); left > 0; left--)
        {
            Skip(Count());
            dimensions.Add(Count());
        }
        SkipAttributes();

        List<(long Begin, long Bytes, bool IsRecord)> variables = [];
        for (long left = ListLength(); left > 0; left--)
            variables.Add(ReadVariable(dimensions));

        // Records hold a slab of each record variable, padded unless there is only one. A file that was streamed does
        // not count them.
        long[] slabs = [.. variables.Where(variable => variable.IsRecord).Select(variable => variable.Bytes)];
        long recordBytes = slabs.Length == 1 ? slabs[0] : slabs.Sum(Padded);
        if (records is -1 or uint.MaxValue)
            records = 0;
        return variables
            .Where(variable => !variable.IsRecord || records > 0)
            .Select(variable =>
                checked(variable.Begin + variable.Bytes + (variable.IsRecord ? (records - 1) * recordBytes : 0))
            )
            .DefaultIfEmpty()
            .Max();
    }

    private (long Begin, long Bytes, bool IsRecord) ReadVariable(List<long> dimensions)
    {
        Skip(Count());
        long cells = 1;
        bool isRecord = false;
        for (long left = Count(); left > 0; left--)
        {
            long length = dimensions[(int)Count()];
            isRecord |= length == 0;
            cells = checked(cells * Math.Max(1, length));
        }
        SkipAttributes();
        long bytes = checked(cells * TypeBytes[Number(4)]);
        _ = Count();
        return (Number(version == 1 ? 4 : 8), bytes, isRecord);
    }

    private void SkipAttributes()
    {
        for (long left = ListLength(); left > 0; left--)
        {
            Skip(Count());
            int size = TypeBytes[Number(4)];
            Skip(checked(size * Count()));
        }
    }

    /// <summary>A list starts with a tag and its length.</summary>
    private long ListLength()
    {
        _ = Number(4);
        return Count();
    }

    private void Skip(long bytes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bytes);
        stream.Seek(Padded(bytes), SeekOrigin.Current);
    }

    private long Count() => Number(version == 5 ? 8 : 4);

    private long Number(int bytes)
    {
        Span<byte> digits = stackalloc byte[8];
        digits.Clear();
        stream.ReadExactly(digits[^bytes..]);
        return BinaryPrimitives.ReadInt64BigEndian(digits);
    }
}
