using System.Runtime.InteropServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Text;
using GridSoc.Engine.World;
using GridSoc.Geo.Gdal;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Pairs cropland cells with the world map, for the second opinion on the inputs. A large grid is sampled at even steps
/// through each tile, so the sums do not depend on threads or shards. One for each thread.
/// </summary>
internal sealed class WorldSampler
{
    /// <summary>A grid of up to this many values is taken whole.</summary>
    private const long MostValuesTakenWhole = 1 << 21;

    /// <summary>Of a larger one, about this many cells are taken.</summary>
    private const int CellsSampled = 20_000;

    private readonly Plan plan;
    private readonly CellPacker packer;
    private readonly PackedCells cells;
    private readonly Transformer toWorld;
    private readonly int step;
    private readonly (int Layer, double[][] Steps, List<double> Sampled)[] compared;
    private readonly List<double> x = [],
        y = [],
        hectares = [];
    private int next;

    private WorldSampler(Plan plan, CellPacker packer, Transformer toWorld)
    {
        this.plan = plan;
        this.packer = packer;
        cells = packer.Cells;
        this.toWorld = toWorld;
        compared =
        [
            .. plan
                .Layers.Index()
                .Where(layer => layer.Item.Spec.Kind.InWorldMap is not null)
                .Select(layer => (layer.Index, cells.Steps(layer.Item.Spec), new List<double>())),
        ];
        long gridCells = plan.Grid.All.Cells;
        bool isSmall =
            gridCells <= CellsSampled || gridCells * compared.Sum(layer => layer.Steps.Length) <= MostValuesTakenWhole;
        // An odd step does not keep to one column of a tile.
        step = isSmall ? 1 : (int)Math.Min(gridCells / CellsSampled, plan.Side * plan.Side / 16) | 1;
    }

    /// <summary>Null if the run wants no second opinion, or its grid cannot be placed on the Earth.</summary>
    public static WorldSampler? For(Plan plan, CellPacker packer) =>
        plan.File.WantsSecondOpinion && new Findings().Try(null, () => plan.Grid.Crs.To(Crs.Wgs84)) is { } toWorld
            ? new(plan, packer, toWorld)
            : null;

    /// <summary>Takes its cells of a gathered batch.</summary>
    public void AddBatch()
    {
        for (; next < cells.Count; next += step)
        {
            (int column, int row) = packer.Position(next);
            (double east, double north) = plan.Grid.Point(column + 0.5, row + 0.5);
            x.Add(east);
            y.Add(north);
            hectares.Add(cells.CroplandHa[next]);
            foreach ((_, double[][] steps, List<double> sampled) in compared)
                sampled.Add(MeanAt(steps, next));
        }
        next -= cells.Count;
    }

    public void FinishTile(Summary summary)
    {
        toWorld.Apply(CollectionsMarshal.AsSpan(x), CollectionsMarshal.AsSpan(y));
        int[] worldCells = [.. x.Zip(y, WorldMap.Instance.CellAt)];
        foreach ((int layer, _, List<double> sampled) in compared)
        {
            summary.World[layer] = Sum(
                WorldMap.Instance[plan.Layers[layer].Spec.Kind.InWorldMap!.Quantity],
                worldCells,
                sampled
            );
            sampled.Clear();
        }
        x.Clear();
        y.Clear();
        hectares.Clear();
        next = 0;
    }

    private static double MeanAt(double[][] steps, int cell)
    {
        double sum = 0;
        foreach (double[] values in steps)
            sum += values[cell];
        return sum / steps.Length;
    }

    private WorldSums Sum(WorldQuantity world, int[] worldCells, List<double> sampled)
    {
        WorldSums sums = default;
        for (int i = 0; i < worldCells.Length; i++)
        {
            int cell = worldCells[i];
            double area = hectares[i];
            if (cell >= 0 && !double.IsNaN(sampled[i] + world.Mean[cell] + world.Low[cell] + world.High[cell]))
                sums += new WorldSums(
                    area,
                    area * sampled[i],
                    area * world.Mean[cell],
                    area * world.Low[cell],
                    area * world.High[cell]
                );
        }
        return sums;
    }
}
