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
            case Storage.Byte or Storage.Int16 or Storage.UInt16 when recode is null:
                Widen(stored, values);
                Floats(values, values);
                break;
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

    /// <summary>A float holds every whole number of up to 16 bits exactly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Widen(ReadOnlySpan<byte> stored, Span<float> values)
    {
        ReadOnlySpan<short> shorts = MemoryMarshal.Cast<byte, short>(stored);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(values);
        // Widened with its sign, an unsigned number needs its upper bits cleared.
        int kept = storage == Storage.UInt16 ? ushort.MaxValue : -1;
        int done = 0;
        if (storage == Storage.Byte)
        {
            foreach (Vector<byte> bytes in MemoryMarshal.Cast<byte, Vector<byte>>(stored[..values.Length]))
            {
                Store(Vector.AsVectorInt16(Vector.WidenLower(bytes)), kept, target.Slice(done, 2));
                Store(Vector.AsVectorInt16(Vector.WidenUpper(bytes)), kept, target.Slice(done + 2, 2));
                done += 4;
            }
        }
        else
        {
            foreach (Vector<short> numbers in MemoryMarshal.Cast<short, Vector<short>>(shorts[..values.Length]))
            {
                Store(numbers, kept, target.Slice(done, 2));
                done += 2;
            }
        }
        for (int i = done * Vector<float>.Count; i < values.Length; i++)
            values[i] = storage == Storage.Byte ? stored[i] : shorts[i] & kept;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Store(Vector<short> numbers, int kept, Span<Vector<float>> two)
        {
            two[0] = Vector.ConvertToSingle(Vector.WidenLower(numbers) & new Vector<int>(kept));
            two[1] = Vector.ConvertToSingle(Vector.WidenUpper(numbers) & new Vector<int>(kept));
        }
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
        ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(stored[..values.Length]);
        Span<Vector<float>> to = MemoryMarshal.Cast<float, Vector<float>>(values)[..(recode is null ? from.Length : 0)];
        Vector<float> least = new((float)validMin),
            most = new((float)validMax),
            firstNodata = new(nodata.Length > 0 ? (float)nodata[0] : float.NaN);
        Vector<double> factor = new(scale),
            shift = new(offset);
        bool isScaled = scale != 1 || offset != 0;
        double[] marks = nodata;
        for (int k = 0; k < to.Length; k++)
        {
            Vector<float> v = from[k];
            Vector<int> valid = Vector.GreaterThanOrEqual(v, least) & Vector.LessThanOrEqual(v, most);
            valid = Vector.AndNot(valid, Vector.Equals(v, firstNodata));
            for (int other = 1; other < marks.Length; other++)
                valid = Vector.AndNot(valid, Vector.Equals(v, new Vector<float>((float)marks[other])));
            if (isScaled)
                v = Vector.Narrow(Vector.WidenLower(v) * factor + shift, Vector.WidenUpper(v) * factor + shift);
            to[k] = Vector.ConditionalSelect(valid, v, new Vector<float>(float.NaN));
        }
        for (int i = to.Length * Vector<float>.Count; i < values.Length; i++)
            values[i] = One(stored[i]);
    }
}
