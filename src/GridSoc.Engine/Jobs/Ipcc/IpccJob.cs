using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo.Alignment;
using GridSoc.Science;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>The IPCC's Tier 1 method for mineral soils, from dated maps of land use.</summary>
internal sealed class IpccJob : Job
{
    public static readonly JobType Type = new("ipcc", ["ipcc2019"], file => new IpccJob(file), IpccSettings.Restore)
    {
        Title = "IPCC inventory",
        Inputs = IpccInputs.Declared,
        ChooseInputs = IpccInputs.ChosenBy,
        InputError = 0,
        Lands = ["land"],
        LandInputs = [],
        OwnLands = [.. Enum.GetValues<LandCategory>().Select(Names.Of)],
        SumsByKind = true,
        Quantities = IpccSettings.Declared,
        Keys = [IpccKeys.Table],
        DraftKeys = _ => ["[model]", "name = \"ipcc2019\""],
    };

    private readonly LayerSpec[] layers;
    private readonly List<string> tables = [];
    private readonly int[]? askedYears;
    private readonly IpccLegends legends;

    public IpccJob(RunFile file)
        : base(file)
    {
        Section own = file.Root.TableOrEmpty("ipcc");
        layers = [.. file.Inputs.Select(AsRead)];
        askedYears = IpccKeys.ReadYears(own);
        CheckInputs();

        LandLegend? land = ReadWith(IpccInputs.LandCover, (layer, path, found) => new LandLegend(layer, path, found));
        LandSystem[] systems =
        [
            .. land?.ByCode.OrderBy(code => code.Key).Select(code => code.Value).OfType<LandSystem>().Distinct() ?? [],
        ];
        bool isJrc = Keys(IpccInputs.ClimateZone)?.Choice(IpccInputs.Numbering) == "jrc";
        legends = new(
            land is null
                ? null!
                : new(
                    file.Input(IpccInputs.LandCover)!,
                    land.Source,
                    land.ByCode.Select(code => (code.Key, 1 + Array.IndexOf(systems, code.Value)))
                ),
            ReadWith(IpccInputs.SoilGroup, CodeMeanings.OfSoil),
            ReadWith(IpccInputs.ClimateZone, (layer, path, found) => CodeMeanings.OfZones(layer, path, isJrc, found)),
            own.Choice(IpccKeys.Soil) is { } soil ? Names.Parse<SoilClass>(soil) : SoilClass.Unknown
        );

        FactorRow[] national = [];
        if (own.Path(IpccKeys.Factors.Name) is { } factors)
        {
            tables.Add(factors);
            national = own.Try(IpccKeys.Factors.Name, () => NationalFactors.Read(factors, own.Findings)) ?? [];
        }
        Settings = new(
            systems,
            [.. IpccTables.Defaults, .. national, .. land?.OwnFactors ?? []],
            IpccKeys.ReadBest(own),
            [0],
            [0],
            Keys(LayerKinds.SocStock)?.Whole(IpccInputs.StockYear)
        );
    }

    private IpccJob(IpccJob job, IpccSettings dated)
        : base(job.File)
    {
        layers = job.layers;
        tables = job.tables;
        legends = job.legends;
        Settings = dated;
    }

    public override IpccSettings Settings { get; }

    public override IEnumerable<LayerSpec> Layers => layers;

    public override IEnumerable<string> OwnFiles => tables;

    public override IEnumerable<MapSpec> Maps =>
        [
            .. Settings.Previews(),
            OfClasses<ClimateZone>(IpccKernel.ZoneMap, Tr("Climate zone")),
            OfClasses<SoilClass>(IpccKernel.SoilMap, Tr("Soil class")),
            new MapSpec(MapSpec.Quality, "", "", MapSpec.Quality, Type.AllLand).AsFlags(KindOfLand.Bits),
        ];

    /// <summary>The maps' names may give their years.</summary>
    public override Job Opened(IReadOnlyList<Layer> layers, Findings findings)
    {
        Section own = File.Root.TableOrEmpty("ipcc");
        int[] mapYears = layers.First(layer => layer.Spec.Kind == IpccInputs.LandCover).Dates ?? [askedYears?[0] ?? 0];
        int[] years = askedYears ?? [.. Enumerable.Range(mapYears[0], mapYears[^1] - mapYears[0] + 1)];
        if (years[0] < mapYears[0])
            own.Report(IpccKeys.Years.Name, Messages.YearBeforeFirstMap(years[0], mapYears[0]));
        if (years.Length > IpccKeys.MostYears)
            own.Report(IpccKeys.Years.Name, Messages.ReportYearsForm(IpccKeys.MostYears));

        Layer? stock = layers.FirstOrDefault(layer => layer.Spec.Kind == LayerKinds.SocStock);
        if (stock is not null && (stock.DepthCm ?? SoilDepth.DefaultCm) != SoilDepth.DefaultCm)
            findings.Add(Messages.InventoryDepth().At(stock.Spec.Place));
        if (stock is not null && Settings.StockYear is null && mapYears.Length > 1)
            findings.Add(Messages.StockNeedsYear().At(stock.Spec.Place));
        return new IpccJob(
            this,
            Settings with
            {
                MapYears = mapYears,
                Years = years,
                StockYear = stock is null ? null : Settings.StockYear ?? mapYears[0],
            }
        );
    }

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells) =>
        new IpccKernel(schema, cells, new(cells, legends));

    /// <summary>A cell takes the soil and the zone at its centre, which favours no class.</summary>
    private static LayerSpec AsRead(LayerSpec input) =>
        input with
        {
            Role = LayerRole.OwnGaps,
            Resampling = input.Kind.Units == LayerKinds.LandCover.Units ? Resampling.Nearest : input.Resampling,
            KeepsAreas = input.Kind == IpccInputs.LandCover,
            Fallback = input.Fallback is null
                ? null
                : AsRead(input.Fallback) with
                {
                    Role = LayerRole.Fallback,
                    KeepsAreas = false,
                },
        };

    private static MapSpec OfClasses<T>(string name, string title)
        where T : struct, Enum
    {
        FlagBit[] classes =
        [
            .. Enum.GetValues<T>().Select((one, code) => new FlagBit(code, Names.Of(one).Replace('_', ' '))).Skip(1),
        ];
        return new(
            name,
            $"{title}: {string.Join(", ", classes.Select(one => $"{one.Value} {one.Label}"))}",
            "classes",
            name,
            Type.AllLand
        )
        {
            DataType = MapType.Byte,
            Flags = classes,
            AreClasses = true,
        };
    }

    /// <summary>Those of an input that is read.</summary>
    private Section? Keys(LayerKind kind) =>
        File.Input(kind) is null ? null : File.Root.TableOrEmpty("inputs").Table(kind.Key);

    /// <summary>Reads a map's legend, from its table if it names one. Null without the map, or after a problem.</summary>
    private T? ReadWith<T>(LayerKind kind, Func<LayerSpec, string?, Findings, T> read)
        where T : class
    {
        if (Keys(kind) is not { } keys)
            return null;
        string? path = keys.Path(IpccInputs.Legend.Name);
        if (path is not null)
            tables.Add(path);
        return keys.Try(IpccInputs.Legend.Name, () => read(File.Input(kind)!, path, keys.Findings));
    }

    private void CheckInputs()
    {
        Section inputs = File.Root.TableOrEmpty("inputs");
        if (Keys(IpccInputs.LandCover) is { } cover && !cover.Has(IpccInputs.Legend.Name))
            cover.Report(
                "",
                File.Input(IpccInputs.LandCover)!.Preset is { } preset
                    ? Messages.LegendIsOurs(preset.Name)
                    : Messages.LandNeedsLegend()
            );
        if (Keys(IpccInputs.SoilGroup) is { } soil && !soil.Has(IpccInputs.Legend.Name))
            soil.Report("", Messages.SoilCodesAssumed());
        if (
            Keys(IpccInputs.ClimateZone) is { } zones
            && zones.Has(IpccInputs.Legend.Name) == zones.Has(IpccInputs.Numbering.Name)
        )
            zones.Report(
                "",
                zones.Has(IpccInputs.Legend.Name) ? Messages.LegendAndNumbering() : Messages.ZoneNumbersAssumed()
            );
        if (inputs.Has(LayerKinds.Sand.Key) != inputs.Has(LayerKinds.Clay.Key))
            inputs.Report("", Messages.TextureNeedsBoth());
        foreach (
            LayerSpec codes in layers.Where(layer => layer.IsAdjusted && layer.Kind.Units == LayerKinds.LandCover.Units)
        )
            inputs.Report(codes.Name, Messages.ClassesAreNotScaled());
        if (File.Root.TableOrEmpty("uncertainty").Has("input_error"))
            File.Root.TableOrEmpty("uncertainty").Report("input_error", Messages.NotUsedByMethod());
    }
}
