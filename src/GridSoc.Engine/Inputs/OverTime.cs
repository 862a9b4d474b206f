using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Inputs;

/// <summary>Joins a layer's bands over time, and sees that the result is a year's.</summary>
internal sealed class OverTime(LayerSpec spec, LayerPart[] all, Action<Diagnostic> warn)
{
    private const int MonthsInAYear = Calendars.Months;

    /// <summary>A month or a day can be far colder or hotter than any year.</summary>
    public static readonly Interval StepTemperaturesC = new(-95, 65);

    private readonly string path = all[0].File.Path;

    private bool IsWater => spec.Kind.Nature == LayerNature.WaterTotal;

    public LayerBands Join()
    {
        TimeSeries? series = ReadDates();
        if (spec.Years is (int first, int last))
            series = Choose(series, first, last, all);
        if (spec.Combine == Combination.Annual)
            return series is null ? Annual(AsOneYear()) with { Period = null } : Annual(WholeYearsOf(series));
        if (spec.Combine == Combination.Sum && spec.Unit.IsRate)
            throw new InputException(Messages.RatesAreNotSummed(spec.Unit.Name));

        if (series is null && all.Length == 1 && spec.Kind.VariesInTime)
            CheckOneBand();
        if (series is null)
            CheckUndated();
        else if (spec.Kind.VariesInTime)
            CheckDated(series);
        // Without a period, the bands keep the files' order.
        LayerBands plain = LayerBands.Plainly(
            spec,
            spec.Years is null ? all : [.. series!.Steps.Select(step => step.Part)]
        );
        return plain with
        {
            Parts = [.. plain.Parts.Select(part => part with { Possible = PossibleIn(part.Weight, null) })],
            Period = series?.Period,
            StepDays = series?.StepDays ?? StepOfOneYear(all.Length),
        };
    }

    /// <summary>A plain sum or mean needs no dates, so it is not refused for odd ones.</summary>
    private TimeSeries? ReadDates()
    {
        if (spec.Combine == Combination.Annual || spec.Years is not null || spec.Start is not null)
            return TimeSeries.Of(all, spec.Start, warn);
        var findings = new Findings();
        TimeSeries? series = findings.Try(null, () => TimeSeries.Of(all, null, warn));
        foreach (Diagnostic problem in findings.Problems)
            warn(problem with { Severity = Severity.Alarm });
        return series;
    }

    /// <summary>The steps of some calendar years, each of which must be whole.</summary>
    public static TimeSeries Choose(TimeSeries? series, int first, int last, LayerPart[] all)
    {
        if (series is null)
            throw TimeSeries.Undated(all);
        string path = all[0].File.Path;
        Dictionary<int, TimeSeries> byYear = series.ByYear().ToDictionary();
        string[] lacking =
        [
            .. Enumerable
                .Range(first, last - first + 1)
                .Where(year => byYear.GetValueOrDefault(year)?.WholeYears != 1)
                .Select(year => $"{year}"),
        ];
        if (lacking.Length > 0)
            throw new InputException(
                Messages.YearsNotWhole(path, series.Period[0], series.Period[1], Messages.Some(lacking))
            );
        return series with
        {
            Steps = [.. Enumerable.Range(first, last - first + 1).SelectMany(year => byYear[year].Steps)],
        };
    }

    /// <summary>The days of each of so many bands, if they can be one year's months or days.</summary>
    public static double? StepOfOneYear(int bands) =>
        bands switch
        {
            MonthsInAYear => 30,
            365 or 366 => 1,
            _ => null,
        };

    /// <summary>Twelve bands without dates are the months of an average year, and 365 its days.</summary>
    private TimeSeries AsOneYear()
    {
        if (StepOfOneYear(all.Length) is null)
            throw TimeSeries.Undated(all, Messages.AnnualNeedsDates(path, all.Length));
        ClimateCalendar calendar = all.Length == 366 ? ClimateCalendar.AllLeap : ClimateCalendar.NoLeap;
        double Start(int step) =>
            all.Length == MonthsInAYear ? calendar.StartOfMonth(Calendars.MonthNumber(1, 1) + step) : step;
        return new(
            calendar,
            [.. TimeSeries.InOrderOfMonths(all).Select((part, i) => new TimeStep(part, Start(i), Start(i + 1)))],
            all.Length == MonthsInAYear
        );
    }

    private TimeSeries WholeYearsOf(TimeSeries series)
    {
        if (series.WholeYears is not null)
            return series;
        ILookup<bool, (int Year, TimeSeries Steps)> isWhole = series
            .ByYear()
            .ToLookup(year => year.Steps.WholeYears == 1);
        if (!isWhole[true].Any())
            throw new InputException(
                Messages.NoWholeYear(path, series.Steps.Length, series.Period[0], series.Period[1])
            );
        if (isWhole[false].Any())
            warn(Messages.PartYearsLeftOut(path, Messages.Some(isWhole[false].Select(year => $"{year.Year}"))));
        return series with { Steps = [.. isWhole[true].SelectMany(year => year.Steps.Steps)] };
    }

    private LayerBands Annual(TimeSeries series)
    {
        int years = series.WholeYears ?? series.ByYear().Count();
        double days = series.Steps.Sum(step => step.Days);
        double Weight(TimeStep step)
        {
            // As in WMO's normals and WorldClim's bio1, every month counts the same in a mean temperature.
            if (!IsWater)
                return series.IsMonthly ? 1.0 / series.Steps.Length : step.Days / days;
            return spec.Unit.ToTotal(step.Days) / years;
        }
        LayerPart[] parts =
        [
            .. series.Steps.Select(step =>
                step.Part with
                {
                    Weight = Weight(step),
                    Possible = PossibleIn(Weight(step), step.Days),
                }
            ),
        ];
        Diagnostic description = IsWater
            ? Messages.MeanAnnualTotal(parts.Length, years)
            : Messages.AnnualMean(parts.Length, years);
        return new(parts, description) { Period = series.Period, StepDays = series.StepDays };
    }

    /// <summary>What one band may hold, in the layer's own unit.</summary>
    private Interval PossibleIn(double weight, double? days)
    {
        Interval year = spec.Kind.Possible;
        if (all.Length == 1 || !spec.Kind.VariesInTime)
            return year;
        if (!IsWater)
            return StepTemperaturesC;
        if (days is not { } length)
            return year with { Max = year.Max / weight };
        // Just above the world's records: 1,825 mm in a day, and 9,300 mm in a month.
        double mostMm = Math.Min(year.Max, 1900 * Math.Pow(length, 0.47));
        return year with { Max = spec.Unit.IsRate ? mostMm / length * Measure.DaysInAYear : mostMm };
    }

    private void CheckDated(TimeSeries series)
    {
        (string first, string last) = (series.Period[0], series.Period[1]);
        int? years = series.WholeYears;
        bool yearly = series.StepDays >= 360;
        Diagnostic? problem = (spec.Combine, IsWater) switch
        {
            (null, _) when !yearly => Messages.BandIsPartOfYear(path, first, last),
            (null, _) => null,
            (Combination.Sum, false) => Messages.SumMeansNothing(),
            _ when years is null && !yearly => Messages.NotWholeYears(path, series.Steps.Length, first, last),
            (Combination.Sum, true)
                when series.Steps.Length > 1 && years != 1 && !ScaleDividesBy(years ?? series.Steps.Length) =>
                Messages.SumOfSeveralYears(path, first, last),
            (Combination.Mean, true) when !yearly && !spec.Unit.IsRate && spec.Scale is null =>
                Messages.MeanOfWaterSteps(path),
            _ => null,
        };
        if (problem is null)
            return;
        if (problem.Severity != Severity.Error)
            warn(problem);
        // A scale may be the user's own way to a year's value, so that run goes on.
        else if (spec.Scale is not null)
            warn(problem with { Severity = Severity.Alarm });
        else
            throw new InputException(problem);
    }

    /// <summary>Whether the scale is 1 / years, times a power of ten for the file's own packing or unit.</summary>
    private bool ScaleDividesBy(int years)
    {
        if (spec.Scale is not > 0)
            return false;
        double factor = spec.Scale.Value * years;
        double[] units = [1, all[0].Band.Packing.Scale, 86_400];
        return units
            .Select(unit => Math.Log10(factor / unit))
            .Any(power => Math.Abs(power - Math.Round(power)) < 0.005);
    }

    /// <summary>One band has no spacing to tell its length, so its name and its file's other bands must.</summary>
    private void CheckOneBand()
    {
        LayerPart part = all[0];
        LayerPart[] others =
        [
            .. LayerBands.OfVariable(part.File, part.Band.Meaning.Variable).Select(band => part with { Band = band }),
        ];
        bool isOfShortSteps =
            others.Length > 1
            && (
                new Findings().Try(null, () => TimeSeries.Of(others, null, _ => { }))?.StepDays
                ?? StepOfOneYear(others.Length)
            ) < 360
            && !Regex.IsMatch(part.Band.Description, "bio|annual|year", RegexOptions.IgnoreCase);
        if (spec.Scale is 12)
            return;
        if (isOfShortSteps)
            warn(Messages.BandIsOneStep(part.File.Path, part.Band.Number, others.Length));
        else if (NamedMonth(part) is { } month)
            warn(Messages.NameIsOneMonth(part.File.Path, month));
    }

    /// <summary>The month, from 1, that a single band's names say that it is for; null if they say none.</summary>
    public static int? NamedMonth(LayerPart part)
    {
        TimeStamp? date = DateInName.Find(part.Band.Description, wholeYears: false)
            ?? DateInName.Find(Path.GetFileName(part.File.Path), wholeYears: false);
        // A whole date in a name is more often the day on which the file was made.
        return date is { Bounds: not null }
            ? date.Calendar.MonthOf(date.Day) % MonthsInAYear + 1
            : TimeSeries.MonthInNames(part);
    }

    private void CheckUndated()
    {
        int count = all.Length;
        Diagnostic? doubt = (IsWater, spec.Combine, count) switch
        {
            (true, Combination.Mean, MonthsInAYear) when spec.Scale is null && !spec.Unit.IsRate =>
                Messages.MeanOfMonthlyWater(),
            (true, Combination.Sum, not (MonthsInAYear or 365 or 366)) => Messages.SumIsNoYear(count),
            (false, Combination.Mean, _) when count % MonthsInAYear != 0 && count is not (365 or 366) =>
                Messages.MeanIsNoYear(count),
            (false, Combination.Sum, > 1) => Messages.SumMeansNothing(),
            _ => null,
        };
        if (doubt is not null)
            warn(doubt);
    }
}
