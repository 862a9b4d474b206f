using System.IO.Compression;
using System.Runtime.InteropServices;
using CsCheck;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Tests.Geo;

/// <summary>Our own GeoTIFFs, as zlib, GDAL and libtiff read them.</summary>
public class TiffTests : TinyRun
{
    private const float Nodata = -9999;

    [Fact]
    public void Any_block_inflates_to_its_values_with_a_right_checksum()
    {
        var deflater = new FloatDeflater(256 * 256);
        byte[] bytes = new byte[FloatDeflater.MostBytes(256 * 256)];
        ForAll(Gen.Int, 1500, seed =>
        {
            var random = new Random(seed);
            float[] values = new float[random.Next(30) == 0 ? 256 * 256 : 16 * random.Next(1, 400)];
            (int top, double repeats, int longest) = (random.Next(256), random.NextDouble(), 1 << random.Next(9));
            bool saturated = random.Next(20) == 0;
            for (int i = 0; i < values.Length; )
            {
                int back =
                    i > 0 && random.NextDouble() < repeats ? 1 + random.Next(Math.Min(i, 1 << random.Next(15))) : 0;
                for (int left = random.Next(1, longest + 1); left > 0 && i < values.Length; left--, i++)
                    values[i] =
                        back > 0
                            ? values[i - back]
                            : BitConverter.Int32BitsToSingle(
                                saturated ? -1 : top << 24 ^ random.Next(1 << (24 + random.Next(7)))
                            );
            }
            ReadsBack(values, bytes.AsSpan(0, deflater.Encode(values, bytes)).ToArray());
        });
    }

    /// <summary>Gaps are rare or common, short or long, and may lie further apart than DEFLATE can reach.</summary>
    [Fact]
    public void Noise_between_any_gaps_inflates_to_itself_and_the_gaps_take_almost_no_room()
    {
        var deflater = new FloatDeflater(256 * 256);
        byte[] bytes = new byte[FloatDeflater.MostBytes(256 * 256)];
        ForAll(Gen.Int, 300, seed =>
        {
            var random = new Random(seed);
            float[] values = new float[random.Next(4) == 0 ? 256 * 256 : 128 * 128];
            (int longestData, int longestGap) = (1 << random.Next(18), 1 << random.Next(12));
            int gaps = 0;
            bool isGap = random.Next(2) == 0;
            for (int i = 0; i < values.Length; isGap = !isGap)
            {
                gaps += isGap ? 1 : 0;
                int end = Math.Min(values.Length, i + 1 + random.Next(isGap ? longestGap : longestData));
                for (; i < end; i++)
                    values[i] = isGap ? Nodata : 40 + 20 * random.NextSingle();
            }

            int length = deflater.Encode(values, bytes);

            ReadsBack(values, bytes[..length]);
            int data = values.Count(value => value != Nodata);
            Assert.InRange(length, 0, 4.2 * data + 8 * gaps + values.Length / 8);
        });
    }

    [Theory]
    [InlineData("deflate", 12)]
    [InlineData("smallest", 2)]
    [InlineData("zstd", 2)]
    [InlineData("lzw", 4)]
    [InlineData("none", 2)]
    public void Every_level_of_any_map_reads_back(string compression, int cases)
    {
        int turn = 0;
        ForAll(Gen.Int, cases, seed =>
        {
            var random = new Random(seed);
            (bool isBig, bool isFlags, bool overviews) = (turn % 2 == 1, turn % 4 == 2, turn++ % 5 != 3);
            Grid grid = Cells(random.Next(1, 2300), random.Next(1, 600));
            var pyramid = new Pyramid(grid.All, 128, 128 << random.Next(3), overviews);
            (double gaps, int patch, int kinds) = (
                random.NextDouble(),
                random.Next(1, 300),
                isFlags ? 16 : 1 << random.Next(1, 24)
            );
            float[] cells =
            [
                .. Enumerable
                    .Range(0, (int)grid.All.Cells)
                    .Select(i =>
                        (i % grid.Width / patch + i / grid.Width / patch) % 3 == 1 || random.NextDouble() < gaps
                            ? Nodata
                            : random.Next(kinds) * (isFlags ? 1 : 100f / kinds)
                    ),
            ];
            WriteMap(
                grid,
                cells,
                new(pyramid, GeoTags.Of(grid, At("place.tif")), compression, isFlags, "a <b> & 碳", "t C/ha", default)
                {
                    LargestClassic = isBig ? 0 : uint.MaxValue,
                }
            );

            Assert.Equal(isBig ? 43 : 42, File.ReadAllBytes(At("m.tif"))[2]);
            string validate = overviews
                ? " && /usr/bin/python3 -m osgeo_utils.samples.validate_cloud_optimized_geotiff --full-check=yes m.tif"
                : "";
            Says(
                Do("tiffinfo -D m.tif && tiffcp -c none m.tif plain.tif && gdalinfo m.tif" + validate),
                "Description = a <b> & 碳",
                "Unit Type: t C/ha",
                "EASE-Grid"
            );
            Assert.Equal(cells, ReadRaster("m.tif").Select(value => float.IsNaN(value) ? Nodata : value));
            for (int level = 1; level < pyramid.Levels; level++)
            {
                cells = Halved(cells, pyramid.WidthAt(level - 1), isFlags);
                Do($"gdal_translate -oo OVERVIEW_LEVEL={level - 1} -co COMPRESS=DEFLATE m.tif level.tif");
                float[] read = ReadRaster("level.tif");
                Assert.Equal(cells.Length, read.Length);
                Assert.True(
                    cells
                        .Zip(read)
                        .All(pair => Math.Abs(pair.First - (float.IsNaN(pair.Second) ? Nodata : pair.Second)) < 1e-4)
                );
            }
        });
    }

    [Fact]
    public void A_CRS_that_GeoTIFF_cannot_hold_goes_with_the_map()
    {
        Raster("soc.tif", (_, _) => 10, Cells(crs: "+proj=igh +datum=WGS84"));
        Run();
        Says(Do("gdalinfo out/maps/quality.tif"), "Homolosine", "STATISTICS_VALID_PERCENT=100");
    }

    private static void ReadsBack(float[] values, byte[] encoded)
    {
        using var inflated = new MemoryStream();
        using (var zlib = new ZLibStream(new MemoryStream(encoded), CompressionMode.Decompress))
            zlib.CopyTo(inflated);
        Assert.True(MemoryMarshal.AsBytes(values.AsSpan()).SequenceEqual(inflated.ToArray()));
    }

    private static float[] Halved(float[] cells, int width, bool isFlags)
    {
        int height = cells.Length / width,
            half = (width + 1) / 2;
        float Of(int i)
        {
            float[] four =
            [
                .. from y in new[] { i / half * 2, i / half * 2 + 1 }
                from x in new[] { i % half * 2, i % half * 2 + 1 }
                where x < width && y < height && cells[y * width + x] != Nodata
                select cells[y * width + x],
            ];
            return four.Length == 0 ? Nodata
                : isFlags ? four[0]
                : four.Average();
        }
        return [.. Enumerable.Range(0, half * ((height + 1) / 2)).Select(Of)];
    }

    private void WriteMap(Grid grid, float[] cells, MapTags tags)
    {
        int side = tags.Pyramid.Tile;
        var encoder = new TileEncoder(tags.Pyramid, tags.Compression);
        File.Delete(At("m.blocks"));
        File.Delete(At("m.tif"));
        using var store = BlockStore.Create(At(tags.Pyramid.HasOverviews ? "m.blocks" : "m.tif"));
        foreach (Window tile in grid.All.Split(side).Reverse())
        {
            float[] blocks =
            [
                .. from block in new Window(tile.X, tile.Y, side, side).Split(128)
                from y in Enumerable.Range(block.Y, 128)
                from x in Enumerable.Range(block.X, 128)
                select x < grid.Width && y < grid.Height ? cells[y * grid.Width + x] : Nodata,
            ];
            encoder.Write(tile, block => blocks.AsSpan(block * 128 * 128, 128 * 128), tags.IsFlags, store);
        }
        var assembler = new MapAssembler(tags, default);
        if (!tags.Pyramid.HasOverviews)
        {
            assembler.FinishInPlace(store);
            return;
        }
        using var target = BlockStore.Create(At("m.tif"));
        assembler.Assemble([store], store, target);
    }
}
