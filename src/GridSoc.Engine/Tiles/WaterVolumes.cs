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

    public static void Spread(Plan plan, RunOptions options)
    {
        var findings = new Findings();
        foreach (Layer layer in plan.Layers.Where(layer => layer.Spec.Unit.IsVolume))
        {
            double[] hectares = WateredHectares(plan, layer.Spec.SpreadOver!, options.Cancellation);
            double[] volumes = layer.ByRegion!;
            double DepthIn(double km3, int region) =>
                region < hectares.Length && hectares[region] > 0
                    ? km3 * MmOnAHectarePerKm3 / hectares[region]
                    : double.NaN;
            layer.ByRegion = [.. volumes.Select(DepthIn)];
            for (int region = 0; region < hectares.Length; region++)
            {
                if (layer.ByRegion[region] > layer.Spec.Kind.Possible.Max)
                    findings.Add(
                        Messages
                            .VolumeTooLarge(
                                volumes[region],
                                hectares[region],
                                plan.Zones[region].Name,
                                layer.ByRegion[region]
                            )
                            .At(layer.Spec.Place)
                    );
            }
        }
        findings.ThrowIfAny();
    }

    private static double[] WateredHectares(Plan plan, SpreadArea area, CancellationToken cancel)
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
        return hectares;
    }
}
