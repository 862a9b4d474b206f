namespace GridSoc.Science.Dynamics;

/// <summary>A practice of Qin and Huang 2010, Table 3, with its gain in t C/ha/yr.</summary>
internal sealed record Practice(string Name, string Title, double Rate, string CalibratedOn)
{
    private const string Henan = "field observations scaled up to Henan (Lu et al. 2009)",
        Modelled = "a process model of China's cropland (Yan et al. 2007)";
    private const string China = "field observations scaled up to China (Lal 2002)";

    /// <summary>The first practice is published as a range, and stands here at each end.</summary>
    public static readonly Practice[] All =
    [
        new("recommended-low", "Recommended management, low", 0.200, China),
        new("recommended-high", "Recommended management, high", 0.300, China),
        new("straw-return", "Straw return", 0.610, Henan),
        new("nitrogen-fertilizer", "Nitrogen fertilizer", 0.209, Henan),
        new("residue-50", "50 % of crop residue returned", 0.130, Modelled),
        new("residue-100", "All crop residue returned", 0.319, Modelled),
        new("no-till-50", "No-till on 50 %", 0.120, Modelled),
        new("no-till-100", "No-till on all", 0.240, Modelled),
        new("no-till-residue-50", "No-till and residue, 50 % each", 0.182, Modelled),
        new("no-till-residue-100", "No-till and residue, on all", 0.401, Modelled),
    ];
}

/// <summary>
/// ICBM's r for the years of a rotation under cereals, ley and fallow; null where the class has no such years.
/// </summary>
internal sealed record RotationR(double Cereal, double? Ley = null, double? Fallow = null);

/// <summary>
/// A treatment class of Kätterer and Andrén 1999: inputs in t C/ha/yr (§2.5.1 and §2.5.4), the static model's α in t
/// C/ha/yr (Table 3), and r without and with the clay effect (Table 4).
/// </summary>
internal sealed record TreatmentClass(
    string Name,
    string Title,
    double CropInput,
    double ManureInput,
    double Alpha,
    RotationR R,
    RotationR RWithClay
)
{
    public const double LeyInput = 3.82;
    public const string CalibratedOn =
        "long-term experiments in Northern Europe, plough layer of about 25 cm (Kätterer and Andrén 1999)";

    public static readonly TreatmentClass[] All =
    [
        new("A", "bare fallow", 0, 0, 0.0096, new(1.77), new(1.76)),
        new("B", "straw exported, little or no nitrogen", 1.54, 0.16, 0.28, new(1.54), new(1.38)),
        new("C", "residues returned, with nitrogen", 3.31, 0, 0.53, new(1.29), new(1.17)),
        new("D", "straw exported, with nitrogen", 1.86, 0.14, 0.31, new(1.50), new(1.35)),
        new("E", "manured", 1.71, 1.76, 0.85, new(1.68), new(1.33)),
        new("F", "mostly ley or grassland", 1.76, 0, 1.09, new(1.41, 0.43), new(1.17, 0.40)),
        new("G", "mixed rotations in Finland", 1.76, 0, 0, new(1.41, 2.38, 2.69), new(1.40, 2.42, 2.64)),
    ];
}
