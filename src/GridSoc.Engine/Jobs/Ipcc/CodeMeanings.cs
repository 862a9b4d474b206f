using System.Runtime.CompilerServices;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>The meaning of each code of one map of classes, as a small number. Thread-safe.</summary>
internal sealed class CodeMeanings
{
    /// <summary>The meaning of a gap, and of a code that stands for nothing.</summary>
    public const int None = 0;

    private const int Unlisted = -1;

    private readonly Dictionary<double, int> byCode;
    private readonly LayerSpec layer;
    private readonly string legend;

    /// <summary>For the codes that nearly all maps have.</summary>
    private readonly int[] ofSmallCodes = new int[1024];

    /// <summary><paramref name="legend"/> says where the meanings are from.</summary>
    public CodeMeanings(LayerSpec layer, string legend, IEnumerable<(double Code, int Meaning)> meanings)
    {
        this.layer = layer;
        this.legend = legend;
        byCode = meanings.ToDictionary();
        for (int code = 0; code < ofSmallCodes.Length; code++)
            ofSmallCodes[code] = byCode.GetValueOrDefault(code, Unlisted);
    }

    /// <summary>A soil's meaning is twice its class, and one more if it has that only by elimination.</summary>
    public static CodeMeanings OfSoil(LayerSpec layer, string? path, Findings findings)
    {
        static int Meaning(SoilClass soil, bool isByElimination) => 2 * (int)soil + (isByElimination ? 1 : 0);
        if (path is null)
            return new(
                layer,
                "WRB",
                IpccTables.SoilGroups.Select(group => ((double)group.Code, Meaning(group.Soil, group.IsByElimination)))
            );

        static int Read(Table table, Row row)
        {
            _ = table.Column("by_elimination");
            string name = row[table.Column("wrb")];
            string? stated = table.Choice(row, "soil", Enum.GetValues<SoilClass>()[1..].Select(Names.Of));
            SoilGroup? group = Array.Find(IpccTables.SoilGroups, known =>
                known.Names.Any(own =>
                    own.Equals(name, StringComparison.OrdinalIgnoreCase)
                    || own.Equals(name + "s", StringComparison.OrdinalIgnoreCase)
                )
            );
            if (group is null && stated is null && name != "")
                table.Report(
                    row,
                    table.Column("wrb"),
                    Messages.SoilGroupUnknown(
                        name,
                        Spelling.Suggest(name, IpccTables.SoilGroups.Select(known => known.Names[1]))
                    )
                );
            SoilClass soil = stated is null ? group?.Soil ?? SoilClass.Unknown : Names.Parse<SoilClass>(stated);
            return Meaning(soil, group is { IsByElimination: true } && soil == group.Soil);
        }
        return new(
            layer,
            path,
            IpccTables.ReadLegend(path, null, "wrb|soil", findings, Read).Select(code => (code.Key, code.Value))
        );
    }

    public static CodeMeanings OfZones(LayerSpec layer, string? path, bool isJrc, Findings findings)
    {
        if (path is null)
            return new(
                layer,
                "1–12",
                Enumerable.Range(1, 12).Select(code => ((double)code, isJrc ? (int)ClimateZones.OfJrc(code) : code))
            );
        static int Read(Table table, Row row) =>
            row[table.Column("zone")] is [_, ..] text
                ? (int?)IpccTables.ZoneOf(table, row, table.Column("zone"), text) ?? None
                : None;
        return new(
            layer,
            path,
            IpccTables.ReadLegend(path, null, "zone", findings, Read).Select(code => (code.Key, code.Value))
        );
    }

    /// <summary>Throws for a code that the legend lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(double code)
    {
        int small = double.ConvertToIntegerNative<int>(code);
        return small == code && (uint)small < (uint)ofSmallCodes.Length && ofSmallCodes[small] != Unlisted
                ? ofSmallCodes[small]
            : double.IsNaN(code) ? None
            : OfOther(code);
    }

    private int OfOther(double code)
    {
        return byCode.TryGetValue(code, out int meaning)
            ? meaning
            : throw new InputException(
                Messages.CodeNotInLegend(Messages.Some(layer.Paths, 3), code, legend).At(layer.Place)
            );
    }
}
