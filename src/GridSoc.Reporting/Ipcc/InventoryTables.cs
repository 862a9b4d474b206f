using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Ipcc;
using GridSoc.Engine.Results;
using GridSoc.Reporting.Saturation;
using GridSoc.Reporting.Tables;
using GridSoc.Science.Ipcc;

namespace GridSoc.Reporting.Ipcc;

/// <summary>A line of the reporting tables: its code and title in the common reporting format, and its land.</summary>
internal sealed record ReportingLine(LandCategory Category, string Code, string Title, InventoryRow Row, bool IsSum);

/// <summary>An inventory's result, as tables.</summary>
internal sealed class InventoryTables(Result result)
{
    private const double KilotonnesOfCo2InATonne = -ScenarioSheet.Co2PerCarbon / 1000;

    private static readonly LandCategory[] Categories = Enum.GetValues<LandCategory>();

    public Result Result => result;

    public Inventory Inventory { get; } = Inventory.Of(result.Summary.SumsOf(result.TotalZone));

    public IpccSettings Settings => Inventory.Settings;

    /// <summary>A single map may have no year.</summary>
    public static string YearText(int year) => year > 0 ? $"{year}" : "";

    public static double Co2Of(double tonnesOfCarbon) => KilotonnesOfCo2InATonne * tonnesOfCarbon;

    public (KindOfLand Kind, KindSum Sum)[] LandOf(int zone) => Inventory.KindsOf(result.Summary.SumsOf(zone));

    /// <summary>The categories are lettered in the order of <see cref="LandCategory"/>.</summary>
    public static IEnumerable<ReportingLine> Lines(InventoryYear year, LandCategory category)
    {
        string code = $"4.{(char)('A' + (int)category)}";
        string name = InWords(category);
        yield return new(category, code, Tr($"Total {name}"), year.Sum((own, _) => own == category), IsSum: true);
        yield return new(
            category,
            $"{code}.1",
            Names.Capital(Tr($"{name} remaining {name}")),
            year.Row(category, null),
            IsSum: false
        );
        yield return new(
            category,
            $"{code}.2",
            Tr($"Land converted to {name}"),
            year.Sum((own, from) => own == category && from is not null),
            IsSum: true
        );
        foreach ((int i, LandCategory from) in Categories.Where(other => other != category).Index())
            yield return new(
                category,
                $"{code}.2.{i + 1}",
                Tr($"From {InWords(from)}"),
                year.Row(category, from),
                IsSum: false
            );
    }

    public static (LeftOut Reason, double AreaHa)[] LeftOutOf((KindOfLand Kind, KindSum Sum)[] land) =>
        [
            .. land.Where(one => one.Kind.Unit is null)
                .GroupBy(one => one.Kind.Reason)
                .OrderBy(reason => reason.Key)
                .Select(reason => (reason.Key, reason.Sum(one => one.Sum.AreaHa))),
        ];

    public static string InWords(LandCategory category) =>
        category switch
        {
            LandCategory.Forest => Tr("forest land"),
            LandCategory.Other => Tr("other land"),
            _ => Names.InWords(category),
        };

    public static string InWords(LeftOut reason) => Term(KindOfLand.Bits.First(bit => bit.Value == (int)reason).Label);

    /// <summary>inventory.csv. A row that has no land is not written.</summary>
    public Sheet Full() =>
        new Sheet(
            [
                "level",
                "name",
                "year",
                "category",
                "from",
                "area_ha",
                "stock_t",
                "stock_u95",
                "change_t_yr",
                "change_u95",
                "co2_kt_yr",
                "potential_t",
                "potential_u95",
            ],
            from zone in result.Manifest.Zones.Index()
            let land = LandOf(zone.Index)
            from year in Settings.Years
            from cells in RowsOf(land, year)
            select (object?[])[zone.Item.Level, zone.Item.Name, YearText(year), .. cells]
        ).WithFields(result);

    /// <summary>The land by its category in one map and in the next. Organic soil counts here too.</summary>
    public IEnumerable<(int First, int Second, double[,] AreaHa)> Matrices(int zone)
    {
        (KindOfLand Kind, KindSum Sum)[] land = LandOf(zone);
        for (int map = 1; map < Settings.MapYears.Length; map++)
        {
            double[,] areas = new double[Categories.Length, Categories.Length];
            foreach ((KindOfLand kind, KindSum sum) in land.Where(one => one.Kind.Systems is not null))
                areas[(int)kind.Systems![map - 1].Category, (int)kind.Systems[map].Category] += sum.AreaHa;
            yield return (Settings.MapYears[map - 1], Settings.MapYears[map], areas);
        }
    }

    /// <summary>land_use_changes.csv: each zone's matrices, with a row for each former category.</summary>
    public Sheet Changes() =>
        new Sheet(
            [
                "level",
                "name",
                "from_year",
                "to_year",
                "from",
                .. Categories.Select(to => new Column($"to_{Names.Of(to)}_ha")),
            ],
            from zone in result.Manifest.Zones.Index()
            from matrix in Matrices(zone.Index)
            from former in Categories
            select (object?[])
                [
                    zone.Item.Level,
                    zone.Item.Name,
                    $"{matrix.First}",
                    $"{matrix.Second}",
                    Names.Of(former),
                    .. Categories.Select(to => (object)matrix.AreaHa[(int)former, (int)to]),
                ]
        ).WithFields(result);

    public Sheet Factors()
    {
        static string SourceOf(FactorRow row) =>
            row.Sources switch
            {
                null => Tr("yours"),
                0 => Tr("ours, and not the IPCC's"),
                1 => Tr("default, from one program"),
                _ => Tr("default, from two programs"),
            };
        return new(
            [Tr("Factor"), Tr("Level"), Tr("Climate zones"), Tr("Source"), new(Tr("Value"), 2), "± %"],
            Inventory
                .FactorsUsed(result.Summary.SumsOf(result.TotalZone))
                .Select(row =>
                    (object?[])
                        [
                            Term(row.Factor.Replace('_', ' ')),
                            Term(row.Level.Replace('_', ' ')),
                            string.Join(' ', row.Zones),
                            SourceOf(row),
                            row.Value,
                            row.U95Pct,
                        ]
                )
        );
    }

    private IEnumerable<object?[]> RowsOf((KindOfLand Kind, KindSum Sum)[] land, int year)
    {
        InventoryYear all = Inventory.In(year, land);
        List<(string Category, string From, InventoryRow Row)> rows = [("all", "all", all.Sum((_, _) => true))];
        foreach (LandCategory category in Categories)
        {
            rows.Add((Names.Of(category), "all", all.Sum((own, _) => own == category)));
            rows.Add((Names.Of(category), "remaining", all.Row(category, null)));
            rows.AddRange(Categories.Select(from => (Names.Of(category), Names.Of(from), all.Row(category, from))));
        }
        double known = Settings.HasChange ? 1 : double.NaN;
        foreach ((string category, string from, InventoryRow row) in rows.Where(line => line.Row.AreaHa > 0))
            yield return
            [
                category,
                from,
                row.AreaHa,
                row.Stock.Value,
                row.Stock.U95,
                known * row.Change.Value,
                known * row.Change.U95,
                known * Co2Of(row.Change.Value),
                row.Potential.Value,
                row.Potential.U95,
            ];
        foreach ((LeftOut reason, double areaHa) in LeftOutOf(land))
            yield return ["left_out", Names.Of(reason), areaHa, null, null, null, null, null, null, null];
    }
}
