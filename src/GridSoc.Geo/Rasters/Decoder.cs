using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GridSoc.Geo.Rasters;

/// <summary>How a band's numbers are stored.</summary>
internal enum Storage
{
    Byte,
    SignedByte,
    UInt16,
    Int16,
    Float32,
    Float64,
}

/// <summary>
/// From stored numbers to values: nodata is masked first, then scale and offset apply once, in double precision.
/// With classes, the value is 1 for those codes and 0 for others. Thread-safe.
/// </summary>
internal sealed class Decoder
{
    /// <summary>Programs round Float32's largest number differently, so any value this large is a fill value.</summary>
    private const float Fill = 1e30f;

    private readonly Storage storage;
    private readonly double[] nodata;
    private readonly double scale,
        offset;
    private readonly HashSet<double>? classes;
    private readonly Lazy<float[]> table;

    public Decoder(
        Storage storage,
        IEnumerable<double> nodata,
        double scale,
        double offset,
        IEnumerable<double>? classes = null
    )
    {
        (this.storage, this.scale, this.offset, this.classes) = (storage, scale, offset, classes?.ToHashSet());
        this.nodata =
        [
            .. nodata.Where(double.IsFinite).Select(value => storage == Storage.Float32 ? (float)value : value),
        ];
        table = new(Tabulate);
    }

    public static int SizeOf(Storage storage) =>
        storage switch
        {
            <= Storage.SignedByte => 1,
            <= Storage.Int16 => 2,
            Storage.Float32 => 4,
            _ => 8,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(ReadOnlySpan<byte> stored, Span<float> values)
    {
        switch (storage)
        {
            case <= Storage.SignedByte:
                LookUp(stored, values);
                break;
            case <= Storage.Int16:
                LookUp(MemoryMarshal.Cast<byte, ushort>(stored), values);
                break;
            case Storage.Float32:
                Floats(MemoryMarshal.Cast<byte, float>(stored), values);
                break;
            default:
                ReadOnlySpan<double> doubles = MemoryMarshal.Cast<byte, double>(stored);
                for (int i = 0; i < values.Length; i++)
                    values[i] = One(doubles[i]);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float One(double stored)
    {
        if (!(Math.Abs(stored) < Fill))
            return float.NaN;
        foreach (double missing in nodata)
            if (stored == missing || (storage == Storage.Float64 && stored == (float)missing))
                return float.NaN;
        return classes is null ? (float)(stored * scale + offset)
            : classes.Contains(stored) ? 1
            : 0;
    }

    private float[] Tabulate()
    {
        float[] values = new float[1 << (8 * SizeOf(storage))];
        for (int i = 0; i < values.Length; i++)
            values[i] = One(
                storage switch
                {
                    Storage.SignedByte => (sbyte)i,
                    Storage.Int16 => (short)i,
                    _ => i,
                }
            );
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp<T>(ReadOnlySpan<T> stored, Span<float> values)
        where T : IBinaryInteger<T>
    {
        // The table has an entry for every value of T, so no index can miss it.
        ref float first = ref MemoryMarshal.GetArrayDataReference(table.Value);
        stored = stored[..values.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = Unsafe.Add(ref first, nuint.CreateTruncating(stored[i]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Floats(ReadOnlySpan<float> stored, Span<float> values)
    {
        int i = 0;
        for (; classes is null && i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var v = new Vector<float>(stored[i..]);
            Vector<int> valid = Vector.LessThan(Vector.Abs(v), new Vector<float>(Fill));
            foreach (double missing in nodata)
                valid = Vector.AndNot(valid, Vector.Equals(v, new Vector<float>((float)missing)));
            if (scale != 1 || offset != 0)
                v = Vector.Narrow(
                    Vector.WidenLower(v) * scale + new Vector<double>(offset),
                    Vector.WidenUpper(v) * scale + new Vector<double>(offset)
                );
            Vector.ConditionalSelect(valid, v, new Vector<float>(float.NaN)).CopyTo(values[i..]);
        }
        for (; i < values.Length; i++)
            values[i] = One(stored[i]);
    }
}
