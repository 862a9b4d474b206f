using Microsoft.Win32.SafeHandles;

namespace GridSoc.Geo;

internal static class FileHandles
{
    /// <summary>Fills <paramref name="bytes"/> from an offset, or throws if the file ends first. Any thread may call it.</summary>
    public static void ReadExactly(this SafeFileHandle file, long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int count = RandomAccess.Read(file, bytes, offset);
            if (count == 0)
                throw new EndOfStreamException();
            offset += count;
            bytes = bytes[count..];
        }
    }
}
