using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Maps;

namespace GridSoc.Tests.Commands;

public class GraticuleTests
{
    [Fact]
    public void Longitudes_are_labelled_on_both_sides_of_the_antimeridian()
    {
        var fiji = new Grid(Crs.Wgs84, 176.5, -15.5, 0.1, 0.1, 60, 40);

        Dictionary<string, float> meridians = Labelled(fiji, isMeridian: true);

        Assert.Equal(["177°E", "178°E", "179°E", "180°", "179°W", "178°W"], meridians.Keys);
        Assert.Equal(35, meridians["180°"], 0.01);
        Assert.Equal(55, meridians["178°W"], 0.01);
    }

    [Fact]
    public void A_projected_map_of_the_world_has_labels_though_its_lines_end_short_of_the_edge()
    {
        // On Lambert's cylinder, x = R × longitude and y = R × sin(latitude). A cell is a hundredth of R.
        const double Radius = 6_371_000,
            Cell = Radius / 100;
        var world = new Grid(Crs.Parse($"+proj=cea +R={Radius}"), -315 * Cell, 101 * Cell, Cell, Cell, 630, 202);

        Assert.Equal(315 + 100 * Math.PI / 3, Labelled(world, isMeridian: true)["60°E"], 0.01);
        Assert.Equal(101 - 100 * 0.5, Labelled(world, isMeridian: false)["30°N"], 0.01);
    }

    [Fact]
    public void A_meridian_that_ends_at_the_pole_does_not_label_the_one_beyond_it()
    {
        var arctic = new Grid(Crs.Parse("EPSG:3995"), -4e6, 4e6, 1e5, 1e5, 80, 80);

        Assert.Equal(["0°"], Labelled(arctic, isMeridian: true).Keys);
    }

    private static Dictionary<string, float> Labelled(Grid grid, bool isMeridian) =>
        Graticule
            .Of(grid)
            .Where(line => line.IsMeridian == isMeridian && line.Crossing(grid) is not null)
            .ToDictionary(line => line.Label, line => line.Crossing(grid).Value);
}
