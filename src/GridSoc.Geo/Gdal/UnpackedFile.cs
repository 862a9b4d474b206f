namespace GridSoc.Geo.Gdal;

/// <summary>
/// A temporary copy of a file inside a zip or .gz. The NetCDF library reads only plain files, and GDAL gets round that
/// on Linux alone. Those who want the same file at once share one copy, which goes when the last of them is done.
/// </summary>
internal sealed class UnpackedFile : IDisposable
{
    private static readonly Dictionary<string, UnpackedFile> Open = [];

    private readonly string gdalName;
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gridsoc-unpacked-");
    private int users;

    private UnpackedFile(string gdalName) => this.gdalName = gdalName;

    public string Path => System.IO.Path.Combine(folder.FullName, "unpacked.nc");

    /// <summary>Null if the file is a plain one already. Dispose of it once for each call.</summary>
    public static UnpackedFile? Of(string path, string gdalName)
    {
        if (gdalName == path)
            return null;
        lock (Open)
        {
            if (!Open.TryGetValue(gdalName, out UnpackedFile? file))
            {
                file = new(gdalName);
                file.Unpack(path);
                Open[gdalName] = file;
            }
            file.users++;
            return file;
        }
    }

    public void Dispose()
    {
        lock (Open)
        {
            users--;
            if (users > 0)
                return;
            Open.Remove(gdalName);
            folder.Delete(recursive: true);
        }
    }

    private unsafe void Unpack(string path)
    {
        using var errors = new GdalErrors();
        nint packed = Native.VSIFOpenL(gdalName, "rb");
        try
        {
            using FileStream plain = File.Create(Path);
            byte[] block = new byte[1 << 20];
            for (int count = block.Length; packed != 0 && count == block.Length; )
            {
                fixed (byte* start = block)
                    count = (int)Native.VSIFReadL(start, 1, (nuint)block.Length, packed);
                plain.Write(block, 0, count);
            }
            if (packed == 0 || GdalErrors.Failure is not null)
                throw GdalFiles.Damaged(path, GdalErrors.Cause);
        }
        catch
        {
            folder.Delete(recursive: true);
            throw;
        }
        finally
        {
            if (packed != 0)
                _ = Native.VSIFCloseL(packed);
        }
    }
}
