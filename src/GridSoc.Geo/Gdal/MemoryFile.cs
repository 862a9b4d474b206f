namespace GridSoc.Geo.Gdal;

/// <summary>Bytes that GDAL reads as a file, until this is disposed.</summary>
internal sealed class MemoryFile : IDisposable
{
    private readonly byte[] pinned;

    public unsafe MemoryFile(Stream content, string ending)
    {
        GdalLibrary.Load();
        Name = $"/vsimem/{Guid.NewGuid():N}{ending}";
        pinned = GC.AllocateUninitializedArray<byte>((int)content.Length, pinned: true);
        content.ReadExactly(pinned);
        fixed (byte* start = pinned)
            _ = Native.VSIFCloseL(Native.VSIFileFromMemBuffer(Name, start, (ulong)pinned.Length, 0));
    }

    public string Name { get; }

    public void Dispose()
    {
        _ = Native.VSIUnlink(Name);
        GC.KeepAlive(pinned);
    }
}
