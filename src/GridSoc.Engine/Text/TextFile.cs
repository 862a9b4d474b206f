using System.Text;
using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>Reads a user's text file in whichever encoding it was saved.</summary>
internal static class TextFile
{
    public static byte[] ReadBytes(string path, int limit)
    {
        if (Directory.Exists(path))
            throw new InputException(Messages.PathIsFolder(path));
        if (!File.Exists(path))
            throw new InputException(Messages.FileMissing(path));
        try
        {
            // Excel keeps its files open for writing. The length of a pipe is not known beforehand.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var bytes = new MemoryStream();
            byte[] block = new byte[1 << 16];
            bool tooLong = stream.CanSeek && stream.Length > limit;
            for (int count; !tooLong && (count = stream.Read(block)) > 0; tooLong = bytes.Length > limit)
                bytes.Write(block, 0, count);
            return tooLong ? throw new InputException(Messages.FileTooLarge(path, limit >> 20)) : bytes.ToArray();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Messages.FileUnreadable(path, e.Message));
        }
    }

    /// <summary>The text with \n line ends and composed accents.</summary>
    public static string Decode(string path, byte[] bytes, Findings findings, string? encodingName = null)
    {
        Encoding? given = encodingName is null
            ? null
            : TextDecoding.Named(encodingName) ?? throw new InputException(Messages.EncodingUnknown(encodingName));
        Encoding? encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            _ when given is not null && !System.Text.Unicode.Utf8.IsValid(bytes) => given,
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
            throw new InputException(Messages.NotText(path));
        if (given is null && encoding!.CodePage is 1252 or 54936)
            findings.Add(Messages.TextEncodingGuessed(path, encoding.WebName));
        return text.Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
    }
}
