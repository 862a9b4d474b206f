using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Shards;

/// <summary>
/// A ring in shard.json. Its coordinates are base64, because a merge would spend a second on reading them as numbers.
/// Formats 1 and 2 have them as numbers.
/// </summary>
internal sealed class RingJson : JsonConverter<Ring>
{
    public override Ring Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Dictionary<string, double[]> axes = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            axes[reader.GetString()!] = ReadCoordinates(ref reader);
        return axes.TryGetValue("x", out double[]? x) && axes.TryGetValue("y", out double[]? y) && x.Length == y.Length
            ? new(x, y)
            : throw new JsonException();
    }

    public override void Write(Utf8JsonWriter writer, Ring value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteBase64String("x", MemoryMarshal.AsBytes(value.X.AsSpan()));
        writer.WriteBase64String("y", MemoryMarshal.AsBytes(value.Y.AsSpan()));
        writer.WriteEndObject();
    }

    private static double[] ReadCoordinates(ref Utf8JsonReader reader)
    {
        reader.Read();
        if (reader.TokenType == JsonTokenType.String)
            return MemoryMarshal.Cast<byte, double>(reader.GetBytesFromBase64().AsSpan()).ToArray();
        List<double> numbers = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            numbers.Add(reader.GetDouble());
        return [.. numbers];
    }
}
