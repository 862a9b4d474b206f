using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>What the codes of a run's maps mean. Without a map of soils, all the land has <c>StatedSoil</c>.</summary>
internal sealed record IpccLegends(CodeMeanings Land, CodeMeanings? Soil, CodeMeanings? Zones, SoilClass StatedSoil);

/// <summary>Finds the climate zone and the soil class of each cell of a batch. One for each thread.</summary>
internal sealed class CellClasses
{
    private readonly PackedCells cells;
    private readonly IpccLegends legends;
    private readonly double[]? zoneCodes,
        soilCodes;
    private readonly double[][]? celsius;
    private readonly double[] rain,
        pet,
        elevation,
        frost,
        sand,
        clay;

    public CellClasses(PackedCells cells, IpccLegends legends)
    {
        this.cells = cells;
        this.legends = legends;
        double[] Or(LayerKind kind, double otherwise) =>
            Steps(kind)?[0] ?? [.. Enumerable.Repeat(otherwise, PackedCells.Capacity)];
        LandCodes = Steps(IpccInputs.LandCover)!;
        Measured = Steps(LayerKinds.SocStock)?[0];
        zoneCodes = Steps(IpccInputs.ClimateZone)?[0];
        soilCodes = Steps(IpccInputs.SoilGroup)?[0];
        celsius = Steps(LayerKinds.Temperature);
        rain = Or(LayerKinds.Precipitation, double.NaN);
        pet = Or(IpccInputs.Pet, double.NaN);
        elevation = Or(IpccInputs.Elevation, 0);
        frost = Or(IpccInputs.FrostDays, 0);
        sand = Or(LayerKinds.Sand, double.NaN);
        clay = Or(LayerKinds.Clay, double.NaN);
    }

    public CodeMeanings Land => legends.Land;

    /// <summary>By map, then by cell.</summary>
    public double[][] LandCodes { get; }

    /// <summary>The measured stock in t/ha; null without one.</summary>
    public double[]? Measured { get; }

    public ClimateZone[] Zones { get; } = new ClimateZone[PackedCells.Capacity];

    /// <summary>Unknown also where a measured stock is needed and missing.</summary>
    public SoilClass[] Soils { get; } = new SoilClass[PackedCells.Capacity];

    public bool[] IsByElimination { get; } = new bool[PackedCells.Capacity];

    /// <summary>Whether the zones are found from the climate, and not read from a map.</summary>
    public bool FindsZones => zoneCodes is null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        for (int i = 0; i < cells.Count; i++)
        {
            Zones[i] = zoneCodes is null ? ZoneOf(i) : (ClimateZone)legends.Zones!.Of(zoneCodes[i]);
            int group = soilCodes is null ? 2 * (int)legends.StatedSoil : legends.Soil!.Of(soilCodes[i]);
            SoilClass soil = SoilClasses.Of((SoilClass)(group / 2), sand[i], clay[i]);
            Soils[i] =
                Measured is not null && double.IsNaN(Measured[i]) && soil != SoilClass.Organic
                    ? SoilClass.Unknown
                    : soil;
            IsByElimination[i] = group % 2 == 1 && soil == SoilClass.Lac;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ClimateZone ZoneOf(int i)
    {
        double mean = celsius![0][i];
        double warmest = double.NaN;
        if (celsius.Length > 1)
        {
            warmest = mean;
            for (int month = 1; month < celsius.Length; month++)
            {
                mean += celsius[month][i];
                warmest = Math.Max(warmest, celsius[month][i]);
            }
            mean /= celsius.Length;
        }
        return ClimateZones.Of(mean, warmest, rain[i], pet[i], elevation[i], frost[i]);
    }

    private double[][]? Steps(LayerKind kind) =>
        cells.Layers.FirstOrDefault(layer => layer.Kind == kind && layer.Role == LayerRole.OwnGaps) is { } found
            ? cells.Steps(found)
            : null;
}
