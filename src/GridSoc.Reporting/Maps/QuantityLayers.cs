using GridSoc.Engine.Contract;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Figures;

namespace GridSoc.Reporting.Maps;

/// <summary>The report's maps for a job whose previews are of its quantities.</summary>
internal static class QuantityLayers
{
    public static ReportMap[] Of(Result result, CoarseMaps maps, Func<Quantity, string> fileOf)
    {
        ReportMap Layer(MapSpec preview)
        {
            Quantity quantity = result.Schema.Quantities.First(its => its.Preview == preview.Name);
            RegionTotal TotalOf(int zone)
            {
                Total total = result
                    .TotalOf(zone, quantity, result.Settings.Lands.Contains(preview.Land) ? preview.Land : null)
                    .Total;
                return new(total.AreaHa, total.Value, total.Sd);
            }
            string group = quantity.Scenario is null ? Term(quantity.Title) : Tr("Scenarios");
            return new(
                preview,
                fileOf(quantity),
                preview.Description,
                group,
                Ramp.For(preview, maps.Aggregates),
                TotalOf
            );
        }
        return [.. maps.Previews.Select(Layer)];
    }
}
