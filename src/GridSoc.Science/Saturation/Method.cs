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

    /// <summary>Set for a mineral line. <c>Model</c> then has only a name and a depth.</summary>
    public MineralMethod? Mineral { get; init; }

    /// <summary>Set for the attainable stock, likewise.</summary>
    public Strata? Strata { get; init; }

    /// <summary>Whether its capacity is by <c>Model</c>'s own equations.</summary>
    public bool IsRegression => Mineral is null && Strata is null;

    public static Method Of(MineralMethod mineral) => Named(mineral.Line.Name) with { Mineral = mineral };

    public static Method Of(Strata strata) => Named(Strata.Name) with { Strata = strata };

    /// <summary>Null for a land type that the model does not have.</summary>
    public CapacityEquation? EquationFor(LandType land, int capacity)
    {
        if (Mineral is not null)
            return new MineralCapacity(this, Mineral, land, capacity);
        if (Strata is not null)
            return new AttainableCapacity(Strata, land);
        return Model.For(land) is { } fitted ? new QinCapacity(this, land, fitted, capacity) : null;
    }

    /// <summary>The errors of the model that are counted: null for its own, and the number of each in its coefficients.</summary>
    public IEnumerable<int?> ModelErrors()
    {
        if (ModelError)
            yield return null;
        for (int k = 0; ParameterError && k < Coefficients.Count; k++)
            yield return k;
    }

    private static Method Named(string name) => new(new(name, SoilDepth.DefaultCm, null, null), SoilDepth.DefaultCm);
}
