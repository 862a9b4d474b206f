using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Science.Ipcc;

namespace GridSoc.Engine.Jobs.Ipcc;

/// <summary>What a reader of an inventory must be told: what was left out, and what rests on a choice of ours.</summary>
internal static class InventoryChecks
{
    public static void Add(ZoneSums total, Findings findings)
    {
        var inventory = Inventory.Of(total);
        IpccSettings settings = inventory.Settings;
        (KindOfLand Kind, KindSum Sum)[] land = inventory.KindsOf(total);
        double AreaOf(Func<KindOfLand, bool> isOfIt) => land.Where(one => isOfIt(one.Kind)).Sum(one => one.Sum.AreaHa);
        Diagnostic Share(double hectares) => Messages.Percent(hectares / AreaOf(_ => true));
        bool Has(LayerKind kind) => total.Schema.Settings.Layers.Any(layer => layer.Kind == kind.Key);
        Diagnostic[] IfAny(double hectares, Func<double, Diagnostic, Diagnostic> warning) =>
            hectares > 0 ? [warning(hectares, Share(hectares))] : [];
        void Warn(double hectares, Func<double, Diagnostic, Diagnostic> warning) =>
            findings.Add(IfAny(hectares, warning));

        IEnumerable<string> lacking = land.Where(one => one.Kind.Reason == LeftOut.NoFactor)
            .Select(one => $"{Names.Of(one.Kind.Zone)} {Names.Of(one.Kind.Soil)}")
            .Distinct();
        Diagnostic[] reasons =
        [
            .. IfAny(AreaOf(kind => kind.Systems is null), Messages.LandIsWaterOrUnmapped),
            .. IfAny(AreaOf(kind => kind is { Systems: not null, Soil: SoilClass.Unknown }), Messages.LandLacksSoil),
            .. IfAny(
                AreaOf(kind =>
                    kind is { Systems: not null, Soil: not SoilClass.Unknown, Reason: LeftOut.MissingInput }
                ),
                Messages.LandLacksZone
            ),
            .. IfAny(AreaOf(kind => kind.Reason == LeftOut.OrganicSoil), Messages.OrganicSoilLeftOut),
            .. IfAny(AreaOf(kind => kind.Reason == LeftOut.NoFactor), (hectares, share) =>
                Messages.LandLacksFactor(hectares, share, Messages.Some(lacking))
            ),
        ];
        findings.Add(reasons);
        if (AreaOf(kind => kind.Unit is not null) == 0)
            findings.Add(
                Messages.NothingInInventory(Messages.Verbatim(Paragraph(reasons.Select(reason => reason.Text))))
            );

        Warn(total[IpccSettings.ByElimination], Messages.SoilByElimination);
        if (!Has(IpccInputs.FrostDays))
            Warn(total[IpccSettings.Tropical], Messages.NoFrostAssumed);
        if (!Has(IpccInputs.Elevation))
            Warn(total[IpccSettings.Tropical], Messages.NoMontaneAssumed);
        Warn(
            AreaOf(kind => kind.Unit?.Rows.Any(row => settings.Factors[row].Sources == 0) == true),
            Messages.MontaneFactorsAreOurs
        );
        static bool HasNoFactor(LandSystem system) =>
            system
                is { Category: LandCategory.Wetlands or LandCategory.Settlements or LandCategory.Other, LandUse: null };
        Warn(AreaOf(kind => kind.Unit is not null && kind.Systems!.Any(HasNoFactor)), Messages.FactorOfOneAssumed);
        string[] unused =
        [
            .. from row in settings.Factors.Except(inventory.FactorsUsed(total))
            where row.Sources is null && Array.Exists(IpccTables.Defaults, known => known.Level == row.Level)
            select $"{row.Factor} {row.Level} ({string.Join(' ', row.Zones)})",
        ];
        if (unused.Length > 0)
            findings.Add(Messages.OwnFactorsUnused(Messages.Some(unused)));
        if (settings.HasChange && settings.Years[0] < settings.MapYears[0] + Transitions.Years)
            findings.Add(
                Messages.EarlierChangesUnknown(settings.MapYears[0], settings.MapYears[0] + Transitions.Years)
            );
    }
}
