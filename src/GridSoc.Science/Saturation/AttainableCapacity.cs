namespace GridSoc.Science.Saturation;

/// <summary>Capacity as the target of a cell's stratum. It has no slopes, since a small error seldom moves a cell to another.</summary>
internal sealed class AttainableCapacity(Strata strata, LandType land) : CapacityEquation
{
    private readonly Dictionary<StratumKey, Stratum> found = strata
        .Found.Where(stratum => stratum.Key.Land == land)
        .ToDictionary(stratum => stratum.Key);

    public override Driver[] Required { get; } = strata.Drivers;

    public override Slope[] Slopes => [];

    public override void Evaluate<T>(CellBatch cells, double[][] known)
    {
        LandResults results = cells[land];
        for (int i = 0; i < cells.Padded; i++)
        {
            // A cell that has none of this land, or lacks an input, may have no stratum.
            Stratum? stratum = found.GetValueOrDefault(strata.KeyOf(cells, land, i));
            results.Value[(int)Stock.Saturation][i] = stratum?.TargetTHa ?? 0;
            results.Extrapolated[i] = stratum?.Cells < Stratum.FewestCells ? 1 : 0;
        }
    }
}
