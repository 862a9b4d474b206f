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
        static Window Inner(Grid grid) => new(1, 1, grid.Width - 2, grid.Height - 2);
        bool HoldsMiddleOfFirst(RasterFile file)
        {
            Grid first = files[0].Grid;
            (double x, double y) = first.Point(first.Width / 2.0, first.Height / 2.0);
            (double column, double row) = file.Grid.Cell(x, y);
            return !Inner(file.Grid).Intersect(new((int)column, (int)row, 1, 1)).IsEmpty;
        }
        if (files.Count == 1 || !files.TrueForAll(HoldsMiddleOfFirst))
            return files;
        return [.. Choose(spec, LayerBands.AllBands(spec, [.. files])).Parts.Select(part => part.File).Distinct()];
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

    public static LayerBands Choose(LayerSpec spec, LayerPart[] all)
    {
        string path = all[0].File.Path;
        (int first, int last) = spec.Years!.Value;
        TimeSeries series = TimeSeries.Of(all, spec.Start) ?? throw new InputException(Messages.YearsNeedDates(path));
        if (!series.IsMonthly)
            throw new InputException(Messages.NeedsMonthlySteps(path, series.StepDays));
        series = OverTime.Choose(series, first, last, path);
        LayerPart PartOf(TimeStep step) =>
            spec.Unit.IsRate
                ? step.Part with
                {
                    Weight = step.Days / TimeSeries.DaysInAYear,
                    Possible = new(0, Calendars.Months * spec.Kind.Possible.Max),
                }
                : step.Part;
        return new([.. series.Steps.Select(PartOf)]) { Period = series.Period, StepDays = series.StepDays };
    }
}
