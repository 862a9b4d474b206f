using System.Text.Json;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Shards;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// Reads the shards of GridSoc 0.1, which named nothing. The texts and orders here are that format's, and must not
/// follow later changes.
/// </summary>
internal static class ShardFormat1
{
    private const string SampleNote = "from GridSoc's synthetic sample, so these results describe no real place";
    private const int StockSumCount = 58,
        VarianceCount = 10,
        StatisticsLength = 5;

    /// <summary>Where cropland's area stands among a zone's sums. Its missing area follows.</summary>
    private const int CroplandAreaAt = 28;

    private static readonly string[] Lands = ["upland", "paddy", "cropland"],
        Stocks = ["existing", "saturation", "potential"];

    /// <summary>
    /// <paramref name="record"/> has the members that both formats share, and <paramref name="stored"/> all of
    /// shard.json.
    /// </summary>
    public static ShardRecord Upgrade(ShardRecord record, JsonElement stored)
    {
        JsonElement manifest = stored.GetProperty("manifest");
        JsonElement jobSettings = manifest.GetProperty("settings");
        var job = (SaturationSettings)SaturationSettings.Restore(jobSettings);
        Settings settings = record.Manifest.Settings;
        MapSpec[] known;
        using (Language.Use(Language.English))
            known = [.. SaturationMaps.All(job, settings.Lands)];
        settings = settings with
        {
            Job = SaturationJob.Type.Name,
            Layers = [.. settings.Layers.Select(Upgrade)],
            Output = settings.Output with
            {
                Maps = [.. settings.Output.Maps.Select(map => known.First(other => other.Name == map.Name))],
            },
        };
        Diagnostic[] warnings =
        [
            .. manifest
                .GetProperty("warnings")
                .EnumerateArray()
                .Select(text => Messages.StoredWarning(text.GetString())),
            .. Notes(settings.Layers, record.Manifest.RunFile),
        ];
        return record with
        {
            Manifest = record.Manifest with { Settings = settings, Diagnostics = warnings },
            JobSettings = jobSettings,
            Layout = LayoutOf(settings, job, record.Manifest.Zones.Length - 1),
        };
    }

    private static LayerInfo Upgrade(LayerInfo layer)
    {
        string? kind = layer.Name is "land_cover.upland" or "land_cover.paddy" ? "land_cover" : layer.Name;
        string role = layer.Name switch
        {
            "upland" or "land_cover.upland" => "upland",
            "paddy" or "land_cover.paddy" => "paddy",
            "cropland" => "cropland",
            "irrigation" or "coarse_fragments" => "zero_if_missing",
            "bulk_density" => "estimated_if_missing",
            _ when layer.Name.EndsWith(".error", StringComparison.Ordinal) => "error",
            _ when layer.Name.StartsWith("scenario.", StringComparison.Ordinal) => "parameter",
            _ => "required",
        };
        return layer with
        {
            RoleOrLand = role,
            Kind = role is "error" or "parameter" ? null : kind,
            HasError = layer.Error != "none",
        };
    }

    private static IEnumerable<Diagnostic> Notes(LayerInfo[] layers, string runFile) =>
        from layer in layers
        from note in layer.Notes
        group layer.Name by note into names
        let warning = names.Key == SampleNote ? Messages.SyntheticSample() : Messages.StoredWarning(names.Key + ".")
        select warning.At(new(runFile) { Key = string.Join(", ", names) });

    private static ShardLayout LayoutOf(Settings settings, SaturationSettings job, int totalZone)
    {
        string[] layers = [.. settings.Layers.Select(layer => layer.Name)];
        string[] fields =
        [
            .. ShardLayout.StatisticsNames(settings.Output.Maps.Select(map => map.Name), layers),
            .. layers.Select(ShardLayout.MissingName),
            "cells",
            "overlap_ha",
            "cropland_ha",
            "incomplete_ha",
        ];
        string[] zoneSums = [.. ZoneSumNames(job)];
        string[] histograms = [.. Lands.SelectMany(land => Stocks.Select(stock => $"{stock}_{land}"))];
        string[] channels =
        [
            .. Lands.Zip(histograms.Chunk(3), (land, maps) => maps.Prepend($"{land}_ha")).SelectMany(names => names),
            "potential_cropland_sd",
        ];
        var sizes = new Sizes(
            (settings.Output.Maps.Length + 2 * layers.Length) * StatisticsLength + layers.Length,
            zoneSums.Length,
            channels.Length,
            histograms.Length
        );

        // The dry area and the variances were kept for the whole run only. They join the total's sums.
        string[] allSums = [.. zoneSums, SaturationSums.DryArea, .. SaturationSums.Variances];
        return new(fields, [.. allSums.Select(name => new SumSpec(name))], channels, histograms)
        {
            ReadEarlierTile = (reader, pixels, take) => ReadTile(reader, pixels, take, sizes, totalZone),
        };
    }

    private static IEnumerable<string> ZoneSumNames(SaturationSettings job)
    {
        IEnumerable<string> OfScenario(ScenarioInfo scenario, string land)
        {
            string[] whole = ["area_ha", "left_out_ha", "unstable_ha", "capacity_t", "compared_ha"];
            string[] yearly = ["stock_t", "stock_sd_t", "gain_t", "gain_sd_t", "over_baseline_t", "over_baseline_sd_t"];
            IEnumerable<string> byYear = Enumerable
                .Range(0, scenario.Schedule.Years + 1)
                .SelectMany(year => yearly.Select(name => $"{name}[{year}]"));
            return whole.Concat(byYear).Select(name => $"scenario.{scenario.Name}.{land}.{name}");
        }
        IEnumerable<string> stocks = SaturationSums.OfStocks.SelectMany(sum => sum.Names).Take(StockSumCount);
        return stocks.Concat(
            job.Scenarios.SelectMany(scenario => Lands.SelectMany(land => OfScenario(scenario, land)))
        );
    }

    private static StoredTile ReadTile(BinaryReader reader, int pixels, StoredZone take, Sizes sizes, int totalZone)
    {
        double cells = reader.ReadDouble();
        double dryHa = reader.ReadDouble();
        double overlapHa = reader.ReadDouble();
        int[] zoneNumbers = ShardLayout.ReadArray<int>(reader, reader.ReadInt32());
        bool withReport = reader.ReadBoolean();
        double[] fields = ShardLayout.ReadArray<double>(reader, sizes.Fields);
        Dictionary<int, double[]> zones = [];
        foreach (int zone in zoneNumbers)
            zones[zone] = [.. ShardLayout.ReadArray<double>(reader, sizes.ZoneSums), .. new double[1 + VarianceCount]];
        float[] channels = ShardLayout.ReadArray<float>(reader, withReport ? pixels * sizes.Channels : 0);
        double[] histograms = ShardLayout.ReadArray<double>(
            reader,
            withReport ? sizes.Histograms * ReportAggregates.Bins : 0
        );
        double[] variances = ShardLayout.ReadArray<double>(reader, withReport ? VarianceCount : 0);

        double[] total = zones.GetValueOrDefault(totalZone) ?? new double[sizes.ZoneSums + 1 + VarianceCount];
        total[sizes.ZoneSums] = dryHa;
        variances.CopyTo(total, sizes.ZoneSums + 1);
        foreach ((int zone, double[] sums) in zones)
            take(zone, sums, []);
        double missingHa = total[CroplandAreaAt + 1];
        return new([.. fields, cells, overlapHa, total[CroplandAreaAt] + missingHa, missingHa], channels, histograms);
    }

    private sealed record Sizes(int Fields, int ZoneSums, int Channels, int Histograms);
}
