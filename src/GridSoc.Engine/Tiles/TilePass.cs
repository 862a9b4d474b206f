using GridSoc.Engine.Contract;
using GridSoc.Engine.Planning;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Tiff;

namespace GridSoc.Engine.Tiles;

/// <summary>
/// Works through tiles on all threads, and hands on their sums in tile order, so that no total depends on the threads.
/// </summary>
internal static class TilePass
{
    public static void Run(
        Plan plan,
        Window[] tiles,
        List<BlockStore>? stores,
        RunOptions options,
        Action<Window, Summary> inOrder
    )
    {
        Dictionary<int, Summary> early = [];
        int next = 0;
        Workers.Run(
            tiles.Length,
            options.ThreadCount,
            (jobs, cancel) =>
            {
                var worker = new TileWorker(plan, stores, cancel);
                foreach (int job in jobs)
                {
                    Summary summary = worker.Process(tiles[job]);
                    lock (early)
                    {
                        early[job] = summary;
                        for (; early.Remove(next, out Summary? due); next++)
                            using (due)
                                inOrder(tiles[next], due);
                        options.Progress?.Report((double)next / tiles.Length);
                    }
                }
            },
            options.Cancellation
        );
    }

    public static Summary Sum(Plan plan, Window[] tiles, List<BlockStore>? stores, RunOptions options)
    {
        var total = new RunningTotal(stores is null ? new(plan.Schema) : Summary.ForGrid(plan.Schema), options);
        Run(plan, tiles, stores, options, total.Add);
        return total.Finish();
    }
}
