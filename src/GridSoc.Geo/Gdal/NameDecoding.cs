using System.Text;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>Decodes a vector layer's text, in the encoding that is given, declared or guessed.</summary>
internal static class NameDecoding
{
    public static string[] Decode(byte[][] texts, nint layer, string path, string? given, List<Diagnostic> notes)
    {
        string Declared(string item) => Native.Text(Native.GDALGetMetadataItem(layer, item, "SHAPEFILE"));
        byte[] all = [.. texts.SelectMany(text => text.Append((byte)'\n'))];
        Encoding? guess = TextDecoding.Guess(all),
            language = TextDecoding.Named(Declared("ENCODING_FROM_LDID"));
        Encoding? encoding =
            given is not null ? TextDecoding.Named(given) ?? throw new InputException(Messages.EncodingUnknown(given))
            : guess == Encoding.UTF8 ? guess
            : TextDecoding.Named(Declared("ENCODING_FROM_CPG"))
                ?? (guess?.CodePage is null or 1252 ? language ?? guess : guess);
        try
        {
            string[] names =
            [
                .. texts.Select(text =>
                    (encoding ?? throw new DecoderFallbackException()).GetString(text).Trim().Composed()
                ),
            ];
            if (given is null && encoding != Encoding.UTF8 && Declared("CPG_VALUE") == "")
                notes.Add(
                    Messages.EncodingGuessed(path, encoding!.WebName, names.FirstOrDefault(n => !Ascii.IsValid(n)))
                );
            return names;
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(Messages.NamesUndecodable(path, encoding?.WebName ?? "UTF-8"));
        }
    }
}
