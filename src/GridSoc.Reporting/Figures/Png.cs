using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>Writes an opaque picture as a PNG that states its resolution, which Skia's encoder cannot do.</summary>
internal static class Png
{
    public const int DotsPerInch = 300;

    private const byte BitsPerSample = 8,
        TrueColour = 2,
        LessRowAbove = 2,
        PerMetre = 1;

    /// <summary>The pixels are RGBA or BGRA. Skia draws fastest in the system's own order.</summary>
    public static void Write(Stream file, SKPixmap pixels)
    {
        byte[] dotsPerMetre = BigEndian((int)Math.Round(DotsPerInch / 0.0254));
        file.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk(
            file,
            "IHDR"u8,
            [.. BigEndian(pixels.Width), .. BigEndian(pixels.Height), BitsPerSample, TrueColour, 0, 0, 0]
        );
        WriteChunk(file, "pHYs"u8, [.. dotsPerMetre, .. dotsPerMetre, PerMetre]);
        using var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
            WriteRows(zlib, pixels);
        WriteChunk(file, "IDAT"u8, rows.GetBuffer().AsSpan(0, (int)rows.Length));
        WriteChunk(file, "IEND"u8, []);
    }

    private static void WriteRows(Stream zlib, SKPixmap pixels)
    {
        ReadOnlySpan<byte> all = pixels.GetPixelSpan();
        int length = 4 * pixels.Width;
        ReadOnlySpan<byte> above = new byte[length];
        byte[] line = new byte[1 + length];
        line[0] = LessRowAbove;
        for (int y = 0; y < pixels.Height; y++)
        {
            ReadOnlySpan<byte> row = all.Slice(y * pixels.RowBytes, length);
            SubtractAsRgb(row, above, pixels.ColorType == SKColorType.Bgra8888, line.AsSpan(1));
            zlib.Write(line, 0, 1 + 3 * pixels.Width);
            above = row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractAsRgb(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, bool isBgra, Span<byte> rgb)
    {
        Vector128<byte> order = isBgra
            ? Vector128.Create((byte)2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0)
            : Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        ReadOnlySpan<Vector128<byte>> fours = MemoryMarshal.Cast<byte, Vector128<byte>>(row),
            foursAbove = MemoryMarshal.Cast<byte, Vector128<byte>>(above);
        for (int i = 0; i < fours.Length; i++)
            Vector128.ShuffleNative(fours[i] - foursAbove[i], order).CopyTo(rgb[(12 * i)..]);
        for (int i = 12 * fours.Length; i < row.Length / 4 * 3; i++)
        {
            int from = i / 3 * 4 + order[i % 3];
            rgb[i] = (byte)(row[from] - above[from]);
        }
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var crc = new Crc32();
        crc.Append(type);
        crc.Append(data);
        file.Write(BigEndian(data.Length));
        file.Write(type);
        file.Write(data);
        file.Write(BigEndian((int)crc.GetCurrentHashAsUInt32()));
    }

    private static byte[] BigEndian(int number)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, number);
        return bytes;
    }
}
