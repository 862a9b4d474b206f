using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Planning;

/// <summary>
/// One output map. <c>Quantity</c> is a <see cref="Stock"/>, "area", "quality", or a scenario's quantity.
/// </summary>
internal sealed record MapSpec(
    string Name,
    string Description,
    string Unit,
    string Quantity,
    LandType Land,
    bool IsSd = false,
    string? Scenario = null
)
{
    public const string Area = "area",
        QualityFlags = "quality";

    internal string File => $"maps/{Name}.tif";

    internal bool IsByte => Unit == "flags";

    /// <summary>Every map of the stocks that a run with these land types can make.</summary>
    public static IEnumerable<MapSpec> All(LandType[] lands, double depthCm)
    {
        foreach (Stock stock in Enum.GetValues<Stock>())
        {
            string what = stock switch
            {
                Stock.Existing => "Existing soil carbon",
                Stock.Saturation => "Soil carbon at saturation",
                _ => "Sequestration potential",
            };
            foreach (LandType land in lands)
            {
                var map = new MapSpec(
                    $"{Names.Of(stock)}_{Names.Of(land)}",
                    $"{what} of {Names.Of(land)}, 0-{depthCm} cm",
                    "t C/ha",
                    Names.Of(stock),
                    land
                );
                yield return map;
                yield return map.Sd();
            }
        }
        foreach (LandType land in lands.Where(land => land != LandType.Cropland))
            yield return new($"area_{Names.Of(land)}", $"Area of {Names.Of(land)} in the cell", "ha", Area, land);
        yield return new(
            QualityFlags,
            "Sum of: 1 missing input, 2 extrapolated, 4 saturation floored, 8 existing above saturation",
            "flags",
            QualityFlags,
            LandType.Cropland
        );
    }

    public MapSpec Sd() =>
        this with
        {
            Name = Name + "_sd",
            Description = Description + ", standard deviation",
            IsSd = true,
        };
}
