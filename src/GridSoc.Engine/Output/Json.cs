using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;

namespace GridSoc.Engine.Output;

/// <summary>Writes GridSoc's records: snake_case names, and nothing for what is absent.</summary>
internal static class Json
{
    public static void Write(string path, Action<Utf8JsonWriter> write)
    {
        using FileStream file = File.Create(path);
        using (
            var writer = new Utf8JsonWriter(
                file,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            write(writer);
        file.WriteByte((byte)'\n');
    }
}

/// <summary>Only for writing, which spares every run the slow first use of the metadata that reading needs.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Serialization,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UseStringEnumConverter = true
)]
[JsonSerializable(typeof(Settings))]
[JsonSerializable(typeof(FileIdentity[]))]
[JsonSerializable(typeof(Place[]))]
internal sealed partial class RunJson : JsonSerializerContext;
