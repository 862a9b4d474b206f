using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using GridSoc.Engine.Output;

namespace GridSoc.Engine.Shards;

/// <summary>Finds damage in a shard's record and sums before any of their numbers is used. The maps' blocks have their own.</summary>
internal static class ShardChecksums
{
    private const string Member = "checksum";

    /// <summary>The first format that has checksums.</summary>
    private const int FirstFormat = 4;

    /// <summary>Writes the record, ending with a checksum of its other members.</summary>
    public static void Write(string path, ShardRecord record)
    {
        JsonElement members = JsonSerializer.SerializeToElement(record, ShardJson.Default.ShardRecord);
        Json.Write(path, json =>
        {
            json.WriteStartObject();
            foreach (JsonProperty member in members.EnumerateObject())
                member.WriteTo(json);
            json.WriteString(Member, Of(members));
            json.WriteEndObject();
        });
    }

    public static bool HasChecksums(ShardRecord record) => record.FormatVersion >= FirstFormat;

    /// <summary>An earlier format has no checksum, but its fingerprint holds digests of the grid and the main settings.</summary>
    public static bool RecordIsWhole(JsonElement stored, ShardRecord record)
    {
        if (stored.TryGetProperty(Member, out JsonElement checksum))
            return checksum.GetString() == Of(stored);
        if (record.FormatVersion < 1 || HasChecksums(record))
            return false;
        bool Agrees(JsonProperty part) =>
            record.Fingerprint.GetValueOrDefault(part.Name) == Fingerprint.Digest(part.Value);
        IEnumerable<JsonProperty> common = stored.GetProperty("manifest").GetProperty("settings").EnumerateObject();
        return common.Where(part => part.Name is "grid" or "output").All(Agrees)
            && (
                record.FormatVersion == 1
                || record.JobSettings.EnumerateObject().Where(part => part.Name != "model").All(Agrees)
            );
    }

    public static string OfFile(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>An earlier format has only gzip's checksum, which is found by unpacking all.</summary>
    public static bool SumsAreWhole(string path, ShardRecord record)
    {
        if (record.SumsSha256 is not null)
            return record.SumsSha256 == OfFile(path);
        try
        {
            using var sums = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            sums.CopyTo(Stream.Null);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>Of the members without white space, so that other line ends do no harm.</summary>
    private static string Of(JsonElement record)
    {
        var bytes = new System.Buffers.ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            foreach (JsonProperty member in record.EnumerateObject().Where(member => member.Name != Member))
                member.WriteTo(json);
            json.WriteEndObject();
        }
        return Convert.ToHexStringLower(SHA256.HashData(bytes.WrittenSpan));
    }
}
