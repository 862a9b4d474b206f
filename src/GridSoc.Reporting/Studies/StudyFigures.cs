using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Studies;
using GridSoc.Geo.Rasters;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Maps;
using GridSoc.Reporting.Saturation;
using GridSoc.Reporting.Tables;
using ScottPlot;
using SkiaSharp;

namespace GridSoc.Reporting.Studies;

/// <summary>A study's figures. Each kind of method has panels of its own.</summary>
internal sealed class StudyFigures(Study study)
{
    /// <summary>Of a larger kind, the figure shows the lowest and the highest cases.</summary>
    public const int MostBars = 32;

    public static readonly string[] Files =
    [
        .. FigureFiles.OfChart("cases"),
        .. FigureFiles.OfChart("spread"),
        FigureFiles.PngOf("range"),
    ];

    private readonly StudyRow row = study.MainRow;

    /// <summary>All the panels have one axis, so that the kinds can be seen side by side.</summary>
    public Figure Cases(Scale scale)
    {
        List<Diagnostic> warnings = [];
        Total[] all = [.. study.File.Cases.Select(one => study.TotalOf(one, row)?.Total).OfType<Total>()];
        static double Reach(Total total) => double.IsNaN(total.Sd) ? 0 : total.Sd;
        double least = Math.Min(0, all.Min(total => total.Value - Reach(total))) / scale.Size;
        double most = Math.Max(0, all.Max(total => total.Value + Reach(total))) / scale.Size;
        Panel Of(IGrouping<string, Case> kind, int index)
        {
            Case[] cases = [.. kind.Where(one => study.TotalOf(one, row) is not null)];
            if (cases.Length > MostBars)
            {
                cases = [.. cases.OrderBy(one => study.TotalOf(one, row)!.Total.Value)];
                cases = [.. cases[..(MostBars / 2)], .. cases[^(MostBars / 2)..]];
            }
            (string[] names, SKTypeface font) = Lettering.Labels(cases.Select(one => one.Title), warnings);
            void Fill(Plot plot)
            {
                plot.Bars(names, 1, (n, _) =>
                {
                    Total total = study.TotalOf(cases[n], row)!.Total;
                    return (total.Value / scale.Size, Reach(total) / scale.Size, Chart.Colour(index));
                });
                plot.Axes.SetLimitsX(1.03 * least, 1.03 * most + 1e-9);
                plot.Axes.Left.MinimumSize = 230;
            }
            return Chart.Draw(
                MethodNotes.TitleOf(kind.Key),
                $"{row.Quantity.Heading} ({scale.Unit})",
                "",
                Fill,
                font,
                100 + 22 * names.Length,
                720
            );
        }
        return new([.. study.Kinds.Select(Of)], 1) { Warnings = warnings };
    }

    public Figure? Spread()
    {
        List<Diagnostic> warnings = [];
        (string[] names, SKTypeface font) = Lettering.Labels(
            [.. study.File.Factors.Select(factor => factor.Name), Tr("together")],
            warnings
        );
        Panel? Of(IGrouping<string, Case> kind, int index)
        {
            double[] shares = study.SpreadOf(kind, row).Shares;
            void Fill(Plot plot)
            {
                plot.Bars(names, 1, (n, _) => (100 * shares[n], 0, Chart.Colour(index)));
                plot.Axes.SetLimitsX(0, 103);
            }
            return double.IsNaN(shares[0])
                ? null
                : Chart.Draw(
                    MethodNotes.TitleOf(kind.Key),
                    Tr("Share of the spread (%)"),
                    "",
                    Fill,
                    font,
                    110 + 28 * names.Length,
                    340
                );
        }
        Panel[] panels = [.. study.Kinds.Select(Of).OfType<Panel>()];
        return panels.Length == 0 ? null : new(panels, Math.Min(3, panels.Length)) { Warnings = warnings };
    }

    /// <summary>A kind's lowest and highest share their colours.</summary>
    public Figure? Range(RangeMap[] maps)
    {
        var coarse = new CoarseMaps(study.First);
        var painter = new MapPainter(coarse, standsAlone: false);
        MapSpec preview = StudyRunner.MainMapOf(study.First.Settings.JobSettings) with { RangeFrom = null };
        Panel Of(RangeMap map)
        {
            MapStatistics values = maps.Where(other => other.Kind == map.Kind && other.What != RangeOf.Agreement)
                .Aggregate(default(MapStatistics), (all, other) => all + other.Values);
            if (map.What == RangeOf.Agreement)
                values = MapStatistics.Of(0) + MapStatistics.Of(1);
            string kind = MethodNotes.TitleOf(map.Kind);
            string title = map.What switch
            {
                RangeOf.Lowest => Tr($"{kind}: lowest"),
                RangeOf.Highest => Tr($"{kind}: highest"),
                _ => Tr($"{kind}: share above 0"),
            };
            return painter.Paint(
                title,
                preview with
                {
                    Unit = map.What == RangeOf.Agreement ? Term(map.Map.Unit) : map.Map.Unit,
                },
                map.Pixels,
                Ramp.For(map.Map, values, null)
            );
        }
        return maps.Length == 0 ? null : new([.. maps.Select(Of)], 3) { IsMap = true };
    }
}
