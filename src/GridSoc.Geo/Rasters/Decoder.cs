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
/// A map of codes is recoded instead. Thread-safe.
/// </summary>
internal sealed class Decoder
{
    /// <summary>Programs round Float32's largest number differently, so any value this large is a fill value.</summary>
    private const float Fill = 1e30f;

    private readonly Storage storage;
    private readonly double[] nodata;
    private readonly double scale,
        offset;
    private readonly double validMin,
        validMax;
    private readonly Func<double, double>? recode;
    private readonly Lazy<float[]> table;

    public Decoder(Packing packing, Func<double, double>? recode = null)
    {
        double AsStored(double value) => packing.Storage == Storage.Float32 ? (float)value : value;
        storage = packing.Storage;
        scale = packing.Scale;
        offset = packing.Offset;
        this.recode = recode;
        nodata = [.. packing.Nodata.Where(double.IsFinite).Select(AsStored).Distinct()];
        validMin = AsStored(Math.Max(packing.ValidMin, -MathF.BitDecrement(Fill)));
        validMax = AsStored(Math.Min(packing.ValidMax, MathF.BitDecrement(Fill)));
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
        if (!(stored >= validMin && stored <= validMax))
            return float.NaN;
        foreach (double missing in nodata)
            if (stored == missing || (storage == Storage.Float64 && stored == (float)missing))
                return float.NaN;
        return (float)(recode is null ? stored * scale + offset : recode(stored));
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
        for (; recode is null && i <= values.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var v = new Vector<float>(stored[i..]);
            Vector<int> valid =
                Vector.GreaterThanOrEqual(v, new Vector<float>((float)validMin))
                & Vector.LessThanOrEqual(v, new Vector<float>((float)validMax));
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
