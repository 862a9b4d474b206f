using GridSoc.Engine.Planning;
using GridSoc.Engine.RunFiles;
using GridSoc.Engine.Text;
using GridSoc.Geo.Rasters;
using GridSoc.Science;
using GridSoc.Science.Dynamics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Results;

/// <summary>
/// Judges the values that a pass met under cropland: what refuses the run, and what the user must be told.
/// </summary>
internal static class Verdict
{
    public static Findings Of(string runFile, Settings settings, Zone[] zones, Summary summary)
    {
        var findings = new Findings();
        var total = new StockSums(summary.Zone(zones.Length - 1), LandType.Cropland);
        double cropland = total.AreaHa + total.MissingHa;
        for (int i = 0; i < settings.Layers.Length; i++)
        {
            LayerInfo layer = settings.Layers[i];
            LayerKind? kind = LayerKind.Named(layer.Name);
            string where = $"{runFile}, {layer.Name} ({layer.Source})";
            if (kind?.IsShare == true)
                JudgeShare(where, layer, summary.Values[i], summary.Rejected[i], findings);
            else if (cropland > 0)
                JudgeValues(where, layer, kind, summary, i, cropland, findings);
        }
        if (findings.Problems.Count > 0)
            return findings;
        if (cropland == 0)
        {
            findings.Problems.Add(
                $"{runFile}: no cell holds cropland{(settings.Regions is null ? "" : " inside the regions")}. "
                    + $"Check the cropland layer's unit or "
                    + $"classes{(settings.Threshold is null ? "" : ", and the threshold")}."
            );
        }
        else if (total.AreaHa == 0)
        {
            findings.Problems.Add(
                $"{runFile}: no cropland cell has all the inputs. Check that the layers cover the same land; "
                    + $"`gridsoc check` shows each one's share."
            );
        }
        else
        {
            Warn(settings, zones, summary, total, findings.Warnings);
        }
        return findings;
    }

    public static string Percent(double share) =>
        share switch
        {
            0 => "0 %",
            < 0.001 => "under 0.1 %",
            < 0.1 => $"{100 * share:F1} %",
            _ => $"{100 * share:F0} %",
        };

    private static void JudgeShare(
        string where,
        LayerInfo layer,
        MapStatistics positive,
        MapStatistics rejected,
        Findings findings
    )
    {
        if (rejected.Count > 0)
        {
            string found =
                $"{where}: {rejected.Count:N0} cells hold more cropland than land, up to {rejected.Max:G4} "
                + $"times as much.";
            string advice =
                rejected.Min == rejected.Max && (layer.Unit != "fraction" || rejected.Max > 100)
                    ? "If that is a fill value, add it to `nodata`."
                : layer.Unit == "fraction" && rejected.Max <= 110 ? "That looks like %: try unit = \"%\"."
                : "Check `unit` (fraction, % or ha) and `scale`.";
            if (rejected.Count > 0.1 * (rejected.Count + positive.Count))
                findings.Problems.Add($"{found} {advice}");
            else
                findings.Warnings.Add($"{found} They count as having none. {advice}");
        }
        else if (positive.Count > 0 && positive.Max <= 0.0105 && layer.Paths.Length > 0)
        {
            findings.Warnings.Add(
                $"CHECK THE UNIT of {where}: no cell is over {100 * positive.Max:G3} % cropland. "
                    + $"If the file holds fractions, set unit = \"fraction\"."
            );
        }
        else if (positive.Count == 0 && layer.Bands.Length > 0)
        {
            findings.Warnings.Add(
                $"{where}: it has no such land "
                    + $"here{(layer.Classes is null ? "" : $" (classes {string.Join(", ", layer.Classes)})")}. "
                    + $"Check that this is meant."
            );
        }
    }

    private static void JudgeValues(
        string where,
        LayerInfo layer,
        LayerKind? kind,
        Summary summary,
        int index,
        double croplandHa,
        Findings findings
    )
    {
        (MapStatistics values, MapStatistics rejected) = (summary.Values[index], summary.Rejected[index]);
        double bad = rejected.Count / Math.Min(summary.Cells, rejected.Count + values.Count),
            missing = summary.MissingHa[index] / croplandHa;
        if (rejected.Count > 0)
        {
            string? rescale =
                kind is null || (rejected.Min == rejected.Max && bad < 0.99)
                    ? null
                    : Rescale(layer, kind, rejected.Mean, values);
            string found =
                $"{where}: {Math.Ceiling(rejected.Count):N0} cropland cell(s), {Percent(bad)}, hold impossible values "
                + $"({(rejected.Min == rejected.Max ? "" : $"{rejected.Min:G5} to ")}{rejected.Max:G5} "
                + $"{layer.OwnUnit}; possible: {layer.Possible}).";
            string advice = rescale
                ?? (
                    rejected.Min == rejected.Max
                        ? "If that is a fill value, add it to `nodata`."
                        : "Check `unit`, `scale` and `nodata`."
                );
            if (bad > 0.5 || (bad > 0.1 && rejected.Count >= 20 && rescale is not null))
            {
                findings.Problems.Add($"{found} {advice}");
                return;
            }
            findings.Warnings.Add($"{found} They count as missing. {advice}");
        }
        bool required = kind?.IsRequired == true;
        if (values.Count == 0 && required)
            findings.Problems.Add(
                $"{where}: it has no value on any cropland. Check its extent, `crs`, `band` and `nodata`."
            );
        if (values.Count > 0 && kind?.Doubts.FirstOrDefault(d => d.Applies(values)) is { } doubt)
        {
            string seen =
                $"{where}: under cropland it is {values.Min:G4} to {values.Max:G4} {layer.OwnUnit}, mean "
                + $"{values.Mean:G4}. {doubt.Advice}";
            if (doubt.Certain)
                findings.Problems.Add(seen);
            else
                findings.Warnings.Add($"CHECK THE UNIT of {seen}");
        }
        string standIn = kind?.Driver switch
        {
            Driver.BulkDensity => "There it is estimated from carbon.",
            null => layer.Name.EndsWith(".error", StringComparison.Ordinal)
                ? "There the default input error applies."
                : "That land is left out of the scenario.",
            _ => "There it counts as 0.",
        };
        if (!required && missing > 0.001)
            findings.Warnings.Add($"{where}: it has no value on {Percent(missing)} of the cropland. {standIn}");
    }

    /// <summary>A unit or scale that would make the impossible values typical, and leave the others possible.</summary>
    private static string? Rescale(LayerInfo layer, LayerKind kind, double mean, MapStatistics others)
    {
        if (kind.Units.FirstOrDefault(u => u.Name == layer.Unit) is not { } declared)
            return null;
        bool Fits(double scale, double offset)
        {
            double Anew(double value) => (value - declared.Offset) / declared.Scale * scale + offset;
            return kind.Typical.Contains(Anew(mean))
                && (others.Count == 0 || kind.Possible.Contains(Anew(others.Mean)));
        }
        if (kind.Units.FirstOrDefault(u => u != declared && Fits(u.Scale, u.Offset)) is { } unit)
            return $"They would fit as unit = \"{unit.Name}\".";
        foreach (double factor in (ReadOnlySpan<double>)[0.1, 0.01, 0.001, 10, 100])
        {
            if (Fits(factor * declared.Scale, declared.Offset))
                return $"They would fit with scale = {layer.Scale * factor:G6}.";
            // A scale can stand in for any other unit but one with another zero.
            if (
                kind.Units.FirstOrDefault(u => u.Offset != declared.Offset && Fits(factor * u.Scale, u.Offset)) is
                { } other
            )
                return $"They would fit as unit = \"{other.Name}\" with scale = {layer.Scale * factor:G6}.";
        }
        return null;
    }

    private static void Warn(Settings settings, Zone[] zones, Summary summary, StockSums total, List<string> warnings)
    {
        double cropland = total.AreaHa + total.MissingHa;
        warnings.AddRange(
            settings
                .Layers.SelectMany(layer => layer.Notes.Select(note => (layer.Name, Note: note)))
                .GroupBy(n => n.Note)
                .Select(same => $"{string.Join(", ", same.Select(n => n.Name))}: {same.Key}.")
        );
        if (total.MissingHa > 0)
        {
            IEnumerable<string> causes = settings
                .Layers.Index()
                .Where(l => summary.MissingHa[l.Index] > 0 && LayerKind.Named(l.Item.Name)?.IsRequired == true)
                .Select(l => $"{l.Item.Name} {Percent(summary.MissingHa[l.Index] / cropland)}");
            warnings.Add(
                $"{total.MissingHa:N0} ha of cropland ({Percent(total.MissingHa / cropland)}) lacks an input "
                    + $"and is left out of the stocks: {string.Join(", ", causes)}."
            );
        }
        if (total.ExtrapolatedHa > 0)
            warnings.Add(
                $"{Names.Capital(Percent(total.ExtrapolatedHa / total.AreaHa))} of the cropland lies outside "
                    + $"the model's calibration range; its saturation is extrapolated."
            );
        if (total.FlooredHa > 0)
            warnings.Add(
                $"On {Percent(total.FlooredHa / total.AreaHa)} of the cropland the saturation equation is "
                    + $"negative, and 0 is used."
            );
        if (summary.DryHa > 0 && settings.Layers.All(layer => layer.Name != "irrigation"))
        {
            warnings.Add(
                $"{Names.Capital(Percent(summary.DryHa / total.AreaHa))} of the cropland has under "
                    + $"{DriverRanges.Published.WaterMm.Min} mm of rain, and the run has no irrigation. "
                    + "Where that land is irrigated, its saturation is far too low; add `irrigation`."
            );
        }
        if (summary.OverlapHa > 0)
            warnings.Add(
                $"Regions overlap on {summary.OverlapHa:N0} ha of cropland. "
                    + $"Each region counts it, but groups and the total count no cell more than once."
            );
        foreach ((int i, ScenarioInfo scenario) in settings.Scenarios.Index())
        {
            ScenarioSums sums = summary.Scenario(zones.Length - 1, i, LandType.Cropland);
            if (sums.LeftOutHa > 0)
                warnings.Add(
                    $"Scenario {scenario.Name} leaves out {sums.LeftOutHa:N0} ha "
                        + $"({Percent(sums.LeftOutHa / total.AreaHa)}), which have no capacity or lack a parameter."
                );
            if (sums.UnstableHa > 0)
                warnings.Add(
                    $"Scenario {scenario.Name}: on {Percent(sums.UnstableHa / total.AreaHa)} of the cropland "
                        + $"the steady state is above the capacity, and each year was solved implicitly."
                );
        }
        string[] empty =
        [
            .. zones
                .Where(
                    (zone, i) =>
                        zone.Level == Zone.Region && new StockSums(summary.Zone(i), LandType.Cropland).AreaHa == 0
                )
                .Select(zone => zone.Name),
        ];
        if (empty.Length > 0)
            warnings.Add($"{empty.Length} region(s) have no cropland with all the inputs: {Findings.Some(empty)}.");
    }
}
