using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;

namespace GridSoc.Tests.Geo;

public class DeflateTests : TinyRun
{
    [Theory]
    [InlineData("-ot Byte -co PREDICTOR=2 -scale -9e4 9e4 0 255", true)]
    [InlineData("-ot Int16 -co PREDICTOR=1", true)]
    [InlineData("-ot Int16 -co PREDICTOR=2", true)]
    [InlineData("-ot UInt16 -co PREDICTOR=2 -co SPARSE_OK=YES -a_nodata 0", true)]
    [InlineData("-co PREDICTOR=2", true)]
    [InlineData("-co PREDICTOR=3 -co BIGTIFF=YES", true)]
    [InlineData("-ot Float64", true)]
    [InlineData("-ot Float64 -co PREDICTOR=3", false)]
    [InlineData("-ot Int32 -co PREDICTOR=2", false)]
    [InlineData("-ot Int16 -co PREDICTOR=2 -co ENDIANNESS=BIG", false)]
    [InlineData("-ot UInt16 -co NBITS=12 -scale -9e4 9e4 0 4095", false)]
    [InlineData("-co NBITS=16 -co PREDICTOR=3 -scale 0 100 0 1", false)]
    public void Deflated_blocks_read_as_GDAL_unpacks_them(string options, bool directly)
    {
        Raster("plain.tif", (x, y) => y < 32 ? 0 : 9e4 * Math.Sin(x * y + 0.3 * x), Cells(200, 150));
        Do(
            $"gdal_translate -co COMPRESS=DEFLATE -co TILED=YES -co BLOCKXSIZE=48 -co BLOCKYSIZE=32 {options} "
                + $"plain.tif packed.tif && gdal_translate packed.tif unpacked.tif"
        );
        using RasterFile file = RasterFile.Open(At("packed.tif"));
        var reader = new SingleBandReader(file, file.Bands[0]);
        float[] cells = new float[200 * 150];
        reader.Read(file.Grid.All, cells, 200);
        Assert.Equal(ReadRaster("unpacked.tif"), cells);
        Assert.Equal(directly, ((GdalRaster)file).Deflated.ReadsDirectly);
    }

    /// <summary>The run covers part of the file, in more rows of tiles than are kept at once.</summary>
    [Theory]
    [InlineData("-co COMPRESS=DEFLATE", 1)]
    [InlineData("-co COMPRESS=DEFLATE -co PREDICTOR=3 -co BLOCKYSIZE=7", 5)]
    [InlineData("-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Int16 -srcwin 0 0 704 900", 2)]
    [InlineData("-co COMPRESS=LZW -co BLOCKYSIZE=100 -ot Byte", 3)]
    [InlineData("-ot Int64", 2)]
    [InlineData("-ot Float64 -a_ullr 0 0 709000 900000", 2)]
    public void Strips_that_are_kept_for_a_row_of_tiles_give_each_cell_its_value(string options, int threads)
    {
        static int Stock(int x, int y) => 20 + (7 * x + 13 * y) % 101;
        Raster("plain.tif", (x, y) => Stock(x, y), Cells(709, 900));
        Do($"gdal_translate {options} plain.tif s.tif");
        Inputs.Remove("soc");
        Inputs["soc_stock"] = "path = 's.tif', unit = 't/ha'";
        More = "[grid]\nbounds = [200000, 0, 650000, 850000]";
        Run(new() { Threads = threads });
        bool isSouthUp = options.Contains("a_ullr", StringComparison.Ordinal);
        Assert.Equal(
            from y in Enumerable.Range(50, 850)
            from x in Enumerable.Range(200, 450)
            select (float)Stock(x, isSouthUp ? 899 - y : y),
            Map("existing_upland")
        );
    }

    /// <summary>Linux counts the bytes that a shell's finished commands have read.</summary>
    [Fact]
    public void Checking_a_file_in_strips_does_not_read_it_again_for_each_strip()
    {
        Raster("plain.tif", (x, y) => 15 + 10 * Math.Sin(x * y), Cells(1000, 1000));
        Do("gdal_translate -co COMPRESS=DEFLATE -co BLOCKYSIZE=1 plain.tif soc.tif");

        string counts = Do("gridsoc check run.toml >/dev/null && grep rchar /proc/$$/io");

        long read = long.Parse(counts.Split(':')[1], System.Globalization.CultureInfo.InvariantCulture);
        Assert.InRange(read, 1, 50 * new FileInfo(At("soc.tif")).Length);
    }

    [Theory]
    [InlineData("-co TILED=YES")]
    [InlineData("-co TILED=YES -co PREDICTOR=3")]
    [InlineData("-co TILED=YES -co PREDICTOR=2 -ot Int16")]
    [InlineData("-co TILED=YES -co PREDICTOR=2 -ot Int16 -co BLOCKXSIZE=128 -co BLOCKYSIZE=128")]
    [InlineData("-co BLOCKYSIZE=64 -co ENDIANNESS=BIG")]
    [InlineData("-co BLOCKYSIZE=1")]
    public void Damage_inside_a_deflated_block_is_refused(string options)
    {
        Raster("plain.tif", (x, y) => 50 + 20 * Math.Sin(x * y), Cells(1024, 600));
        Do($"gdal_translate -co COMPRESS=DEFLATE {options} plain.tif s.tif");
        Close(50 + 20 * Math.Sin(6), AsStock("path = 's.tif'")[2 * 1024 + 3], 0.02);
        byte[] whole = File.ReadAllBytes(At("s.tif"));
        for (int part = 1; part < 10; part++)
        {
            byte[] damaged = [.. whole];
            damaged.AsSpan(whole.Length / 12 * part, 20 * part).Clear();
            File.WriteAllBytes(At("s.tif"), damaged);
            Refused("file-damaged: s.tif");
        }
    }
}
