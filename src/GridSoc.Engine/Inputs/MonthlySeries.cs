using GridSoc.Diagnostics;
using GridSoc.Geo;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;

namespace GridSoc.Engine.Inputs;

/// <summary>Picks whole calendar years of months out of a layer's files, and keeps each month apart.</summary>
internal static class MonthlySeries
{
    /// <summary>
    /// The files that hold the layer's years. Files of different periods may lie on different grids, but tiles of one
    /// period are all kept.
    /// </summary>
    public static List<RasterFile> FilesOfPeriod(LayerSpec spec, List<RasterFile> files)
    {
        if (files.Count == 1 || !AreOfOnePlace(files))
            return files;
        return
        [
            .. Choose(spec, LayerBands.AllBands(spec, [.. files]), _ => { }).Parts.Select(part => part.File).Distinct(),
        ];
    }

    /// <summary>Whether the files lie over each other, and not side by side.</summary>
    public static bool AreOfOnePlace(List<RasterFile> files)
    {
        static Window Inner(Grid grid) => new(1, 1, grid.Width - 2, grid.Height - 2);
        bool HoldsMiddleOfFirst(RasterFile file)
        {
            Grid first = files[0].Grid;
            (double x, double y) = first.Point(first.Width / 2.0, first.Height / 2.0);
            (double column, double row) = file.Grid.Cell(x, y);
            return !Inner(file.Grid).Intersect(new((int)column, (int)row, 1, 1)).IsEmpty;
        }
        return files.TrueForAll(HoldsMiddleOfFirst);
    }

    /// <summary>The steps of <see cref="LayerSpec.IsSummarised"/>.</summary>
    public static LayerPart[][] Summarise(LayerPart[] months)
    {
        static LayerPart[] Mean(LayerPart[] parts) =>
            [.. parts.Select(part => part with { Weight = part.Weight / parts.Length })];
        LayerPart[][] years = [.. months.Chunk(Calendars.Months)];
        return
        [
            .. Enumerable.Range(0, Calendars.Months).Select(month => Mean([.. years.Select(year => year[month])])),
            .. years.Select(Mean),
        ];
    }

    /// <summary>Twelve months from January, in whatever order their dates, their names or <c>start</c> put them.</summary>
    public static LayerBands OneYear(LayerSpec spec, LayerPart[] all, Action<Diagnostic> warn)
    {
        string path = all[0].File.Path;
        TimeSeries? series = TimeSeries.Of(all, spec.Start, warn);
        if (spec.Years is (int first, int last))
            series = OverTime.Choose(series, first, last, all);
        int count = series?.Steps.Length ?? all.Length;
        if (count != Calendars.Months)
            throw new InputException(Messages.NeedsTwelveMonths(path, count));
        if (series is null)
            return new(TimeSeries.InOrderOfMonths(all));
        int MonthOf(TimeStep step) => series.Calendar.MonthOf(step.Start) % Calendars.Months;
        if (series.Steps.DistinctBy(MonthOf).Count() == Calendars.Months)
            return new([.. series.Steps.OrderBy(MonthOf).Select(step => step.Part)]) { Period = series.Period };
        warn(Messages.DatesAreNotTwelveMonths(path, series.Period[0], series.Period[1]));
        return new(all);
    }

    public static LayerBands Choose(LayerSpec spec, LayerPart[] all, Action<Diagnostic> warn)
    {
        string path = all[0].File.Path;
        (int first, int last) = spec.Years!.Value;
        TimeSeries series = TimeSeries.Of(all, spec.Start, warn) ?? throw TimeSeries.Undated(all);
        if (!series.IsMonthly)
            throw new InputException(Messages.NeedsMonthlySteps(path, series.StepDays));
        series = OverTime.Choose(series, first, last, all);
        LayerPart PartOf(TimeStep step) =>
            spec.Unit.IsRate
                ? step.Part with
                {
                    Weight = spec.Unit.ToTotal(step.Days),
                    ToOwnUnit = spec.Unit.ToTotal(step.Days),
                    Possible = new(0, Calendars.Months * spec.Kind.Possible.Max),
                }
                : step.Part;
        return new([.. series.Steps.Select(PartOf)]) { Period = series.Period, StepDays = series.StepDays };
    }
}
