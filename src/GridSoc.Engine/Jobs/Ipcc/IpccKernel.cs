using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GridSoc.Engine.Contract;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>Sorts each cell's land into kinds, sums their areas, and maps the last year's figures.</summary>
internal sealed class IpccKernel : IKernel
{
    public const string ZoneMap = "climate_zone",
        SoilMap = "soil_class";

    private readonly PackedCells cells;
    private readonly CellClasses classes;
    private readonly IpccSettings settings;
    private readonly InventoryMethod method;
    private readonly SumSlot byElimination,
        tropical;
    private readonly Dictionary<string, MetKind> kinds = [];
    private readonly char[] key;

    /// <summary>The batch's land, cell by cell. A cell has several parts where the maps are finer than the grid.</summary>
    private readonly List<(int Cell, MetKind Kind, double Share)> parts = [];

    /// <summary>Those that have land which is not yet in a zone's sums.</summary>
    private readonly List<MetKind> pending = [];

    private readonly double[] stock = PackedCells.NewColumn(),
        change = PackedCells.NewColumn(),
        potential = PackedCells.NewColumn();
    private readonly double[] cropShare = PackedCells.NewColumn(),
        cropPotential = PackedCells.NewColumn();
    private readonly double[] zones = PackedCells.NewColumn(),
        soils = PackedCells.NewColumn();

    /// <summary>A kind's key as one number, which is quicker to look up. Null if there are too many maps and systems for that.</summary>
    private readonly Dictionary<long, MetKind>? byNumber;

    private readonly long[] numbers = new long[PackedCells.Capacity];

    private MetKind? last;

    /// <summary>The tables need no figures by cell.</summary>
    private bool isMapped;

    public IpccKernel(ResultSchema schema, PackedCells cells, CellClasses classes)
    {
        this.cells = cells;
        this.classes = classes;
        settings = (IpccSettings)schema.Settings.JobSettings;
        method = settings.Method;
        byElimination = schema.Slot(IpccSettings.ByElimination);
        tropical = schema.Slot(IpccSettings.Tropical);
        key = new char[2 + classes.LandCodes.Length];
        if (
            byte.MaxValue * byte.MaxValue * Math.Pow(settings.Systems.Length + 1, classes.LandCodes.Length)
            < long.MaxValue
        )
            byNumber = [];
        isMapped = schema.Maps.Length > 0 || schema.Settings.Fills;
    }

    public double[] Counted { get; } = PackedCells.NewColumn();

    public double[] Flags { get; } = PackedCells.NewColumn();

    public double[] ValuesOf(Quantity quantity, int land) => ValuesOnAllLand(quantity);

    public double[] ValuesOnAllLand(Quantity quantity) =>
        quantity.Name switch
        {
            IpccSettings.Stock => stock,
            IpccSettings.Change => change,
            _ => potential,
        };

    public MapColumn ColumnOf(MapSpec map)
    {
        isMapped = true;
        return map.Quantity switch
        {
            IpccSettings.Stock => new(stock, Counted),
            IpccSettings.Change => new(change, Counted),
            IpccSettings.Potential => new(cropPotential, cropShare),
            // Class 0 is unknown, so each is also its own share.
            ZoneMap => new(zones, zones),
            _ => new(soils, soils),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        classes.Update();
        parts.Clear();
        if (cells.Mixtures is not null)
            SortMixtures(cells.Mixtures);
        else if (byNumber is not null)
            SortByNumber(byNumber);
        else
            parts.AddRange(Enumerable.Range(0, cells.Count).Select(i => (i, KindOfCell(i), 1.0)));
        if (isMapped)
            FillMaps();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(ZoneSums sums, double[] hectares)
    {
        double byEliminationHa = 0;
        double tropicalHa = 0;
        foreach ((int i, MetKind kind, double share) in CollectionsMarshal.AsSpan(parts))
        {
            double area = hectares[i] * share;
            if (area == 0)
                continue;
            if (kind.Pending.AreaHa == 0)
                pending.Add(kind);
            kind.Pending += new KindSum(area, kind.HasResult ? area * (classes.Measured?[i] ?? 1) : 0);
            if (!kind.HasResult)
                continue;
            byEliminationHa += classes.IsByElimination[i] ? area : 0;
            tropicalHa += classes.Zones[i] <= ClimateZone.TropicalDry ? area : 0;
        }
        sums[byElimination] += byEliminationHa;
        sums[tropical] += classes.FindsZones ? tropicalHa : 0;
        foreach (MetKind kind in pending)
        {
            sums.Kinds.AddTo(kind.Land.Key, kind.Pending);
            kind.Pending = default;
        }
        pending.Clear();
    }

    public IEnumerable<TextBlock> Explain() =>
        parts
            .OrderByDescending(part => part.Share)
            .Take(5)
            .Select(part => IpccTerms.Of(part.Kind.Land, part.Share, settings, classes.Measured?[0] ?? 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortMixtures(List<ClassShare>[] mixtures)
    {
        for (int i = 0; i < cells.Count; i++)
        {
            key[0] = (char)classes.Zones[i];
            key[1] = (char)classes.Soils[i];
            foreach ((float[] codes, double share) in mixtures[i])
            {
                for (int map = 0; map < classes.LandCodes.Length; map++)
                    key[2 + map] = (char)classes.Land.Of(codes[map]);
                parts.Add((i, KindOfKey(), share));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByNumber(Dictionary<long, MetKind> known)
    {
        Span<long> ofCells = numbers.AsSpan(0, cells.Count);
        for (int i = 0; i < ofCells.Length; i++)
            ofCells[i] = byte.MaxValue * (int)classes.Zones[i] + (int)classes.Soils[i];
        int meanings = settings.Systems.Length + 1;
        CodeMeanings land = classes.Land;
        foreach (double[] codes in classes.LandCodes)
            for (int i = 0; i < ofCells.Length; i++)
                ofCells[i] = meanings * ofCells[i] + land.Of(codes[i]);
        MetKind? kind = null;
        for (int i = 0; i < ofCells.Length; i++)
        {
            if (i == 0 || ofCells[i] != ofCells[i - 1])
                kind = CollectionsMarshal.GetValueRefOrAddDefault(known, ofCells[i], out _) ??= KindOfCell(i);
            parts.Add((i, kind!, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MetKind KindOfCell(int i)
    {
        key[0] = (char)classes.Zones[i];
        key[1] = (char)classes.Soils[i];
        for (int map = 0; map < classes.LandCodes.Length; map++)
            key[2 + map] = (char)classes.Land.Of(classes.LandCodes[map][i]);
        return KindOfKey();
    }

    /// <summary>Neighbours are mostly of one kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MetKind KindOfKey()
    {
        if (last is not null && key.AsSpan().SequenceEqual(last.Land.Key))
            return last;
        if (!kinds.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out last))
            last = NewKind();
        return last;
    }

    private MetKind NewKind()
    {
        var land = new KindOfLand(new(key), settings, method);
        bool usesOurs = land.Unit?.Rows.Any(row => settings.Factors[row].Sources == 0) == true;
        return kinds[land.Key] = new(
            land,
            land.Unit?.In(settings.Years[^1]),
            (int)land.Reason | (usesOurs ? KindOfLand.OwnFactorBit : 0)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMaps()
    {
        foreach (double[] column in (ReadOnlySpan<double[]>)[Counted, Flags, stock, change, potential, cropShare])
            Array.Clear(column);
        foreach ((int i, MetKind kind, double share) in CollectionsMarshal.AsSpan(parts))
        {
            Flags[i] = (int)Flags[i] | kind.Flags;
            if (kind.Year is not { } year)
                continue;
            double amount = share * (classes.Measured?[i] ?? 1);
            Counted[i] += share;
            stock[i] += amount * year.Stock.Value;
            change[i] += amount * year.Change.Value;
            potential[i] += amount * year.Potential.Value;
            cropShare[i] += year.Category == LandCategory.Cropland ? share : 0;
        }
        for (int i = 0; i < cells.Count; i++)
        {
            cropPotential[i] = potential[i] / cropShare[i];
            stock[i] /= Counted[i];
            change[i] /= Counted[i];
            potential[i] /= Counted[i];
            Counted[i] = Math.Min(Counted[i], 1);
            Flags[i] += Counted[i] > 0 && classes.IsByElimination[i] ? KindOfLand.ByEliminationBit : 0;
            zones[i] = (int)classes.Zones[i];
            soils[i] = (int)classes.Soils[i];
        }
    }

    /// <summary><paramref name="year"/> is the last that is reported, and null if the land is left out.</summary>
    private sealed class MetKind(KindOfLand land, UnitYear? year, int flags)
    {
        public KindOfLand Land => land;

        public UnitYear? Year { get; } = year;
        public bool HasResult { get; } = year is not null;

        public int Flags => flags;

        public KindSum Pending { get; set; }
    }
}
