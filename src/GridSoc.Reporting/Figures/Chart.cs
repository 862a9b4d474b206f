using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;

namespace GridSoc.Reporting.Figures;

/// <summary>The look that all charts share.</summary>
internal static class Chart
{
    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    private static readonly string[] Palette =
    [
        "#E69F00",
        "#0072B2",
        "#009E73",
        "#CC79A7",
        "#D55E00",
        "#56B4E9",
        "#000000",
    ];

    public static Color Colour(int index) => Color.FromHex(Palette[index % Palette.Length]);

    /// <summary>
    /// <paramref name="font"/> is for the ticks and the legend, where users' names stand. Sizes are in points, without
    /// the legend.
    /// </summary>
    public static Panel Draw(
        string title,
        string x,
        string y,
        Action<Plot> fill,
        SKTypeface? font = null,
        int height = 320,
        int width = 440
    )
    {
        font ??= Lettering.Plain;
        using var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Title(title, 16);
        plot.XLabel(x, 14);
        plot.YLabel(y, 14);
        foreach (
            LabelStyle label in (LabelStyle[])[plot.Axes.Title.Label, plot.Axes.Bottom.Label, plot.Axes.Left.Label]
        )
            label.Font = Lettering.Plain;
        foreach (IAxis axis in (IAxis[])[plot.Axes.Bottom, plot.Axes.Left])
        {
            axis.TickLabelStyle.Font = font;
            axis.TickLabelStyle.FontSize = 12.5f;
            axis.MinorTickStyle.Length = 0;
        }
        plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
        plot.Grid.MajorLineColor = Color.FromHex("#EEEEEE");
        fill(plot);
        LegendItem[] items =
        [
            .. plot.GetPlottables()
                .SelectMany(shown => shown.LegendItems)
                .Concat(plot.Legend.ManualItems)
                .Where(item => item.LabelText is { Length: > 0 }),
        ];
        plot.HideLegend();
        using var letters = new SKFont(font, 13) { Subpixel = true };
        var legend = new Legend(items, letters, width);
        var size = new SKSize(width, MathF.Ceiling(height + legend.Height));
        using var recorder = new SKPictureRecorder();
        SKCanvas canvas = recorder.BeginRecording(SKRect.Create(size));
        canvas.Save();
        plot.Render(canvas, width, height);
        canvas.RestoreToCount(1);
        legend.Draw(canvas, height);
        SKPicture picture = recorder.EndRecording();
        return new(title, size, target => target.DrawPicture(picture));
    }

    /// <summary>A line, in a band of one standard deviation if those are given.</summary>
    public static void Line(this Plot plot, int colour, string label, double[] x, double[] y, double[]? sd = null)
    {
        if (sd is not null)
        {
            FillY band = plot.Add.FillY(x, [.. y.Zip(sd, (v, s) => v - s)], [.. y.Zip(sd, (v, s) => v + s)]);
            (band.FillColor, band.LineWidth) = (Colour(colour).WithAlpha(0.15), 0);
        }
        Scatter line = plot.Add.ScatterLine(x, y, Colour(colour));
        (line.LineWidth, line.LegendText, line.LinePattern) = (
            2,
            label,
            colour < Palette.Length ? LinePattern.Solid : LinePattern.Dotted
        );
    }

    /// <summary>Whole years, without a comma in them.</summary>
    public static void YearTicks(this Plot plot, int first, int last)
    {
        double step = Math.Ceiling(Ramp.Round((last - first) / 6.0));
        double[] ticks =
        [
            .. Enumerable.Range(first, last - first + 1).Select(year => (double)year).Where(year => year % step == 0),
        ];
        plot.Axes.Bottom.SetTicks(ticks, [.. ticks.Select(year => $"{year}")]);
    }

    public static void Level(this Plot plot, string label, double y) =>
        plot.Add.HorizontalLine(y, 1.5f, Colors.Gray, LinePattern.Dashed).LegendText = label;

    /// <summary>Horizontal bars from the top down: a group for each name, and in it a bar for each series.</summary>
    public static void Bars(
        this Plot plot,
        string[] names,
        int series,
        Func<int, int, (double Value, double Sd, Color Colour)> bar
    )
    {
        plot.Add.Bars(
            (Bar[])
                [
                    .. names
                        .SelectMany(
                            (_, n) =>
                                Enumerable
                                    .Range(0, series)
                                    .Select(s =>
                                        (Position: -n - (s - (series - 1) / 2.0) * 0.8 / series, Bar: bar(n, s))
                                    )
                        )
                        .Where(b => double.IsFinite(b.Bar.Value))
                        .Select(b => new Bar
                        {
                            Position = b.Position,
                            Value = b.Bar.Value,
                            Error = b.Bar.Sd,
                            FillColor = b.Bar.Colour,
                            Size = 0.8 / series,
                            ErrorSize = 0.2 / series,
                            LineWidth = b.Bar.Sd > 0 ? 0.7f : 0,
                            Orientation = Orientation.Horizontal,
                        }),
                ]
        );
        plot.Axes.Left.SetTicks([.. names.Select((_, n) => (double)-n)], names);
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(0.4 - names.Length, 0.6);
        plot.Grid.YAxisStyle.IsVisible = false;
    }
}
