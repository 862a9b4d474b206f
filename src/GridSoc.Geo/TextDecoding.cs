using System.Text;
using System.Text.Unicode;

namespace GridSoc.Geo;

/// <summary>Finds the encoding of text that does not declare one.</summary>
internal static class TextDecoding
{
    static TextDecoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>
    /// The encoding with a name or code page such as GBK, 936 or windows-1252; null if there is none.
    /// </summary>
    public static Encoding? Named(string name)
    {
        name = name.Trim().ToUpperInvariant().Replace("ANSI ", "", StringComparison.Ordinal);
        name = name switch
        {
            "UTF8" => "UTF-8",
            "88591" or "8859-1" => "ISO-8859-1",
            _ => name,
        };
        try
        {
            return
                int.TryParse(name.StartsWith("CP", StringComparison.Ordinal) ? name[2..] : name, out int page)
                && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>UTF-8, GBK or Windows-1252, whichever the bytes read as; null if they read as none of them.</summary>
    public static Encoding? Guess(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8
        : IsChinese(bytes) ? Named("GB18030")
        : IsWestern(bytes) ? Named("1252")
        : null;

    // In GBK nearly every character in use has two high bytes. An accented Latin letter is a lone high byte among
    // ASCII.
    private static bool IsChinese(ReadOnlySpan<byte> bytes)
    {
        int common = 0,
            rare = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] < 0x80)
                continue;
            if (++i == bytes.Length || bytes[i] < 0x40)
                return false;
            bool insideLatinWord =
                i >= 2
                && i + 1 < bytes.Length
                && char.IsAsciiLetter((char)bytes[i - 2])
                && char.IsAsciiLetter((char)bytes[i + 1]);
            if (bytes[i] >= 0xA1 && bytes[i - 1] is >= 0xA1 and <= 0xF7 && !insideLatinWord)
                common++;
            else
                rare++;
        }
        return common > 2 * rare;
    }

    private static bool IsWestern(ReadOnlySpan<byte> bytes)
    {
        int run = 0;
        foreach (byte b in bytes)
        {
            run = b < 0x80 ? 0 : run + 1;
            if (run > 3 || b is 0x81 or 0x8D or 0x8F or 0x90 or 0x9D)
                return false;
        }
        return true;
    }
}
