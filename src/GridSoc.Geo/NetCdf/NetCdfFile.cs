using GridSoc.Geo.Gdal;
using static GridSoc.Geo.NetCdf.Multidimensional;

namespace GridSoc.Geo.NetCdf;

/// <summary>
/// An open NetCDF file, with its variables as they are stored. Whoever uses it holds
/// <see cref="HandlePool.LibraryGate"/>.
/// </summary>
internal sealed class NetCdfFile : IDisposable
{
    public const string Driver = "netCDF";

    private readonly DatasetHandle dataset;
    private readonly nint root;
    private readonly Dictionary<string, NetCdfVariable?> variables = [];

    public NetCdfFile(string path, string gdalName)
    {
        Path = path;
        dataset = Native.GDALOpenEx(gdalName, Native.OpenMultidimensional | Native.VerboseError, null, null, 0);
        if (dataset.IsInvalid)
            throw GdalFiles.Damaged(path, GdalErrors.Cause);
        root = GDALDatasetGetRootGroup(dataset);
    }

    public string Path { get; }

    public IEnumerable<NetCdfVariable> All => NamesIn(root, "/").Select(Find).OfType<NetCdfVariable>();

    /// <summary>By its full name, such as /lat; null if there is none.</summary>
    public NetCdfVariable? Find(string fullName)
    {
        if (variables.TryGetValue(fullName, out NetCdfVariable? known))
            return known;
        using var ignored = new GdalErrors();
        nint array = GDALGroupOpenMDArrayFromFullname(root, fullName, 0);
        return variables[fullName] = array == 0 ? null : new(this, fullName, array);
    }

    public void Dispose()
    {
        lock (HandlePool.LibraryGate)
        {
            foreach (NetCdfVariable? variable in variables.Values)
                variable?.Release();
            GDALGroupRelease(root);
            dataset.Dispose();
        }
    }

    private static List<string> NamesIn(nint group, string prefix)
    {
        List<string> names =
        [
            .. Native.Texts(GDALGroupGetMDArrayNames(group, 0), free: true).Select(name => prefix + name),
        ];
        foreach (string name in Native.Texts(GDALGroupGetGroupNames(group, 0), free: true))
        {
            nint inner = GDALGroupOpenGroup(group, name, 0);
            names.AddRange(NamesIn(inner, $"{prefix}{name}/"));
            GDALGroupRelease(inner);
        }
        return names;
    }
}
