using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>One row of the inventory: some land, and its figures.</summary>
internal sealed class InventoryRow(FactorTable table)
{
    public double AreaHa { get; private set; }

    /// <summary>Beside <see cref="AreaHa"/>. It has no figures.</summary>
    public double OrganicHa { get; set; }

    public UncertainSum Stock { get; } = new(table);

    public UncertainSum Change { get; } = new(table);

    public UncertainSum Potential { get; } = new(table);

    /// <summary><paramref name="amount"/> is the land's area, or its measured stock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double areaHa, double amount, in UnitYear year, int[] rows)
    {
        AreaHa += areaHa;
        Stock.Add(amount, year.Stock, rows);
        Change.Add(amount, year.Change, rows);
        Potential.Add(amount, year.Potential, rows);
    }

    public void Add(InventoryRow other)
    {
        AreaHa += other.AreaHa;
        OrganicHa += other.OrganicHa;
        Stock.Add(other.Stock);
        Change.Add(other.Change);
        Potential.Add(other.Potential);
    }
}

/// <summary>A zone's land in one year, by its category and the one that it was converted from, if any.</summary>
internal sealed class InventoryYear(FactorTable table)
{
    private static readonly LandCategory[] Categories = Enum.GetValues<LandCategory>();
    private static readonly LandCategory?[] Origins = [null, .. Categories];

    /// <summary>By category, then by origin.</summary>
    private readonly InventoryRow?[,] rows = new InventoryRow?[Categories.Length, Origins.Length];

    /// <summary>The row of land that remains in a category has no <paramref name="from"/>.</summary>
    public InventoryRow Row(LandCategory category, LandCategory? from) =>
        rows[(int)category, from is null ? 0 : 1 + (int)from] ??= new(table);

    public InventoryRow Sum(Func<LandCategory, LandCategory?, bool> isWanted)
    {
        var sum = new InventoryRow(table);
        foreach (LandCategory category in Categories)
        foreach ((int place, LandCategory? from) in Origins.Index())
            if (rows[(int)category, place] is { } row && isWanted(category, from))
                sum.Add(row);
        return sum;
    }
}

/// <summary>Works out any zone's figures from its land by kind. Each kind is worked out once for a result. Thread-safe.</summary>
internal sealed class Inventory
{
    private static readonly ConditionalWeakTable<ResultSchema, Inventory> OfResults = [];

    private readonly ConcurrentDictionary<string, KindOfLand> kinds = [];

    /// <summary>results.csv asks for each quantity and category of a zone in turn.</summary>
    private Tuple<KindSums, InventoryYear>? latest;

    private Inventory(IpccSettings settings)
    {
        Settings = settings;
        Method = settings.Method;
        Sources =
        [
            .. settings.Factors.Select(
                (row, i) =>
                    $"{(row.Sources is null ? "own" : $"{i}")} {row.Factor} {row.Level} {string.Join(' ', row.Zones)} {row.Value}"
            ),
        ];
    }

    public IpccSettings Settings { get; }

    public InventoryMethod Method { get; }

    /// <summary>A name for each row of the factors, by which two runs know that they share it.</summary>
    private string[] Sources { get; }

    public static Inventory Of(ZoneSums sums) =>
        OfResults.GetValue(sums.Schema, schema => new((IpccSettings)schema.Settings.JobSettings));

    public (KindOfLand Kind, KindSum Sum)[] KindsOf(ZoneSums sums) =>
        [
            .. sums
                .Kinds.InOrder()
                .Select(kind => (kinds.GetOrAdd(kind.Key, key => new(key, Settings, Method)), kind.Value)),
        ];

    /// <summary>The year is one of those that are reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public InventoryYear In(int year, (KindOfLand Kind, KindSum Sum)[] land)
    {
        var all = new InventoryYear(Method.Table);
        int place = Array.IndexOf(Settings.Years, year);
        foreach ((KindOfLand kind, KindSum sum) in land)
        {
            if (kind.Reason == LeftOut.OrganicSoil)
                all.Row(
                    kind.Systems![Transitions.MapOf(Method.MapYears, year)].Category,
                    Transitions.ConvertedFrom(kind.Systems, Method.MapYears, year)
                ).OrganicHa += sum.AreaHa;
            if (kind.Unit is not { } unit)
                continue;
            ref UnitYear found = ref kind.Years[place];
            all.Row(found.Category, found.From).Add(sum.AreaHa, sum.Amount, found, unit.Rows);
        }
        return all;
    }

    /// <summary>A quantity of the last year that is reported, on a category or on all the land.</summary>
    public Total TotalOf(ZoneSums sums, string land, string quantity)
    {
        if (latest is not { } known || known.Item1 != sums.Kinds)
            latest = known = new(sums.Kinds, In(Settings.Years[^1], KindsOf(sums)));
        LandCategory? wanted = land == Settings.Type.AllLand ? null : Names.Parse<LandCategory>(land);
        InventoryRow row = known.Item2.Sum((category, _) => category == (wanted ?? category));
        UncertainSum sum = quantity switch
        {
            IpccSettings.Stock => row.Stock,
            IpccSettings.Change => row.Change,
            _ => row.Potential,
        };
        return new(row.AreaHa, sum.Value, sum.Sd) { OwnEffects = sum.Effects, OwnSources = Sources };
    }

    /// <summary>The rows of the factors that any of the land uses.</summary>
    public FactorRow[] FactorsUsed(ZoneSums sums) =>
        [
            .. KindsOf(sums)
                .SelectMany(land => land.Kind.Unit?.Rows ?? [])
                .Distinct()
                .Order()
                .Select(row => Settings.Factors[row]),
        ];
}
