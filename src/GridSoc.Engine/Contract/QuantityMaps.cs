namespace GridSoc.Engine.Contract;

/// <summary>The maps that follow from a job's quantities: each on each land class, with its error.</summary>
internal static class QuantityMaps
{
    /// <summary>The quantities of the two maps whose plain sums are the run's totals.</summary>
    public const string CellArea = "area_in_cell",
        CellTotal = "total_in_cell";

    /// <summary>The land that has a result in each cell, and the main quantity on it.</summary>
    public static MapSpec[] OfCells(JobSettings job)
    {
        Quantity main = Quantity.MainOf([.. job.Quantities()]);
        string land = job.Type.AllLand;
        return
        [
            new($"area_{land}", "Land that has a result, within the regions", "ha", CellArea, land),
            new(
                $"{main.Column}_per_cell",
                $"{main.Heading}: the total in the cell, within the regions",
                main.Unit,
                CellTotal,
                land
            )
            {
                Palette = main.Palette,
            },
        ];
    }

    public static string ProbabilityOf(Quantity quantity) => $"{quantity.Id}_probability";

    public static Quantity WithPreview(Quantity quantity, JobType job) =>
        quantity with
        {
            Preview = Of(quantity, job.AllLand).Name,
        };

    public static MapSpec Of(Quantity quantity, string land) =>
        new($"{quantity.Id}_{land}", Tr($"{quantity.Heading}, {Term(land)}"), quantity.UnitPerHa, quantity.Id, land)
        {
            Measure = quantity.Name,
            Palette = quantity.Palette,
        };

    public static IEnumerable<MapSpec> Of(RunFile file, IEnumerable<Quantity> quantities)
    {
        foreach (Quantity quantity in quantities)
        {
            foreach (string land in file.Lands)
            {
                MapSpec map = Of(quantity, land);
                yield return map;
                if (quantity.HasErrors && file.Errors.Sources.Length > 0)
                    yield return map.Sd();
                if (quantity.HasProbability && file.Errors.Draws is not null)
                    yield return new(
                        $"{ProbabilityOf(quantity)}_{land}",
                        Tr($"{map.Description}: probability that it is above 0"),
                        "fraction",
                        ProbabilityOf(quantity),
                        land
                    );
            }
        }
    }
}
