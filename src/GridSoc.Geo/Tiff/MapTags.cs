using System.Globalization;
using System.Security;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Geo.Tiff;

/// <summary>The tags that place a grid on the Earth, as GDAL writes them.</summary>
/// <param name="Tags">GeoTIFF's.</param>
/// <param name="Sidecar">The .aux.xml that GDAL needs for a CRS that GeoTIFF cannot hold; otherwise null.</param>
internal sealed record GeoTags(TiffTag[] Tags, byte[]? Sidecar)
{
    public const string SidecarEnding = ".aux.xml";

    /// <summary>
    /// Has GDAL write a map of one cell at <paramref name="scratchPath"/>, and takes the tags from it.
    /// </summary>
    public static GeoTags Of(Grid grid, string scratchPath)
    {
        using (
            var writer = new MapWriter(
                scratchPath,
                grid with
                {
                    Width = 1,
                    Height = 1,
                },
                new("none", Sparse: true),
                "",
                ""
            )
        )
            writer.Finish(default);
        return new(
            [.. TiffDirectories.Read(File.ReadAllBytes(scratchPath), [33550, 33922, 34264, 34735, 34736, 34737])],
            File.Exists(scratchPath + SidecarEnding) ? File.ReadAllBytes(scratchPath + SidecarEnding) : null
        );
    }
}

/// <summary>All that a map's file says beside its cells.</summary>
internal sealed record MapTags(
    Pyramid Pyramid,
    GeoTags Place,
    string Compression,
    bool IsFlags,
    string Description,
    string Unit,
    MapStatistics Statistics
)
{
    private enum Tag : ushort
    {
        SubfileType = 254,
        Width = 256,
        Height = 257,
        BitsPerSample = 258,
        Compression = 259,
        Photometric = 262,
        SamplesPerPixel = 277,
        PlanarConfiguration = 284,
        TileWidth = 322,
        TileHeight = 323,
        TileOffsets = 324,
        TileByteCounts = 325,
        SampleFormat = 339,
        GdalMetadata = 42112,
        GdalNodata = 42113,
    }

    /// <summary>A classic TIFF ends at 4 GB. A file of more bytes of blocks than this is a BigTIFF.</summary>
    public long LargestClassic { get; init; } = 4_000_000_000;

    public List<TiffTag> Directory(int level, long[] offsets, long[] lengths, bool isBig)
    {
        const int Unsigned = 1,
            Floating = 3;
        static TiffTag Short(Tag tag, int value) => TiffTag.OfShort((ushort)tag, value);
        static TiffTag Long(Tag tag, params long[] values) => TiffTag.OfLongs((ushort)tag, values);
        return
        [
            Long(Tag.Width, Pyramid.WidthAt(level)),
            Long(Tag.Height, Pyramid.HeightAt(level)),
            Short(Tag.BitsPerSample, IsFlags ? 8 : 32),
            Short(Tag.Compression, BlockEncoder.TagOf(Compression)),
            Short(Tag.Photometric, 1),
            Short(Tag.SamplesPerPixel, 1),
            Short(Tag.PlanarConfiguration, 1),
            Short(Tag.TileWidth, Pyramid.Block),
            Short(Tag.TileHeight, Pyramid.Block),
            TiffTag.OfLongs((ushort)Tag.TileOffsets, offsets, wide: isBig),
            Long(Tag.TileByteCounts, lengths),
            Short(Tag.SampleFormat, IsFlags ? Unsigned : Floating),
            TiffTag.OfText(
                (ushort)Tag.GdalNodata,
                (IsFlags ? MapWriter.ByteNodata : MapWriter.Nodata).ToString(CultureInfo.InvariantCulture)
            ),
            .. level == 0
                ? [.. Place.Tags, TiffTag.OfText((ushort)Tag.GdalMetadata, Metadata())]
                : (TiffTag[])[Long(Tag.SubfileType, 1)],
        ];
    }

    private string Metadata()
    {
        // GDAL escapes each value twice.
        static string Text(string name, string role, string text) =>
            text == ""
                ? ""
                : $"<Item name=\"{name}\" sample=\"0\" "
                    + $"role=\"{role}\">{SecurityElement.Escape(SecurityElement.Escape(text))}</Item>\n";
        string Number(string name, double value) =>
            Statistics.Count == 0
                ? ""
                : string.Create(
                    CultureInfo.InvariantCulture,
                    $"<Item name=\"STATISTICS_{name}\" sample=\"0\">{value:G14}</Item>\n"
                );
        return string.Concat(
            "<GDALMetadata>\n",
            Number("MAXIMUM", Statistics.Max),
            Number("MEAN", Statistics.Mean),
            Number("MINIMUM", Statistics.Min),
            Number("STDDEV", Statistics.Sd),
            Number("VALID_PERCENT", 100 * Statistics.Count / Pyramid.Cells.Cells),
            Text("UNITTYPE", "unittype", Unit),
            Text("DESCRIPTION", "description", Description),
            "</GDALMetadata>\n"
        );
    }
}
