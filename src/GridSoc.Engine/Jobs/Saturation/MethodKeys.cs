using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The keys of <c>[model]</c>, which choose a method of finding capacity.</summary>
internal static class MethodKeys
{
    private const int MostEdges = 100;

    /// <summary>At this fine fraction, the published lines give 20 to 43 g/kg. One that was fitted in % gives a tenth.</summary>
    private const double UsualFinePct = 50,
        LeastLikelyBoundGKg = 7;

    public static readonly string[] Names =
    [
        .. SaturationModel.Published.Select(model => model.Name),
        .. MineralLine.Published.Select(line => line.Name),
        Strata.Name,
    ];

    private static readonly (LayerKind Kind, Driver Driver, double[] Usual)[] Binned =
    [
        (LayerKinds.Temperature, Driver.Temperature, [5, 10, 15, 20]),
        (LayerKinds.Precipitation, Driver.Precipitation, [400, 800, 1200, 1600]),
        (LayerKinds.Clay, Driver.Clay, [15, 25, 35]),
        (LayerKinds.Ph, Driver.Ph, []),
        (LayerKinds.Silt, Driver.Silt, []),
        (LayerKinds.Sand, Driver.Silt, []),
    ];

    private static readonly Key Depth = new("depth_cm", KeyForm.Number, "Depth of the results")
    {
        Range = SoilDepth.RangeCm,
        Unit = "cm",
    };

    private static readonly Key Share = new(
        "mineral_share",
        KeyForm.Number,
        "Share of the carbon that is mineral-associated"
    )
    {
        Range = Possible.Share,
        Default = MineralMethod.UsualShare,
    };

    private static readonly Key FineSilt = new(
        "fine_silt",
        KeyForm.Number,
        "Share of the silt that is finer than 20 µm",
        "It is 1 if your silt ends at 20 µm."
    )
    {
        Range = new(0.01, 1),
        Default = MineralMethod.UsualFineSilt,
    };

    private static readonly Key Quantile = new(
        "quantile",
        KeyForm.Number,
        "Quantile of today's stock that is attainable"
    )
    {
        Range = new(0.5, 1),
        Default = Strata.UsualQuantile,
    };

    private static readonly Key LineKind = Key.Choice(
        "kind",
        "Kind of line",
        ["mean", "ceiling"],
        "A study pools it with the published lines of that kind."
    );

    public static readonly Key Table = Key.Table(
        "model",
        "Model",
        new("file", KeyForm.Path, "Model file", "One that `gridsoc calibrate` wrote, in place of a name.")
        {
            StandsForName = true,
        },
        Depth,
        Key.Table(
            "line",
            "Your own mineral line",
            new("size_um", KeyForm.Whole, "Largest particle of the fine fraction") { Unit = "µm" },
            new(
                "high",
                KeyForm.Number,
                "Line for high-activity minerals",
                "The intercept in g/kg, the slope, and optionally the slope's standard deviation."
            )
            {
                IsList = true,
            },
            new("low", KeyForm.Number, "Line for low-activity minerals") { IsList = true },
            LineKind
        ) with
        {
            StandsForName = true,
        },
        Share,
        FineSilt,
        Quantile,
        Key.Table(
            "strata",
            "Edges of the bins for the attainable stock",
            [
                .. Binned.Select(binned => new Key(binned.Kind.Key, KeyForm.Number, binned.Kind.Title)
                {
                    IsList = true,
                    Unit = binned.Kind.OwnUnit,
                }),
            ]
        )
    );

    /// <summary>The method of a name, of a model file, or of the <c>[model]</c> in any other TOML file.</summary>
    public static Method Find(string nameOrPath, Findings findings)
    {
        bool isName = Names.Contains(nameOrPath, StringComparer.OrdinalIgnoreCase);
        if (!isName && !Path.Exists(nameOrPath))
            throw new InputException(Messages.ModelUnknown(nameOrPath));
        TomlTable file = isName ? new(new("--model")) : Toml.ReadTable(nameOrPath, findings);
        TomlTable keys =
            file.Find("model") as TomlTable ?? new TomlTable(new("--model")).With(isName ? "name" : "file", nameOrPath);
        var model = new Section(keys, keys.Origin.File, "model", findings);
        Method method = Read(model, hasClasses: false);
        model.RejectUnknownKeys();
        findings.ThrowIfAny();
        return method;
    }

    /// <summary>It holds nothing yet of the layers. A key of another method is checked, and noted.</summary>
    public static Method Read(Section model, bool hasClasses)
    {
        string[] given = [.. ((string[])["name", "file", "line"]).Where(model.Has)];
        if (given.Length > 1)
            model.Report(given[1], Messages.ModelNameAndFile());
        string? name = Array.Find(Names, known =>
            known.Equals((model.Raw("name") as string)?.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        MineralLine? line = model.Table("line") is { } own
            ? ReadLine(own)
            : Array.Find(MineralLine.Published, known => known.Name == name);
        double share = model.Number(Share) ?? MineralMethod.UsualShare;
        double fineSilt = model.Number(FineSilt) ?? MineralMethod.UsualFineSilt;
        var strata = new Strata(
            model.Number(Quantile) ?? Strata.UsualQuantile,
            ReadBins(model.Table("strata")),
            hasClasses
        );
        SaturationModel? calibrated = model.Path("file") is { } path
            ? model.Try("file", () => ModelFile.Read(path))
            : null;
        SaturationModel regression = calibrated
            ?? Array.Find(SaturationModel.Published, known => known.Name == name)
            ?? SaturationModel.Qin2013;
        var method = new Method(regression, regression.DepthCm);
        if (line is not null)
            method = Method.Of(new MineralMethod(line, share, fineSilt));
        else if (name == Strata.Name)
            method = Method.Of(strata);
        string[] unused =
        [
            .. method.Mineral is null ? [Share.Name, FineSilt.Name] : (string[])[],
            .. method.Strata is null ? [Quantile.Name, "strata"] : (string[])[],
        ];
        foreach (string key in unused.Where(model.Has))
            model.Report(key, Messages.NotUsedByMethod());
        return method with { DepthCm = model.Number(Depth) ?? method.DepthCm };
    }

    /// <summary>Whether the user chose these edges.</summary>
    public static bool AreOwn(Bins bins) => !Binned.Any(binned => binned.Usual.SequenceEqual(bins.Edges));

    /// <summary>A line as <c>gridsoc calibrate</c> writes it.</summary>
    public static string Format(MineralLine line)
    {
        static string Of(LineFit fit) => $"[{fit.Intercept:R}, {fit.Slope:G6}, {fit.SlopeSd:G3}]";
        return $"[model]\nline = {{ size_um = {line.SizeUm}, high = {Of(line.High)}, low = {Of(line.Low)}, kind = \"ceiling\" }}\n";
    }

    private static MineralLine ReadLine(Section line)
    {
        LineFit? Fit(string key)
        {
            if (line.Numbers(key) is not { } numbers)
                return null;
            if (numbers is [>= -100 and <= 100, > 0 and <= 5] or [>= -100 and <= 100, > 0 and <= 5, >= 0 and <= 5])
                return new(numbers[0], numbers[1], numbers.ElementAtOrDefault(2));
            line.Report(key, Messages.LineForm());
            return null;
        }
        double? size = line.Number("size_um");
        if (size is not (20 or (>= 50 and <= 63)) || !line.Has("high"))
            line.Report("", Messages.LineForm());
        LineFit high = Fit("high") ?? MineralLine.Georgiou2022.High;
        CapacityKind kind = line.Choice(LineKind) switch
        {
            "mean" => CapacityKind.MineralMean,
            "ceiling" => CapacityKind.MineralCeiling,
            _ => CapacityKind.OwnLine,
        };
        MineralLine own = new("line", kind, size == 20 ? 20 : 50, high, Fit("low") ?? high);
        double boundGKg = own.Bound<Scalar>(UsualFinePct, 0).Value;
        if (boundGKg < LeastLikelyBoundGKg)
            line.Report("high", Messages.LineIsLow(boundGKg, UsualFinePct));
        return own;
    }

    private static Bins[] ReadBins(Section? strata)
    {
        List<Bins> all = [];
        foreach ((LayerKind kind, Driver driver, double[] usual) in Binned)
        {
            double[]? edges = strata is null ? usual : strata.Numbers(kind.Key);
            if (edges is not [_, ..])
                continue;
            bool rises = edges.Zip(edges[1..]).All(pair => pair.First < pair.Second);
            if (
                !rises
                || edges.Length > MostEdges
                || !edges.All(kind.Possible.Contains)
                || all.Exists(bins => bins.Driver == driver)
            )
                strata!.Report(kind.Key, Messages.EdgesForm(MostEdges, kind.Possible.ToString(), kind.OwnUnit));
            all.Add(new(kind.Key, driver, edges));
        }
        return [.. all];
    }
}
