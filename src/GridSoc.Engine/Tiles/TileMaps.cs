using System.Numerics;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Results;
using GridSoc.Geo.Gdal;
using GridSoc.Geo.Rasters;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// One tile of every output map, held block after block as the files store them. One for each thread.
/// </summary>
internal sealed class TileMaps
{
    private readonly int side,
        blockSide;
    private readonly PackedCells cells;
    private readonly MapWriter[] writers;
    private readonly (MapSpec Spec, double[] Values, float[] Tile)[] maps;
    private readonly int[] places = new int[CellKernel.MaxCells];
    private readonly float[] narrowed = new float[CellKernel.MaxCells];
    private readonly List<Window> blocks = [];

    public TileMaps(Plan plan, PackedCells cells, ScenarioBatch[] scenarios, MapWriter[] writers)
    {
        (side, blockSide, this.cells, this.writers) = (plan.Side, plan.Settings.Grid.Block, cells, writers);
        maps =
        [
            .. plan
                .Settings.Output.Maps.Take(writers.Length)
                .Select(map =>
                    (
                        map,
                        map switch
                        {
                            { Scenario: not null } => scenarios[
                                Array.FindIndex(plan.Settings.Scenarios, s => s.Name == map.Scenario)
                            ]
                                .Result(map.Land, Names.Parse<Outcome>(map.Quantity), map.IsSd),
                            { Quantity: MapSpec.Area } => cells.CellAreaHa,
                            { Quantity: MapSpec.QualityFlags } => cells.Batch.Flags,
                            _ => (map.IsSd ? cells.Batch[map.Land].Sd : cells.Batch[map.Land].Value)[
                                (int)Names.Parse<Stock>(map.Quantity)
                            ],
                        },
                        new float[side * side]
                    )
                ),
        ];
    }

    /// <summary>Starts a tile. Only blocks that hold cropland are filled and written.</summary>
    public void Begin(CellMask cropland)
    {
        blocks.Clear();
        blocks.AddRange(new Window(0, 0, side, side).Split(blockSide).Where(cropland.AnyIn));
        foreach (Window block in blocks)
        foreach ((_, _, float[] tile) in maps)
            Cells(tile, block).Fill(MapWriter.Nodata);
    }

    /// <summary>Puts an evaluated batch in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter()
    {
        Span<int> at = places.AsSpan(0, cells.Batch.Count);
        int sideBits = BitOperations.Log2((uint)side),
            blockBits = BitOperations.Log2((uint)blockSide),
            within = blockSide - 1;
        for (int i = 0; i < at.Length; i++)
        {
            int x = cells.Index[i] & (side - 1),
                y = cells.Index[i] >> sideBits;
            at[i] = ((y & ~within) << sideBits) + (((x & ~within) + (y & within)) << blockBits) + (x & within);
        }
        foreach ((MapSpec map, double[] values, float[] tile) in maps)
        {
            Narrow(map, values);
            ReadOnlySpan<float> from = narrowed.AsSpan(0, at.Length);
            for (int i = 0; i < at.Length; i++)
                tile[at[i]] = from[i];
        }
    }

    /// <summary>Encodes and writes the tile. A map that another thread is writing is left for last.</summary>
    public void Write(Window tile, Summary summary)
    {
        var waiting = new Queue<int>(Enumerable.Range(0, maps.Length));
        for (int refused = 0; waiting.TryDequeue(out int map); )
        {
            if (!writers[map].Gate.TryEnter(refused > waiting.Count ? Timeout.Infinite : 0))
            {
                waiting.Enqueue(map);
                refused++;
                continue;
            }
            try
            {
                foreach (Window block in blocks)
                {
                    MapStatistics statistics = MapStatistics.Of(Cells(maps[map].Tile, block), MapWriter.Nodata);
                    summary.Maps[map] += statistics;
                    if (statistics.Count > 0)
                        writers[map]
                            .Write(
                                block with
                                {
                                    X = tile.X + block.X,
                                    Y = tile.Y + block.Y,
                                },
                                Cells(maps[map].Tile, block)
                            );
                }
            }
            finally
            {
                writers[map].Gate.Exit();
            }
            refused = 0;
        }
    }

    private Span<float> Cells(float[] tile, Window block) =>
        tile.AsSpan(block.Y * side + block.X * blockSide, blockSide * blockSide);

    // Area and quality are known even where an input is missing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Narrow(MapSpec map, double[] values)
    {
        (double[] share, double[] complete) = (cells.Batch[map.Land].Share, cells.Batch.Complete);
        (bool isArea, bool always) = (
            map.Quantity == MapSpec.Area,
            map.Quantity is MapSpec.Area or MapSpec.QualityFlags
        );
        Vector<double> Lanes(int i)
        {
            Vector<double> value = new(values, i),
                held = new(share, i);
            Vector<long> shown =
                Vector.GreaterThan(always ? held : held * new Vector<double>(complete, i), Vector<double>.Zero)
                & Vector.Equals(value, value);
            return Vector.ConditionalSelect(shown, isArea ? value * held : value, new Vector<double>(MapWriter.Nodata));
        }
        for (int i = 0; i < cells.Batch.Count; i += Vector<float>.Count)
            Vector.Narrow(Lanes(i), Lanes(i + Vector<double>.Count)).CopyTo(narrowed, i);
    }
}
