namespace GridSoc.Science.Saturation;

/// <summary>What the carbon input holds: g/kg of carbon, g/kg of organic matter, or t/ha of carbon.</summary>
internal enum CarbonForm
{
    Soc,
    OrganicMatter,
    Stock,
}

/// <summary>The choices that hold for every cell of a run, or every site of a table.</summary>
internal sealed record Method(SaturationModel Model, double DepthCm)
{
    public CarbonForm CarbonForm { get; init; }

    public double CarbonDepthCm { get; init; } = SoilDepth.DefaultCm;

    /// <summary>Adds the validation RMSE to saturation's variance.</summary>
    public bool ModelError { get; init; }

    /// <summary>Adds the coefficients' covariance, which only a calibrated model has.</summary>
    public bool ParameterError { get; init; }

    /// <summary>The driver that holds each land's irrigation.</summary>
    public Driver UplandIrrigation { get; init; } = Driver.Irrigation;

    public Driver PaddyIrrigation { get; init; } = Driver.Irrigation;

    /// <summary>
    /// Whether only <see cref="Driver.IrrigatedShare"/> of the land is irrigated, and the rest is rainfed.
    /// </summary>
    public bool IsPartlyIrrigated { get; init; }

    /// <summary>Fills <see cref="CellBatch.VarianceFrom"/>.</summary>
    public bool SplitVariance { get; init; }

    /// <summary>Null for a land type that the model does not have.</summary>
    public CapacityEquation? EquationFor(LandType land, int capacity) =>
        Model.For(land) is { } fitted ? new QinCapacity(this, land, fitted, capacity) : null;

    /// <summary>The errors of the model that are counted: null for its own, and the number of each in its coefficients.</summary>
    public IEnumerable<int?> ModelErrors()
    {
        if (ModelError)
            yield return null;
        for (int k = 0; ParameterError && k < Coefficients.Count; k++)
            yield return k;
    }
}
