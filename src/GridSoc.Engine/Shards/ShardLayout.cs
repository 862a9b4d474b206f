using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.World;
using GridSoc.Geo.Rasters;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Shards;

/// <summary>
/// One tile's record in sums.bin, as plain numbers in the order of its shard's <see cref="ShardLayout"/>.
/// </summary>
internal sealed record StoredTile(double[] Fields, float[] Pixels, double[] Histograms)
{
    public ZoneClouds[] Clouds { get; init; } = [];
}

/// <summary>Takes one zone's part of a tile's record as it is read, since all the parts may not fit in memory.</summary>
internal delegate void StoredZone(int zone, double[] sums, KindSums kinds);

/// <summary>
/// Names every number in a shard's sums.bin, so that a merge finds each by its name. docs/cluster.md gives the format.
/// </summary>
/// <param name="Fields">The numbers that a tile has once.</param>
/// <param name="ZoneSums">The numbers that it has for each zone.</param>
/// <param name="PixelChannels">The numbers that it has for each pixel of the report's coarse maps.</param>
/// <param name="Histograms">The report's histograms.</param>
internal sealed record ShardLayout(string[] Fields, SumSpec[] ZoneSums, string[] PixelChannels, string[] Histograms)
{
    private static readonly string[] Statistics = ["count", "sum", "sum_of_squares", "min", "max"];

    /// <summary>
    /// Set for an earlier format, whose records are framed in another way. It is given the tile's pixels.
    /// </summary>
    internal Func<BinaryReader, int, StoredZone, StoredTile>? ReadEarlierTile { get; init; }

    /// <summary>Whether each zone's sums are followed by its land by kind.</summary>
    public bool? HasKinds { get; init; }

    public static ShardLayout Of(ResultSchema schema) =>
        new(
            [
                .. Enum.GetValues<Tally>().Select(Names.Of),
                .. schema.Layers.Select(MissingName),
                .. schema.Layers.Select(layer => $"layer.{layer}.zero_ha"),
                .. schema.Layers.Select(layer => $"layer.{layer}.weighted_sum"),
                .. StatisticsNames(schema.Maps.Select(map => map.Name), schema.Layers),
                .. schema.Layers.SelectMany(layer => WorldSums.Names.Select(sum => $"layer.{layer}.world.{sum}")),
            ],
            schema.Sums,
            ReportAggregates.ChannelNames(schema.Previews),
            [.. schema.Previews.Select(preview => preview.Name)]
        )
        {
            HasKinds = schema.Job.SumsByKind ? true : null,
        };

    public static string MissingName(string layer) => $"layer.{layer}.missing_ha";

    /// <summary>Of the maps, then of the layers' possible values, then of their impossible ones.</summary>
    public static IEnumerable<string> StatisticsNames(IEnumerable<string> maps, string[] layers)
    {
        string[] subjects =
        [
            .. maps.Select(map => $"map.{map}"),
            .. layers.Select(layer => $"layer.{layer}.values"),
            .. layers.Select(layer => $"layer.{layer}.rejected"),
        ];
        return subjects.SelectMany(subject => Statistics.Select(statistic => $"{subject}.{statistic}"));
    }

    public static void WriteTile(BinaryWriter writer, Summary summary)
    {
        EachField(summary, numbers => writer.Write(MemoryMarshal.AsBytes(numbers)));
        int[] zones = [.. summary.ZonesMet];
        writer.Write(zones.Length);
        foreach (int zone in zones)
        {
            writer.Write(zone);
            writer.Write(MemoryMarshal.AsBytes(summary.SumsOf(zone).Numbers.AsSpan()));
            if (summary.Schema.Job.SumsByKind)
                WriteKinds(writer, summary.SumsOf(zone).Kinds);
        }
        writer.Write(summary.Clouds.Count);
        foreach ((int zone, int set, ErrorCloud[] clouds) in summary.Clouds)
        {
            writer.Write(zone);
            writer.Write(set);
            writer.Write(clouds.Length);
            writer.Write(MemoryMarshal.AsBytes(clouds.AsSpan()));
        }
        writer.Write(summary.Aggregates is not null);
        if (summary.Aggregates is not { } aggregates)
            return;
        writer.Write(MemoryMarshal.AsBytes(PixelByPixel(aggregates).AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(aggregates.Histograms.AsSpan()));
    }

    /// <summary>Visits the arrays of a summary in the order of <see cref="Of"/>'s fields.</summary>
    public static void EachField(Summary summary, Action<Span<double>> use)
    {
        use(summary.Tallies);
        use(summary.MissingHa);
        use(summary.ZeroHa);
        use(summary.WeightedSums);
        foreach (MapStatistics[] statistics in (MapStatistics[][])[summary.Maps, summary.Values, summary.Rejected])
            use(MemoryMarshal.Cast<MapStatistics, double>(statistics.AsSpan()));
        use(MemoryMarshal.Cast<WorldSums, double>(summary.World.AsSpan()));
    }

    public static T[] ReadArray<T>(BinaryReader reader, int count)
        where T : struct
    {
        var numbers = new T[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    public StoredTile ReadTile(BinaryReader reader, int pixels, StoredZone take)
    {
        if (ReadEarlierTile is not null)
            return ReadEarlierTile(reader, pixels, take);
        double[] fields = ReadArray<double>(reader, Fields.Length);
        int sumCount = ZoneSums.Sum(sum => sum.Length);

        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            int zone = reader.ReadInt32();
            double[] sums = ReadArray<double>(reader, sumCount);
            take(zone, sums, HasKinds == true ? ReadKinds(reader) : []);
        }
        var clouds = new ZoneClouds[reader.ReadInt32()];
        for (int i = 0; i < clouds.Length; i++)
            clouds[i] = new(
                Zone: reader.ReadInt32(),
                Set: reader.ReadInt32(),
                ReadArray<ErrorCloud>(reader, reader.ReadInt32())
            );
        if (!reader.ReadBoolean())
            return new(fields, [], []) { Clouds = clouds };
        float[] channels = ReadArray<float>(reader, pixels * PixelChannels.Length);
        return new(fields, channels, ReadArray<double>(reader, Histograms.Length * ReportAggregates.Bins))
        {
            Clouds = clouds,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] PixelByPixel(ReportAggregates aggregates)
    {
        float[] numbers = new float[aggregates.Frame.Cells * aggregates.Channels];
        for (int channel = 0; channel < aggregates.Channels; channel++)
        {
            ReadOnlySpan<float> pixels = aggregates.Channel(channel);
            for (int pixel = 0; pixel < pixels.Length; pixel++)
                numbers[pixel * aggregates.Channels + channel] = pixels[pixel];
        }
        return numbers;
    }

    private static void WriteKinds(BinaryWriter writer, KindSums kinds)
    {
        writer.Write(kinds.Count);
        foreach ((string kind, KindSum sum) in kinds.InOrder())
        {
            writer.Write(kind);
            writer.Write(sum.AreaHa);
            writer.Write(sum.Amount);
        }
    }

    private static KindSums ReadKinds(BinaryReader reader)
    {
        KindSums kinds = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
            kinds[reader.ReadString()] = new(reader.ReadDouble(), reader.ReadDouble());
        return kinds;
    }
}
