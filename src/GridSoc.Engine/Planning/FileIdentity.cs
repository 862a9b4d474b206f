using System.Security.Cryptography;

namespace GridSoc.Engine.Planning;

/// <summary>
/// Which file a run read. A large file is hashed in 64 pieces spread through it, so that naming it does not cost a
/// second reading.
/// </summary>
internal sealed record FileIdentity(string Path, long Bytes, DateTime Modified, string? Sha256, string? SampledSha256)
{
    private const int WholeUpTo = 8 << 20,
        Piece = 1 << 16,
        Pieces = 64;

    /// <summary>What must agree between shards. A sample could miss an edit, so there the time counts too.</summary>
    internal string Content => Sha256 ?? $"{SampledSha256} {Bytes} {Modified:s}";

    public static FileIdentity Of(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long length = stream.CanSeek ? stream.Length : 0;
        byte[] piece = new byte[Piece];
        for (int i = 0; length <= WholeUpTo ? (long)i * Piece < length : i < Pieces; i++)
        {
            if (length > WholeUpTo)
                stream.Position = (length - Piece) * i / (Pieces - 1);
            hash.AppendData(piece, 0, stream.ReadAtLeast(piece, Piece, throwOnEndOfStream: false));
        }
        string digest = Convert.ToHexStringLower(hash.GetHashAndReset());
        return new(
            path,
            length,
            File.GetLastWriteTimeUtc(stream.SafeFileHandle),
            length <= WholeUpTo ? digest : null,
            length <= WholeUpTo ? null : digest
        );
    }
}
