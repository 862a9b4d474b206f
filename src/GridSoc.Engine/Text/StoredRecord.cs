using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>Reads the run.json of a result.</summary>
internal static class StoredRecord
{
    public const int CurrentFormat = 1;

    private const int MostBytes = 200_000_000;

    public static JsonDocument Read(string path)
    {
        JsonDocument record = Use(path, () =>
            JsonDocument.Parse(TextFile.Decode(path, TextFile.ReadBytes(path, MostBytes), new()))
        );
        int format = Use(path, () => record.RootElement.GetProperty("format_version").GetInt32());
        return format <= CurrentFormat ? record : throw new InputException(Messages.NewerFormat(path, format));
    }

    /// <summary>Runs a step that reads a stored file, and refuses the file if it is not as GridSoc writes it.</summary>
    public static T Use<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or InvalidDataException
                        or ArgumentException
            )
        {
            throw new InputException(Messages.ResultDamaged(path));
        }
    }
}
