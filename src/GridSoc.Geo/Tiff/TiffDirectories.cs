using System.Runtime.InteropServices;
using System.Text;

namespace GridSoc.Geo.Tiff;

/// <summary>A TIFF tag, with its values as little-endian bytes.</summary>
internal sealed record TiffTag(ushort Number, ushort Type, byte[] Bytes)
{
    private const ushort Ascii = 2,
        Short = 3,
        Long = 4,
        Long8 = 16;

    public int Count => Bytes.Length / SizeOf(Type);

    public static int SizeOf(ushort type) =>
        type switch
        {
            Ascii => 1,
            Short => 2,
            Long => 4,
            _ => 8,
        };

    public static TiffTag OfShort(ushort number, int value) => new(number, Short, BitConverter.GetBytes((ushort)value));

    public static TiffTag OfText(ushort number, string text) => new(number, Ascii, Encoding.UTF8.GetBytes(text + '\0'));

    public static TiffTag OfLongs(ushort number, long[] values, bool wide = false) =>
        wide
            ? new(number, Long8, MemoryMarshal.AsBytes(values.AsSpan()).ToArray())
            : new(
                number,
                Long,
                MemoryMarshal.AsBytes(Array.ConvertAll(values, value => checked((uint)value)).AsSpan()).ToArray()
            );
}

/// <summary>Reads and writes the directories of a little-endian TIFF or BigTIFF.</summary>
internal static class TiffDirectories
{
    public static byte[] Header(bool isBig, long firstDirectory) =>
        isBig
            ? [.. "II+\0"u8, 8, 0, 0, 0, .. BitConverter.GetBytes(firstDirectory)]
            : [.. "II*\0"u8, .. BitConverter.GetBytes(checked((uint)firstDirectory))];

    /// <summary>The tags of a classic TIFF's first directory.</summary>
    public static IEnumerable<TiffTag> Read(byte[] file, ushort[] numbers)
    {
        int start = BitConverter.ToInt32(file, 4);
        for (int i = 0; i < BitConverter.ToUInt16(file, start); i++)
        {
            int entry = start + 2 + 12 * i;
            ushort number = BitConverter.ToUInt16(file, entry),
                type = BitConverter.ToUInt16(file, entry + 2);
            if (!numbers.Contains(number))
                continue;
            int length = BitConverter.ToInt32(file, entry + 4) * TiffTag.SizeOf(type);
            yield return new(
                number,
                type,
                file.AsSpan(length <= 4 ? entry + 8 : BitConverter.ToInt32(file, entry + 8), length).ToArray()
            );
        }
    }

    /// <summary>
    /// The directories one after another, and then their long values, for a file in which they begin at the even offset
    /// <paramref name="start"/>.
    /// </summary>
    public static byte[] Write(List<TiffTag>[] directories, bool isBig, long start)
    {
        int word = isBig ? 8 : 4,
            countBytes = isBig ? 8 : 2;
        long valuesStart = start + directories.Sum(tags => countBytes + tags.Count * (4 + 2 * word) + word);
        using MemoryStream entries = new(),
            values = new();
        void Put(long number, int width) => entries.Write(BitConverter.GetBytes(number), 0, width);
        foreach (List<TiffTag> tags in directories)
        {
            Put(tags.Count, countBytes);
            foreach (TiffTag tag in tags.OrderBy(tag => tag.Number))
            {
                Put(tag.Number, 2);
                Put(tag.Type, 2);
                Put(tag.Count, word);
                if (tag.Bytes.Length <= word)
                {
                    entries.Write([.. tag.Bytes, .. new byte[word - tag.Bytes.Length]]);
                    continue;
                }
                Put(valuesStart + values.Length, word);
                values.Write(tag.Bytes);
                if (values.Length % 2 == 1)
                    values.WriteByte(0);
            }
            Put(tags == directories[^1] ? 0 : start + entries.Length + word, word);
        }
        values.WriteTo(entries);
        return entries.ToArray();
    }
}
