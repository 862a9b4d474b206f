using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Ipcc;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Ipcc;

namespace GridSoc.Reporting.Ipcc;

/// <summary>The sentences of an inventory's report.</summary>
internal sealed class InventoryProse(InventoryTables tables)
{
    private const string Refinement =
        "IPCC (2019). 2019 Refinement to the 2006 IPCC Guidelines for National Greenhouse Gas Inventories. Vol. 4: Agriculture, Forestry and Other Land Use.";

    private readonly IpccSettings settings = tables.Settings;

    public static string Unverified =>
        Tr(
            "The default factors and the layout of the tables were checked against other programs, and not against the text of the IPCC's Guidelines. GridSoc claims no conformity with them: check the factors used before you file a figure."
        );

    public static string Scope =>
        Tr(
            "Mineral soil alone, to 30 cm: biomass, dead wood, litter, drained organic soil and N₂O are not covered. Carbon that the soil gains is positive. CO₂ has the opposite sign: an emission is positive, and a removal negative. Here ± is half a 95 % interval, from the factors' errors; those of areas, classes and any measured stock are not included. NO is not occurring, and NE not estimated."
        );

    public IEnumerable<string> References => InputSources.References(tables.Result.Settings, [Refinement]);

    public string Lead()
    {
        int year = settings.Years[^1];
        InventoryYear last = tables.Inventory.In(year, tables.LandOf(tables.Result.TotalZone));
        InventoryRow all = last.Sum((_, _) => true);
        InventoryRow cropland = last.Sum((category, _) => category == LandCategory.Cropland);
        static string Area(InventoryRow row) =>
            $"{Scale.ForArea(row.AreaHa).Format(row.AreaHa)} {Scale.ForArea(row.AreaHa).Unit}";
        static string Amount(UncertainSum sum)
        {
            var scale = Scale.ForCarbon(Math.Max(Math.Abs(sum.Value), sum.U95));
            return $"{scale.Format(new Estimate(sum.Value, sum.U95))} {scale.Unit}";
        }
        return Paragraph(
            settings.HasChange
                ? Tr(
                    $"In {year} the soil carbon of cropland changed by {Amount(cropland.Change)}, and that of all the land by {Amount(all.Change)} (a gain if positive)."
                )
                : null,
            Tr(
                $"The {Area(cropland)} of cropland hold {Amount(cropland.Stock)}, and all {Area(all)} of mineral soil hold {Amount(all.Stock)}."
            ),
            Tr(
                $"Under the best practice, cropland would gain {Amount(cropland.Potential)} in {Transitions.Years} years."
            ),
            Tr("Each ± is half a 95 % interval.")
        );
    }

    public IEnumerable<string> Cautions()
    {
        (KindOfLand Kind, KindSum Sum)[] land = tables.LandOf(tables.Result.TotalZone);
        double share = InventoryTables.LeftOutOf(land).Sum(part => part.AreaHa) / land.Sum(one => one.Sum.AreaHa);
        if (share >= PageFrame.Serious)
            yield return Tr(
                $"{Messages.Percent(share)} of the area is left out, and is in none of these figures. The warnings say why."
            );
        if (
            tables
                .Inventory.FactorsUsed(tables.Result.Summary.SumsOf(tables.Result.TotalZone))
                .Any(row => row.Sources == 0)
        )
            yield return Tr("Some of the tropical montane factors are GridSoc's own, and not the IPCC's.");
        yield return Unverified;
    }

    public string Methods() =>
        Paragraph(
            Tr(
                $"The carbon of mineral soils (0–30 cm) was estimated with GridSoc {tables.Result.Manifest.Program}, by the Tier 1 method of the IPCC (2019), for each cell's climate zone, soil class and land use."
            ),
            settings.HasChange
                ? Tr(
                    $"Land use was taken from maps of {string.Join(", ", settings.MapYears)}. A change was dated to the year after the earlier map, and took 20 years, or the gap between the maps if that was longer. A second change started from the stock that had been reached."
                )
                : null,
            settings.StockYear is null ? null : Tr("A map of measured stocks replaced the reference stocks."),
            settings.Factors.Any(row => row.Sources is null)
                ? Tr("Our own factors replaced some of the defaults.")
                : null,
            Tr(
                $"The potential is the equilibrium of cultivated land under {Term(settings.BestPractice.Management.Replace('_', ' '))} with {Term(settings.BestPractice.Input.Replace('_', ' '))} input, or of other cropland as it is, less its stock."
            ),
            Tr(
                "Each factor's error was taken as shared by all the cells that use it, and was propagated to first order."
            ),
            InputSources.Sentences(tables.Result)
        );
}
