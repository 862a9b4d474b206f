using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using GridSoc.Diagnostics;

namespace GridSoc.Geo.Gdal;

/// <summary>A coordinate reference system, always with x as easting or longitude. Immutable and thread-safe.</summary>
internal sealed partial class Crs
{
    private static readonly ConcurrentDictionary<string, Crs> Known = new();

    private readonly ConcurrentDictionary<Crs, Lazy<Transformer>> transformers = new();

    private Crs(CrsHandle handle, string wkt)
    {
        (Handle, Wkt) = (handle, wkt);
        Native.OSRSetAxisMappingStrategy(handle, 0);
        IsGeographic = Native.OSRIsGeographic(handle) != 0;
        (SemiMajorM, SemiMinorM) = (Native.OSRGetSemiMajor(handle, 0), Native.OSRGetSemiMinor(handle, 0));
        UnitSize = IsGeographic ? Native.OSRGetAngularUnits(handle, 0) : Native.OSRGetLinearUnits(handle, 0);
        Name = Native.Text(Native.OSRGetName(handle));
        if (Name is not ("" or "unknown" or "unnamed") || Native.OSRExportToProj4(handle, out nint text) != 0)
            return;
        Name = Native
            .Text(text)
            .Replace(" +no_defs", "", StringComparison.Ordinal)
            .Replace(" +x_0=0 +y_0=0", "", StringComparison.Ordinal);
        Native.VSIFree(text);
    }

    /// <summary>
    /// GDAL's CRS objects are not thread-safe; whoever passes <see cref="Handle"/> to GDAL holds this.
    /// </summary>
    public static Lock Gate { get; } = new();

    public static Crs Wgs84 => field ??= Parse("EPSG:4326");

    public CrsHandle Handle { get; }
    public string Wkt { get; }
    public string Name { get; }
    public bool IsGeographic { get; }
    public double SemiMajorM { get; }
    public double SemiMinorM { get; }

    /// <summary>One unit, in radians if geographic and otherwise in metres.</summary>
    public double UnitSize { get; }

    /// <summary>One unit in metres; for a geographic CRS, at the equator.</summary>
    public double UnitM => IsGeographic ? UnitSize * SemiMajorM : UnitSize;

    /// <summary>The x distance after which the world repeats: 360 for degrees, and 0 if projected.</summary>
    public double Period => IsGeographic ? Math.Round(2 * Math.PI / UnitSize, 6) : 0;

    public string UnitName =>
        IsGeographic ? Tr("degrees")
        : UnitSize == 1 ? "m"
        : Tr($"units of {UnitSize:G4} m");

    /// <summary>Longitude and latitude on this CRS's own ellipsoid.</summary>
    public Crs Geographic
    {
        get
        {
            lock (Gate)
                return field ??= IsGeographic ? this : Intern(Native.OSRCloneGeogCS(Handle))!;
        }
    }

    public static Crs Parse(string text)
    {
        using var errors = new GdalErrors();
        lock (Gate)
        {
            if (Known.TryGetValue(text, out Crs? known))
                return known;
            CrsHandle handle = Native.OSRNewSpatialReference(null);
            bool parsed =
                !text.StartsWith("http", StringComparison.OrdinalIgnoreCase)
                && Native.OSRSetFromUserInput(handle, text) == 0;
            if (parsed && Intern(handle) is { } crs)
                return Known[text] = crs;
            throw new InputException(
                GdalErrors.Cause.Contains("proj.db", StringComparison.Ordinal)
                    ? Messages.ProjDatabaseUnusable(GdalErrors.Cause)
                    : Messages.CrsUnknown(text)
            );
        }
    }

    /// <summary>The CRS of a dataset or layer; null if it has none, or one that is not tied to the Earth.</summary>
    public static Crs? Of(nint borrowed)
    {
        lock (Gate)
            return borrowed == 0 ? null : Intern(Native.OSRClone(borrowed));
    }

    /// <summary>The same projection, with another false easting and northing.</summary>
    public Crs WithFalseOrigin(double eastM, double northM)
    {
        lock (Gate)
        {
            CrsHandle copy = Native.OSRClone(Handle.DangerousGetHandle());
            _ = Native.OSRSetNormProjParm(copy, "false_easting", eastM);
            _ = Native.OSRSetNormProjParm(copy, "false_northing", northM);
            return Intern(copy) ?? this;
        }
    }

    public Transformer To(Crs target) =>
        transformers.GetOrAdd(target, _ => new(() => new Transformer(this, target))).Value;

    private static Crs? Intern(CrsHandle handle)
    {
        if (Native.OSRIsGeographic(handle) == 0 && Native.OSRIsProjected(handle) == 0)
            return null;
        if (Native.OSRExportToWktEx(handle, out nint text, ["FORMAT=WKT2_2019", null]) != 0)
            return null;
        // GDAL gives one file's WGS 84 now as a datum and now as an ensemble. Shards are matched by this text, so it
        // must not vary.
        string wkt = Ensemble().Replace(Native.Text(text), "DATUM[\"$1\",$2]");
        Native.VSIFree(text);
        return Known.GetOrAdd(wkt, _ => new Crs(handle, wkt));
    }

    [GeneratedRegex("""ENSEMBLE\["([^"]*) ensemble",MEMBER.*?(ELLIPSOID.*?),ENSEMBLEACCURACY\[[\d.]+\]\]""")]
    private static partial Regex Ensemble();
}
