using System.Runtime.InteropServices;
using GridSoc.Geo;
using Microsoft.Win32.SafeHandles;

namespace GridSoc.Engine.Contract;

/// <summary>
/// The sums of many zones in bounded memory. With scenarios or draws, a zone may have a million, so what does not fit is
/// kept in a temporary file. Any thread may read while none adds.
/// </summary>
internal sealed class ZoneStore(ResultSchema schema) : IDisposable
{
    private const long MostBytes = 32 << 20;

    private readonly long bytesOfZone = sizeof(double) * (long)schema.SumCount;
    private readonly Dictionary<int, ZoneSums> held = [];

    /// <summary>A zone that is also held has its latest numbers there.</summary>
    private readonly Dictionary<int, (long Offset, KindSums Kinds)> filed = [];

    private SafeFileHandle? file;

    /// <summary>Tables ask for one zone many times running.</summary>
    private volatile Tuple<int, ZoneSums>? lastRead;

    public IEnumerable<int> Zones => held.Keys.Union(filed.Keys).Order();

    /// <summary>A zone's sums, to read.</summary>
    public ZoneSums Read(int zone)
    {
        if (held.TryGetValue(zone, out ZoneSums sums))
            return sums;
        Tuple<int, ZoneSums>? last = lastRead;
        if (last is null || last.Item1 != zone)
            lastRead = last = new(zone, Load(zone));
        return last.Item2;
    }

    /// <summary>A zone's sums, to add to until the next <see cref="Trim"/>.</summary>
    public ZoneSums Open(int zone)
    {
        if (!held.TryGetValue(zone, out ZoneSums sums))
            held[zone] = sums = Load(zone);
        return sums;
    }

    /// <summary>Moves the sums to the file, if they have grown too many.</summary>
    public void Trim()
    {
        if (held.Count * bytesOfZone <= MostBytes)
            return;
        file ??= NewFile();
        foreach ((int zone, ZoneSums sums) in held)
        {
            filed.TryAdd(zone, (filed.Count * bytesOfZone, sums.Kinds));
            RandomAccess.Write(file, MemoryMarshal.AsBytes(sums.Numbers.AsSpan()), filed[zone].Offset);
        }
        held.Clear();
        lastRead = null;
    }

    public void Dispose() => file?.Dispose();

    /// <summary>It has no name once it is open, so not even a kill leaves it behind.</summary>
    private static SafeFileHandle NewFile()
    {
        string path = Path.GetTempFileName();
        SafeFileHandle handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return handle;
    }

    private ZoneSums Load(int zone)
    {
        if (!filed.TryGetValue(zone, out (long Offset, KindSums Kinds) stored))
            return ZoneSums.Empty(schema);
        double[] numbers = GC.AllocateUninitializedArray<double>(schema.SumCount);
        file!.ReadExactly(stored.Offset, MemoryMarshal.AsBytes(numbers.AsSpan()));
        return new(schema, numbers, stored.Kinds);
    }
}
