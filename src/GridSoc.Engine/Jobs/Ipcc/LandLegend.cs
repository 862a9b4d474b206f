using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>The system of each code of the land-cover maps. A code without one, such as water, is left out.</summary>
internal sealed class LandLegend
{
    private const string Management = "management|tillage";

    public static readonly string[] Tillage = ["full_till", "reduced_till", "no_till"];
    public static readonly string[] CropInputs = ["low", "medium", "high", LandSystem.WithManure];

    private static readonly string[] CropUses = [LandSystem.Cultivated, "paddy", "perennial", "set_aside"];
    private static readonly string[] Grazing = ["nominal", "high_grazing", "severely_degraded", "improved"];
    private static readonly string[] GrassInputs = ["grass_medium", "grass_high"];

    private static readonly LandSystem Tilled = new(
        LandCategory.Cropland,
        LandSystem.Cultivated,
        "full_till",
        "medium"
    );
    private static readonly LandSystem Grass = new(LandCategory.Grassland, "grassland", "nominal");

    /// <summary>The codes of cultivated land whose rows lack its tillage or its input.</summary>
    private readonly List<string> ofUnknownPractice = [];

    /// <summary>A legend's rows replace those of the preset.</summary>
    public LandLegend(LayerSpec layer, string? path, Findings findings)
    {
        ByCode = layer.Preset is { } preset ? OfPreset(preset) : [];
        Source = path ?? layer.Preset?.Name ?? "";
        if (path is null)
            return;
        foreach (
            (double code, LandSystem? system) in IpccTables.ReadLegend(path, null, "category", findings, ReadSystem)
        )
            ByCode[code] = system;
        if (ofUnknownPractice.Count > 0)
            findings.Add(Messages.PracticeAssumed(path, Messages.Some(ofUnknownPractice)));
    }

    public Dictionary<double, LandSystem?> ByCode { get; }

    /// <summary>The table's path, or else the preset's name.</summary>
    public string Source { get; }

    /// <summary>The factors that the legend gives to land for which the method has none.</summary>
    public List<FactorRow> OwnFactors { get; } = [];

    /// <summary>Our reading of each product. Shrubs are grassland, and a mosaic is what it has most of. Other classes are water or no data.</summary>
    private static Dictionary<double, LandSystem?> OfPreset(Preset preset)
    {
        LandSystem[] systems =
        [
            new(LandCategory.Forest),
            Tilled,
            new(LandCategory.Cropland, "paddy"),
            new(LandCategory.Cropland, "perennial"),
            Grass,
            new(LandCategory.Wetlands),
            new(LandCategory.Settlements),
            new(LandCategory.Other),
        ];
        string[] codes = preset.Name switch
        {
            "cnlucc" =>
            [
                "21 23",
                "12 121 122 123 124",
                "11 111 112 113 114",
                "24",
                "22 31 32 33",
                "45 46 64",
                "51 52 53 54",
                "44 61 62 63 65 66 67",
            ],
            "esa-cci" =>
            [
                "50 60 61 62 70 71 72 80 81 82 90 100 160 170",
                "10 11 20 30",
                "",
                "12",
                "40 110 120 121 122 130 140 150 151 152 153",
                "180",
                "190",
                "200 201 202 220",
            ],
            "gsocseq" => ["4", "2", "13", "12", "3 5 8", "6 7", "1", "9 10"],
            "worldcover" => ["10 95", "40", "", "", "20 30 100", "90", "50", "60 70"],
            "modis-igbp" => ["1 2 3 4 5 8", "12 14", "", "", "6 7 9 10", "11", "13", "15 16"],
            "globeland30" => ["20", "10", "", "", "30 40 70", "50", "80", "90 100"],
            _ =>
            [
                "23 24 25 29 311 312 313 324",
                "12 13 19 20 21 211 212 241 242 243",
                "14 213",
                "15 16 17 22 221 222 223 244",
                "18 26 27 28 32 231 321 322 323 333",
                "35 36 37 38 39 411 412 421 422 423",
                "1 2 3 4 5 6 7 8 9 10 11 111 112 121 122 123 124 131 132 133 141 142",
                "30 31 33 34 331 332 334 335",
            ],
        };
        Dictionary<double, LandSystem?> legend = preset
            .Legend!.Union([0, 255])
            .ToDictionary(code => code, _ => (LandSystem?)null);
        foreach ((LandSystem system, string list) in systems.Zip(codes))
        foreach (string code in list.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            legend[double.Parse(code, CultureInfo.InvariantCulture)] = system;
        return legend;
    }

    /// <summary>What a row leaves open is the usual practice, so that two codes of one system are equal.</summary>
    private LandSystem? ReadSystem(Table table, Row row)
    {
        string? category = table.Choice(row, "category", [.. Enum.GetValues<LandCategory>().Select(Names.Of), "water"]);
        string? use = table.Choice(row, "land_use", [.. CropUses, Grass.LandUse!]);
        string? management = table.Choice(row, Management, [.. Tillage, .. Grazing]);
        string? input = table.Choice(row, "input", [.. CropInputs, .. GrassInputs]);
        double? factor = table.Number(row, "factor", new(0.05, 5));
        double? percent = IpccTables.ErrorOf(table, row, required: false);

        bool isCultivated = category == "cropland" && use is null or LandSystem.Cultivated;
        void Check(string column, string? given, string[] ofCultivated, string[] ofGrassland, bool isAllowed = false)
        {
            string[] allowed =
                isCultivated ? ofCultivated
                : category == "grassland" ? ofGrassland
                : [];
            if (given is not null && !isAllowed && !allowed.Contains(given))
                table.Report(
                    row,
                    table.Column(column),
                    Messages.PracticeNotOnThisLand(
                        given,
                        string.Join(", ", new[] { category ?? "–", use, management }.OfType<string>().Except([given]))
                    )
                );
        }
        Check("land_use", use, CropUses, [Grass.LandUse!], isAllowed: category == "cropland" && CropUses.Contains(use));
        Check(Management, management, Tillage, Grazing);
        Check("input", input, CropInputs, management == "improved" ? GrassInputs : GrassInputs[..1]);
        Check(
            "factor",
            factor is null ? null : $"factor = {factor}",
            [],
            [],
            isAllowed: category is "wetlands" or "settlements" or "other"
        );

        if (factor is not null && percent is null)
            table.Report(row, table.Column("factor"), Messages.FactorHasNoError());

        if (category is null or "water")
            return null;
        LandCategory own = Names.Parse<LandCategory>(category);
        if (isCultivated && (management is null || input is null))
            ofUnknownPractice.Add(row[table.Column(IpccTables.Code)]);
        if (isCultivated)
            return Tilled with { Management = management ?? Tilled.Management, Input = input ?? Tilled.Input };
        if (own == LandCategory.Grassland)
            return Grass with
            {
                Management = management ?? Grass.Management,
                Input = input == GrassInputs[0] ? null : input,
            };
        return new(own, factor is null ? use : AddFactor(category, factor.Value, percent ?? 0));
    }

    /// <summary>Returns its level.</summary>
    private string AddFactor(string category, double value, double percent)
    {
        string level = $"{category} {value} ± {percent} %";
        if (!OwnFactors.Exists(row => row.Level == level))
            OwnFactors.Add(
                new(
                    FactorRow.LandUse,
                    level,
                    [.. Enum.GetValues<ClimateZone>()[1..].Select(zone => (int)zone)],
                    value,
                    percent,
                    null
                )
            );
        return level;
    }
}
