using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Geo.Gdal;

namespace GridSoc.Geo.Tiff;

/// <summary>Turns a block's values into the bytes that a TIFF stores. One for each thread.</summary>
internal sealed unsafe class BlockEncoder(string compression, int side)
{
    /// <summary>DEFLATE at its best, for which a run takes several times as long.</summary>
    public const string Smallest = "smallest";

    private readonly byte[] flags = new byte[side * side];
    private FloatDeflater? deflater;
    private LzwEncoder? lzw;

    /// <summary>The room that <see cref="Encode"/> needs.</summary>
    public int MostBytes => FloatDeflater.MostBytes(side * side);

    /// <summary>The value of TIFF's Compression tag.</summary>
    public static int TagOf(string compression) =>
        compression switch
        {
            "none" => 1,
            "lzw" => 5,
            "zstd" => 50_000,
            _ => 8,
        };

    public static bool Supports(string compression)
    {
        GdalLibrary.Load();
        return compression != "zstd" || Native.CPLGetCompressor(compression) != null;
    }

    /// <summary>Returns the number of bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Encode(ReadOnlySpan<float> values, bool asBytes, Span<byte> target)
    {
        if (compression == "deflate" && !asBytes)
            return (deflater ??= new(side * side)).Encode(values, target);
        if (asBytes)
            Narrow(values);
        ReadOnlySpan<byte> bytes = asBytes ? flags : MemoryMarshal.AsBytes(values);
        switch (compression)
        {
            case "none":
                bytes.CopyTo(target);
                return bytes.Length;
            case "lzw":
                return (lzw ??= new()).Encode(bytes, target);
            default:
                return EncodeWithGdal(bytes, target);
        }
    }

    /// <summary>The bytes of a block of nodata.</summary>
    public byte[] Empty(bool asBytes)
    {
        float[] values = new float[side * side];
        Array.Fill(values, MapWriter.Nodata);
        byte[] bytes = new byte[MostBytes];
        return bytes[..Encode(values, asBytes, bytes)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(ReadOnlySpan<float> values)
    {
        static Vector<uint> Whole(ReadOnlySpan<float> from) =>
            Vector.Min(
                Vector.AsVectorUInt32(Vector.ConvertToInt32Native(new Vector<float>(from))),
                new Vector<uint>(MapWriter.ByteNodata)
            );
        for (int i = 0, lanes = Vector<float>.Count; i < values.Length; i += 4 * lanes)
            Vector
                .Narrow(
                    Vector.Narrow(Whole(values[i..]), Whole(values[(i + lanes)..])),
                    Vector.Narrow(Whole(values[(i + 2 * lanes)..]), Whole(values[(i + 3 * lanes)..]))
                )
                .CopyTo(flags, i);
    }

    private int EncodeWithGdal(ReadOnlySpan<byte> bytes, Span<byte> target)
    {
        Native.Compressor* compressor = Native.CPLGetCompressor(compression == "zstd" ? "zstd" : "zlib");
        nuint length = (nuint)target.Length;
        fixed (
            byte* from = bytes,
                to = target,
                level = compression == Smallest ? "LEVEL=9"u8 : "LEVEL=1"u8
        )
        {
            byte** options = stackalloc byte*[] { level, null };
            byte* output = to;
            if (compressor->Compress(from, (nuint)bytes.Length, &output, &length, options, compressor->UserData) == 0)
                throw new InvalidOperationException($"GDAL's {compression} encoder failed.");
        }
        return (int)length;
    }
}
