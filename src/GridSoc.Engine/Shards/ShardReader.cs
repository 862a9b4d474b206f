using System.Runtime.CompilerServices;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Shards;

/// <summary>Turns a shard's stored tiles into this version's summaries, by the names of their numbers.</summary>
internal sealed class ShardReader
{
    private const int Absent = -1;

    private readonly ShardLayout stored;
    private readonly ResultSchema schema;

    /// <summary>For each number that this version has, where the shard has it.</summary>
    private readonly int[] fields,
        sums,
        channels,
        histograms;

    /// <summary>
    /// An absent field or histogram is 0, and an absent preview has no values. The sums, which make the tables, must
    /// all be there.
    /// </summary>
    public ShardReader(ShardLayout stored, ResultSchema schema, string folder)
    {
        this.stored = stored;
        this.schema = schema;
        var wanted = ShardLayout.Of(schema);
        string[] sumNames = [.. wanted.ZoneSums.SelectMany(sum => sum.Names)];
        fields = Find(wanted.Fields, stored.Fields);
        sums = Find(sumNames, stored.ZoneSums.SelectMany(sum => sum.Names));
        channels = Find(wanted.PixelChannels, stored.PixelChannels);
        histograms = Find(wanted.Histograms, stored.Histograms);
        HashSet<string> optional = [.. wanted.ZoneSums.Where(sum => sum.IsOptional).SelectMany(sum => sum.Names)];
        string[] lacking = [.. sumNames.Where((name, i) => sums[i] == Absent && !optional.Contains(name))];
        if (lacking.Length > 0)
            throw new InputException(Messages.ShardLacksSums(folder, Messages.Some(lacking)));
    }

    public Summary Read(BinaryReader reader, Window tile)
    {
        var summary = new Summary(schema);
        void TakeZone(int zone, double[] zoneSums, KindSums kinds)
        {
            Copy(zoneSums, sums, summary.OpenZone(zone).Numbers.AsSpan());
            summary.OpenZone(zone).Kinds.AddAll(kinds);
            summary.Trim();
        }
        StoredTile numbers = stored.ReadTile(reader, (int)ReportAggregates.FrameOf(schema.Grid, tile).Cells, TakeZone);
        int next = 0;
        ShardLayout.EachField(summary, part =>
        {
            Copy(numbers.Fields, fields.AsSpan(next, part.Length), part);
            next += part.Length;
        });

        summary.Clouds.AddRange(numbers.Clouds);
        if (numbers.Pixels.Length > 0)
            summary.Aggregates = ToAggregates(numbers, tile);
        return summary;
    }

    private static int[] Find(string[] wanted, IEnumerable<string> present)
    {
        Dictionary<string, int> positions = [];
        foreach ((int position, string name) in present.Index())
            positions[name] = position;
        return [.. wanted.Select(name => positions.GetValueOrDefault(name, Absent))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Copy<T>(ReadOnlySpan<T> from, ReadOnlySpan<int> positions, Span<T> to)
    {
        for (int i = 0; i < positions.Length; i++)
            if (positions[i] != Absent)
                to[i] = from[positions[i]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReportAggregates ToAggregates(StoredTile numbers, Window tile)
    {
        const int Bins = ReportAggregates.Bins;
        var aggregates = new ReportAggregates(schema, tile);
        int stride = stored.PixelChannels.Length;
        for (int channel = 0; channel < channels.Length; channel++)
        {
            Span<float> pixels = aggregates.Channel(channel);
            int first = channels[channel];
            for (int pixel = 0; pixel < pixels.Length; pixel++)
                pixels[pixel] = first == Absent ? float.NaN : numbers.Pixels[first + pixel * stride];
        }
        for (int i = 0; i < histograms.Length; i++)
            if (histograms[i] != Absent)
                Array.Copy(numbers.Histograms, histograms[i] * Bins, aggregates.Histograms, i * Bins, Bins);
        return aggregates;
    }
}
