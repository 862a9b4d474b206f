using CsCheck;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Triangulate;

namespace GridSoc.Tests.Geo;

public class CoverageTests
{
    private static readonly Grid Grid = TinyRun.Cells(12, 12, 1);
    private static readonly Gen<Coordinate> Point = Gen.Select(Between(-3, 15), Between(-3, 15), (x, y) =>
        new Coordinate(x, y)
    );

    [Fact]
    public void Coverage_equals_the_area_of_an_overlay() => ForAll(Point.Array[3, 12], 40, points =>
        {
            Geometry shape = GeometryFixer.Fix(new Polygon(new([.. points, points[0]]))).Buffer(0.3, 30);
            double[] coverage = Cover(shape);
            for (int i = 0; i < coverage.Length; i++)
                Near(
                    shape
                        .Intersection(shape.Factory.ToGeometry(new(i % 12, i % 12 + 1, 11 - i / 12, 12 - i / 12)))
                        .Area,
                    coverage[i],
                    1e-9
                );
        });

    [Fact]
    public void The_coverage_of_a_partition_sums_to_1() => ForAll(Point.Array[3, 40], 40, sites =>
        {
            var voronoi = new VoronoiDiagramBuilder { ClipEnvelope = new(-5, 20, -5, 20) };
            voronoi.SetSites(sites);
            double[][] parts = [.. voronoi.GetDiagram(new()).Geometries.Select(Cover)];
            for (int i = 0; i < 144; i++)
                Near(1, parts.Sum(part => part[i]), 1e-7);
        });

    [Fact]
    public void A_border_along_cell_edges_touches_no_cell_beyond() =>
        Assert.Equal(
            Enumerable.Repeat(1.0, 6),
            Cover(new GeometryFactory().ToGeometry(new(2, 5, 4, 6))).Where(c => c != 0)
        );

    [Theory]
    [InlineData(1, 12_308.464)]
    [InlineData(61, 6_123.141)]
    public void Degree_cells_have_their_area_on_the_ellipsoid(double north, double km2) =>
        Near(km2 * 100, Area(new(Crs.Wgs84, 0, north, 1, 1, 1, 1)), 0.05);

    [Fact]
    public void A_Mercator_cell_at_60_north_is_about_a_quarter_of_its_size()
    {
        // Snyder 1987: on the ellipsoid the scale is cos φ times each radius of curvature over a.
        double flat = 1 - 0.00669438 * 0.75;
        Close(
            25 * (1 - 0.00669438) / (flat * flat),
            Area(new(Crs.Parse("EPSG:3857"), 0, 8_399_737.89 + 500, 1000, 1000, 1, 1)),
            1e-5
        );
    }

    [Fact]
    public void A_grid_in_feet_has_its_area_in_hectares() =>
        Close(
            304.8 * 304.8 / 1e4,
            Area(
                new(
                    Crs.Parse("+proj=aea +lat_1=30 +lat_2=45 +lon_0=-96 +datum=WGS84 +units=ft"),
                    0,
                    1e7,
                    1000,
                    1000,
                    5,
                    5
                )
            )
        );

    private static double Area(Grid grid)
    {
        double[] hectares = new double[1];
        new CellAreas(grid).Fill(new(0, 0, 1, 1), hectares, 1);
        return hectares[0];
    }

    // In tiles of 5, so that most edges lie outside the tile in hand.
    private static double[] Cover(Geometry geometry)
    {
        var outline = new Outline(
            new([
                .. PolygonExtracter
                    .GetPolygons(geometry)
                    .Cast<Polygon>()
                    .Select(p =>
                        p.Holes.Prepend(p.Shell)
                            .Select(r => new Ring(r.GetOrdinates(Ordinate.X), r.GetOrdinates(Ordinate.Y)))
                            .ToArray()
                    ),
            ]),
            Grid
        );
        double[] coverage = new double[144];
        var accumulator = new AreaAccumulator();
        foreach (Window tile in Grid.All.Split(5))
        {
            List<Run> runs = [];
            outline.Cover(tile, accumulator, runs);
            foreach (Run run in runs)
                coverage.AsSpan((tile.Y + run.Row) * 12 + tile.X + run.Column, run.Length).Fill(run.Coverage);
        }
        return coverage;
    }
}
