using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Kernels;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Tiles;
using GridSoc.Geo;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;
using static GridSoc.Engine.Contract.TextBlock;

namespace GridSoc.Engine.Explaining;

/// <summary>One cell's way from the files to the maps. It is read and computed by the code that a run uses.</summary>
internal static class Explanation
{
    /// <param name="plan">The run.</param>
    /// <param name="place">Longitude and latitude, in WGS 84.</param>
    /// <param name="mostValues">How many bands or time steps of a layer to list.</param>
    public static List<TextBlock> Of(Plan plan, (double Longitude, double Latitude) place, int mostValues)
    {
        if (plan.Grid.CellAt(place.Longitude, place.Latitude) is not (int column, int row))
            throw new InputException(
                Messages.PlaceOutsideGrid(
                    place.Longitude,
                    place.Latitude,
                    plan.File.Path,
                    plan.Grid.BoundsIn(Crs.Wgs84).ToString()
                )
            );
        int side = plan.Side;
        Window tile = plan.Grid.All.Intersect(new(column / side * side, row / side * side, side, side));
        int cell = (row - tile.Y) * side + column - tile.X;
        var scratch = new AlignmentScratch(plan.Grid, side);
        var coverage = new TileCoverage(plan, scratch.Accumulator);
        var inputs = new TileInputs(plan, coverage, scratch);
        var packer = new CellPacker(plan, inputs) { Tile = tile };
        PackedCells cells = packer.Cells;
        var unused = new Summary(plan.Schema);
        bool hasLand = coverage.MoveTo(tile) && inputs.Read(tile, unused) && Holds(inputs.Cropland, cell);

        var about = new TextBlock(Tr("The cell"));
        about.Add(Tr("place"), Tr($"longitude {place.Longitude}, latitude {place.Latitude}"));
        about.Add(Tr("cell"), Tr($"column {column}, row {row}, counted from 0 at the top left"));
        about.Add(Tr("grid"), plan.Grid.ToString());
        foreach ((string name, double share) in RegionsOf(plan, coverage, cell))
            about.Add(Tr("region"), Tr($"{name}, on {Number(100 * share)} % of the cell"));
        var sources = new LayerSources(place, mostValues);
        if (!hasLand)
        {
            string why = Holds(coverage.Touched, cell)
                ? Tr("The cell holds no land of the kinds that this run computes, so the maps have no value here.")
                : Tr("The cell lies in none of the run's regions, so the maps have no value here.");
            return [about, .. sources.OfLayers(plan, null), new TextBlock(Tr("Result")).Add("", why)];
        }

        var kernel = new SummedKernel(plan.Job, plan.Schema, cells, packer.Locate, CancellationToken.None);
        (MapSpec Map, MapColumn Column)[] maps = [.. plan.Job.Maps.Select(map => (map, kernel.ColumnOf(map)))];
        foreach (Layer layer in plan.Layers.Where(layer => layer.Spec.Error.IsAny))
            cells.Errors(layer.Spec);
        packer.Add(cell, coverage: 1);
        packer.Gather(unused);
        kernel.Evaluate();
        kernel.Draw();
        about.Add(Tr("area"), $"{Number(cells.CellAreaHa[0])} ha");
        return [about, .. sources.OfLayers(plan, cells), .. kernel.Explain(), Results(plan, maps)];
    }

    private static bool Holds(CellMask mask, int cell) => (mask.Words[cell / 64] >> (cell % 64) & 1) != 0;

    private static List<(string Name, double Share)> RegionsOf(Plan plan, TileCoverage coverage, int cell)
    {
        (int row, int column) = Math.DivRem(cell, plan.Side);
        List<(string, double)> regions = [];
        foreach (
            (int region, int first, int end) in coverage.Selected.Where(part => part.Region != TileCoverage.NoRegion)
        )
        foreach (Run run in coverage.Runs(first, end))
            if (run.Row == row && column >= run.Column && column < run.Column + run.Length)
                regions.Add((plan.Zones[region].Name, run.Coverage));
        return regions;
    }

    /// <summary>A map's standard deviation stands beside it.</summary>
    private static TextBlock Results(Plan plan, (MapSpec Map, MapColumn Column)[] maps)
    {
        Dictionary<string, double> values = maps.ToDictionary(
            map => map.Map.Name,
            map => map.Column.Share[0] > 0 ? map.Column.Values[0] : double.NaN
        );
        var results = new TextBlock(Tr("Result"));
        foreach (MapSpec map in maps.Select(map => map.Map).Where(map => !map.IsSd))
        {
            if (map.OnRequest && plan.Schema.Maps.All(written => written.Name != map.Name))
                continue;
            double value = values[map.Name];
            string spread = values.TryGetValue(map.Sd().Name, out double sd) ? $" ± {Number(sd)}" : "";
            results.Add(
                map.Name,
                double.IsNaN(value) ? Number(value)
                    : map.AreClasses == true ? Tr($"{value}: {Term(map.Flags!.First(one => one.Value == value).Label)}")
                    : map.Flags is { } bits
                        ? Flags((int)value, map.Quantity == MapSpec.Quality ? plan.Settings.QualityBits : bits)
                    : $"{Number(value)}{spread} {map.Unit}"
            );
        }
        return results;
    }

    private static string Flags(int value, FlagBit[] bits)
    {
        string set = Listed(bits.Where(bit => (bit.Value & value) != 0).Select(bit => Term(bit.Label)));
        return Tr($"{value}: {(value == 0 ? Tr("no flag") : set)}");
    }
}
