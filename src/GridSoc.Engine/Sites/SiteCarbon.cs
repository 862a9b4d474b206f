using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Sites;

/// <summary>
/// The measured carbon in a table of sites: a concentration or a stock, with its depth, bulk density and stones.
/// </summary>
internal sealed class SiteCarbon(Table table)
{
    public const string Density = "bulk_density_g_cm3",
        Stones = "coarse_fragments_pct",
        Depth = "depth_cm";

    public static readonly (string Column, LayerKind Kind)[] Forms =
    [
        ("soc_g_kg", LayerKinds.Soc),
        ("som_g_kg", LayerKinds.Som),
        ("soc_t_ha", LayerKinds.SocStock),
    ];

    public bool IsPresent => Forms.Any(form => table.Column(form.Column) >= 0);

    public void CheckUnits(Findings findings)
    {
        foreach ((string column, LayerKind kind) in Forms)
            SiteTable.CheckUnit(
                table,
                column,
                kind,
                table.Rows.Select(row => table.Number(row, column, kind.Possible)).OfType<double>(),
                findings
            );
    }

    /// <summary>Null if the row has none.</summary>
    public (string Column, CarbonForm Form, double Value)? Of(Row row)
    {
        List<(string Column, CarbonForm Form, double Value)> given = [];
        foreach ((string column, LayerKind kind) in Forms)
            if (table.Number(row, column, kind.Possible) is { } value)
                given.Add((column, SaturationInputs.FormOf(kind), value));
        if (given.Count > 1)
            table.Report(row, table.Column(given[1].Column), Messages.CarbonGivenTwice(given[0].Column));
        return given.Count == 0 ? null : given[0];
    }

    public double DepthOf(Row row) => table.Number(row, Depth, SoilDepth.RangeCm) ?? SoilDepth.DefaultCm;

    public double? DensityOf(Row row, bool required = false) =>
        table.Number(row, Density, Possible.BulkDensityGCm3, required);

    public double? StonesOf(Row row) => table.Number(row, Stones, new(0, 99.9)) / 100;

    /// <summary>In t C/ha to a depth; null if the row has no carbon.</summary>
    public double? StockOf(Row row, double depthCm)
    {
        if (Of(row) is not (_, CarbonForm form, double value))
            return null;
        double soc = form == CarbonForm.OrganicMatter ? value * ExistingCarbon.CarbonInOrganicMatter : value;
        double stock =
            form == CarbonForm.Stock
                ? value
                : ExistingCarbon
                    .Stock<Scalar>(soc, DepthOf(row), DensityOf(row) ?? double.NaN, StonesOf(row) ?? 0)
                    .Value.Value;
        return stock * ExistingCarbon.DepthFactor(DepthOf(row), depthCm);
    }
}
