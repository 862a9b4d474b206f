using System.Text;
using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>Reads a user's text file in whichever encoding it was saved.</summary>
internal static class TextFile
{
    public static byte[] ReadBytes(string path, int limit)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a file.");
        if (!File.Exists(path))
            throw new InputException($"{path} does not exist. Check the spelling and the folder.");
        try
        {
            // Excel keeps its files open for writing. The length of a pipe is not known beforehand.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            byte[] block = new byte[1 << 16];
            bool tooLong = stream.CanSeek && stream.Length > limit;
            for (int count; !tooLong && (count = stream.Read(block)) > 0; tooLong = bytes.Length > limit)
                bytes.Write(block, 0, count);
            return tooLong
                ? throw new InputException(
                    $"{path} is over the limit of {limit >> 20} MB for such a file. Check that it is the right one."
                )
                : bytes.ToArray();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {e.Message} Check its permissions.");
        }
    }

    /// <summary>The text with \n line ends and composed accents.</summary>
    public static string Decode(string path, byte[] bytes, Findings findings)
    {
        Encoding? encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ => TextDecoding.Guess(bytes),
        };
        string? text;
        try
        {
            text = encoding
                ?.GetString(bytes)
                .Replace("\uFEFF", "", StringComparison.Ordinal)
                .TrimEnd('\0', '\x1A')
                .Composed();
        }
        catch (ArgumentException)
        {
            text = null;
        }
        if (text is null || text.Contains('\0', StringComparison.Ordinal))
            throw new InputException(
                $"{path} is not text in UTF-8, UTF-16, GBK or Windows-1252. "
                    + $"Check that it is the right file, and save it as UTF-8."
            );
        if (encoding!.CodePage is 1252 or 54936)
            findings.Warnings.Add(
                $"{path} is not UTF-8, and was read as {encoding.WebName}. If names look wrong, save it as UTF-8."
            );
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }
}
