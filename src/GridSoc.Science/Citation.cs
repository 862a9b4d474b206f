namespace GridSoc.Science;

/// <summary>A paper, as a sentence names it and as a list of references gives it.</summary>
internal sealed record Citation(string Authors, int Year, string Reference)
{
    public static readonly Citation QinHuang2010 = new(
        "Qin and Huang",
        2010,
        "Qin Z, Huang Y (2010). Quantification of soil organic carbon sequestration potential in cropland: "
            + "a model approach. Science China Life Sciences 53, 868–884. doi:10.1007/s11427-010-4023-3"
    );

    public static readonly Citation Qin2013 = new(
        "Qin et al.",
        2013,
        "Qin Z, Huang Y, Zhuang Q (2013). Soil organic carbon sequestration potential of cropland in China. "
            + "Global Biogeochemical Cycles 27. doi:10.1002/gbc.20068"
    );

    public static readonly Citation Nicoloso2016 = new(
        "Nicoloso et al.",
        2016,
        "Nicoloso RS, Rice CW, Amado TJC (2016). Kinetic to saturation model for simulation of soil organic "
            + "carbon increase to steady state. Soil Science Society of America Journal 80, 147–156. "
            + "doi:10.2136/sssaj2015.04.0163"
    );

    public static readonly Citation KattererAndren1999 = new(
        "Kätterer and Andrén",
        1999,
        "Kätterer T, Andrén O (1999). Long-term agricultural field experiments in Northern Europe: analysis "
            + "of the influence of management on soil carbon stocks using the ICBM model. "
            + "Agriculture, Ecosystems and Environment 72, 165–179."
    );

    public static readonly Citation Hassink1997 = new("Hassink", 1997, "Hassink J (1997). Plant and Soil 191, 77.");

    public static readonly Citation Georgiou2022 = new(
        "Georgiou et al.",
        2022,
        "Georgiou K et al. (2022). Nature Communications 13, 3797."
    );

    public static readonly Citation Six2024 = new("Six et al.", 2024, "Six J et al. (2024). SOIL 10, 275.");

    public static readonly Citation Chen2019 = new(
        "Chen et al.",
        2019,
        "Chen S et al. (2019). Science of the Total Environment 666, 355."
    );

    /// <summary>That of a published capacity method, by its name in a run file; null for any other.</summary>
    public static Citation? OfMethod(string name) =>
        name switch
        {
            "qin2010" => QinHuang2010,
            "qin2013" => Qin2013,
            "hassink1997" => Hassink1997,
            "georgiou2022" => Georgiou2022,
            "six2024" => Six2024,
            Saturation.Strata.Name => Chen2019,
            _ => null,
        };
}
