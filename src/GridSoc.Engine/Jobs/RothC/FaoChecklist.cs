using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>Whether a run is what FAO's GSOCseq asks a country for, as far as its scripts and manual show.</summary>
internal static class FaoChecklist
{
    public static bool IsFaosGrid(Grid grid)
    {
        const double ThirtySecondsRadians = Math.PI / 180 / 120;
        bool IsFaos(double side) => Math.Abs(side * grid.Crs.UnitSize / ThirtySecondsRadians - 1) < 1e-3;
        return grid.Crs.IsGeographic && IsFaos(grid.CellWidth) && IsFaos(grid.CellHeight);
    }

    public static TextBlock Of(RothCSettings settings, Zone[] zones, Summary summary)
    {
        ProtocolInfo protocol = settings.Protocol;
        string[] lacking =
        [
            .. RothCProducts
                .All(protocol)
                .Where(product => product.IsFaos)
                .Select(product => product.Map.Name)
                .Except(summary.Schema.Maps.Select(map => map.Name)),
        ];
        var total = new RothCSums(summary.SumsOf(zones.Length - 1), RothCLand.All);
        double blankHa =
            total[RothCSum.MissingAreaHa] + total[RothCSum.FrozenAreaHa] + total[RothCSum.OutOfRangeAreaHa];
        bool isUsual =
            settings.Variant == RothCSettings.Scripts
            && protocol is { SpinUp: [1981, 2000], WarmUp: [2001, 2020], Years: 20 };

        static string Answer(bool holds, string asked, string otherwise) =>
            holds ? Tr($"yes: {asked}") : Tr($"no: FAO asks for {asked}. {otherwise}");
        return new TextBlock(Tr("Is it what FAO asks for?"))
            .Add(
                Tr("grid"),
                Answer(
                    IsFaosGrid(summary.Schema.Grid.ToGrid()),
                    Tr("cells of 30 arc-seconds"),
                    Tr("Set [grid] crs = 4326 and resolution = 0.00833333333333.")
                )
            )
            .Add(Tr("depth"), Tr($"yes: {"0–30 cm"}"))
            .Add(
                Tr("names"),
                Answer(
                    protocol.Country.Length == 3 && protocol.Country.All(char.IsAsciiLetterUpper),
                    Tr("a country's code of three capital letters"),
                    Tr("Set [rothc] country.")
                )
            )
            .Add(
                Tr("maps"),
                Answer(lacking.Length == 0, Tr("all 29 products"), Tr($"[output] maps leaves out {lacking.Length}."))
            )
            .Add(
                Tr("gaps"),
                Answer(
                    blankHa == 0,
                    Tr("a surface without gaps"),
                    Tr(
                        $"{Messages.Percent(blankHa / summary[Tally.CroplandHa])} of the land has no result. A missing input takes `fallback` or `fill_km`."
                    )
                )
            )
            .Add(
                Tr("protocol"),
                Answer(
                    isUsual,
                    Tr("the model gsocseq, with 1981–2000, 2001–2020 and 20 years"),
                    Tr("Say in your report what differs.")
                )
            );
    }
}
