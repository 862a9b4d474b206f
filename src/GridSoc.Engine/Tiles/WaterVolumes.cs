using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Planning;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Regions;

namespace GridSoc.Engine.Tiles;

/// <summary>Turns each region's volume of water into a depth, which takes a pass over the cropland.</summary>
internal static class WaterVolumes
{
    private const double MmOnAHectarePerKm3 = 1e8;

    /// <summary>Returns the warnings.</summary>
    public static Diagnostic[] Spread(Plan plan, RunOptions options)
    {
        var findings = new Findings();
        foreach (Layer layer in plan.Layers.Where(layer => layer.Spec.Unit.IsVolume))
        {
            string[] names = layer.OwnRegions is { } own
                ? [.. own.Select(region => region.Name)]
                : [.. plan.Zones[..plan.SelectedRegions].Select(zone => zone.Name)];
            Dictionary<string, double> hectares = layer.OwnRegions is null
                ? WateredHectares(plan, layer.Spec.SpreadOver!, options.Cancellation)
                : OnOwnRegions(plan, layer, options, findings);
            double DepthIn(double km3, int region)
            {
                double watered = region < names.Length ? hectares.GetValueOrDefault(names[region]) : 0;
                double mm = watered > 0 ? km3 * MmOnAHectarePerKm3 / watered : double.NaN;
                if (mm > layer.Spec.Kind.Possible.Max)
                    findings.Add(Messages.VolumeTooLarge(km3, watered, names[region], mm).At(layer.Spec.Place));
                return mm;
            }
            layer.ByRegion = [.. layer.ByRegion!.Select(DepthIn)];
        }
        findings.ThrowIfAny();
        return findings.Warnings;
    }

    /// <summary>A province's water is for all of its cropland, also where the run covers only some of its counties.</summary>
    private static Dictionary<string, double> OnOwnRegions(
        Plan plan,
        Layer layer,
        RunOptions options,
        Findings findings
    )
    {
        string[] reached =
        [
            .. layer
                .OwnRegions!.Where((region, i) => !region.Outline.Cells.IsEmpty && !double.IsNaN(layer.ByRegion![i]))
                .Select(region => region.Name),
        ];
        using Plan whole = Planner.Make(plan.File, options with { Regions = reached }, new(), layer.Spec.Regions);
        string beyond = Messages.RegionsBeyondGrid(0, Messages.Some([])).Code;
        if (Array.Exists(whole.Warnings, warning => warning.Code == beyond))
            findings.Add(Messages.VolumeBeyondGrid(layer.Spec.Regions!.Path).At(layer.Spec.Place));
        return WateredHectares(whole, layer.Spec.SpreadOver!, options.Cancellation);
    }

    /// <summary>By the name of each selected region.</summary>
    private static Dictionary<string, double> WateredHectares(Plan plan, SpreadArea area, CancellationToken cancel)
    {
        var scratch = new AlignmentScratch(plan.Grid, plan.Side, cancel);
        var coverage = new TileCoverage(plan, scratch.Accumulator);
        var inputs = new TileInputs(plan, coverage, scratch);
        LayerSpec? share = area.Share;
        float[][] lands = [.. area.Lands.Select(land => inputs.Shares[Array.IndexOf(plan.File.JobType.Lands, land)])];
        float[]? shares = share is null ? null : inputs.Values[plan.IndexOf(share)]?[0];
        double everywhere = share?.Value is { } value ? share.Convert(value) : 1;
        double WateredHa(int cell)
        {
            float ofCell = 0;
            foreach (float[] land in lands)
                ofCell += land[cell];
            double watered = shares?[cell] ?? everywhere;
            return ofCell > 0 && watered > 0 ? inputs.CellAreaHa(cell) * ofCell * watered : 0;
        }

        double[] hectares = new double[plan.SelectedRegions];
        foreach (Window tile in plan.Tiles())
        {
            cancel.ThrowIfCancellationRequested();
            if (!coverage.MoveTo(tile) || !inputs.Read(tile, new(plan.Schema)))
                continue;
            foreach ((int region, int first, int end) in coverage.Selected)
            foreach (Run run in coverage.Runs(first, end))
                hectares[region] +=
                    run.Coverage * Enumerable.Range(run.Row * plan.Side + run.Column, run.Length).Sum(WateredHa);
        }
        return plan.Zones.Select(zone => zone.Name).Zip(hectares).ToDictionary();
    }
}
