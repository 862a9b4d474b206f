using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Engine.Inputs;
using GridSoc.Geo.Rasters;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;
using GridSoc.Science.Numerics;

namespace GridSoc.Engine.Drafting;

/// <summary>Drafts a layer's unit and scale from its label, its name and a sorted sample of its values.</summary>
internal sealed class UnitGuess(LayerGuess guess, LayerPart first, string name, ValueSample sample, double stepsInAYear)
{
    private static readonly double[] Scales = [0.1, 0.01];

    /// <summary>With a label to go by, a year's water may lie this far from the typical.</summary>
    private static readonly Interval LabelledWaterMm = new(20, 6000);

    private readonly float[] values = sample.Means;
    private readonly float[] some = [.. sample.Means.Where(value => value != 0)];

    /// <summary>Whether the job keeps its steps apart, so that the kind's ranges are a month's.</summary>
    public bool IsSeries { get; init; }

    private double StepDays => Measure.DaysInAYear / stepsInAYear;
    private Interval TypicalYear =>
        IsSeries ? new(Calendars.Months * Kind.Typical.Min, Calendars.Months * Kind.Typical.Max) : Kind.Typical;

    private LayerKind Kind => guess.Kind;

    private double Middle => some[some.Length / 2];

    public static string Choices(LayerKind kind) =>
        Tr(
            $"give its unit ({string.Join(", ", kind.Units.Select(unit => unit.Name))}), and a `scale` if its "
                + $"numbers are stored scaled"
        );

    public void Draft(Preset? preset)
    {
        if (some.Length == 0)
        {
            Ask(Tr("no values were found to judge by"));
            return;
        }
        if (preset is not null && TryPreset(preset))
            return;
        if (MeaningChecks.IsLogarithm(Kind, first))
        {
            Ask(Tr("its name says that it stores a logarithm. Add `logarithm` (ln, log1p or log10) if so"));
            return;
        }
        if (
            !Kind.IsShare
            && LabelChecks.Misfit(Kind, first) is not null
            && (Kind != LayerKinds.Soc || Stated(LayerKinds.SocStock).Length == 0)
        )
        {
            Ask(Tr($"it is labelled '{first.Band.Unit}', which is no unit of {Kind.Key}"));
            return;
        }
        if (Kind == LayerKinds.Soc && Stated(LayerKinds.SocStock).Length > 0)
            guess.Kind = LayerKinds.SocStock;
        Unit[] stated = Stated(Kind);
        if (stated.Length > 1 || (Kind == LayerKinds.SocStock && Stated(LayerKinds.Soc).Length > 0))
            Ask(Tr("its name and its label give different units"));
        else if (Kind.IsShare)
            DraftShare(stated.FirstOrDefault());
        else
            DraftValue(stated.FirstOrDefault());
        bool hasZeros = some.Length < 0.99 * values.Length;
        if (
            hasZeros
            && Kind.Nature is LayerNature.SoilProperty or LayerNature.SoilStock
            && Kind != LayerKinds.CoarseFragments
        )
            guess.Add("nodata", "[0]");
    }

    private void Ask(string why) => guess.Ask(Kind.IsUnitless ? "scale" : "unit", $"{why}: {Choices(Kind)}");

    private bool TryPreset(Preset preset)
    {
        Packing own = first.Band.Packing;
        if (preset.Logarithm is not null && own.Storage is not (Storage.Float32 or Storage.Float64))
        {
            guess.AddText("preset", preset.Name);
            guess.Reasons.Add(Tr("this product stores a logarithm, which the preset undoes"));
            return true;
        }
        if (preset.Logarithm is not null)
            return false;
        if (preset.NeedsScaleTag && own.Scale == 1)
        {
            guess.AddText("preset", preset.Name);
            guess.Ask(
                "scale",
                Tr(
                    "this product has been published in whole mm (1), in tenths (0.1), and for months in hundredths (0.01). "
                        + "Look at a place that you know"
                )
            );
            return true;
        }
        // A copy may have been rescaled. The sample already has the file's own scale, which the preset's would replace.
        Unit unit = Kind.FindUnit(preset.Unit)!;
        bool isTagged = own.Scale != 1;
        if (isTagged && preset.Scale is { } scale && Math.Abs(scale / own.Scale - 1) > 1e-6)
            return false;
        if (
            !Fits(
                isTagged ? unit : unit with { Offset = unit.Offset + (preset.Offset ?? 0) },
                isTagged ? 1 : preset.Scale ?? 1,
                isStated: true
            )
        )
            return false;
        bool isConverted = unit.Scale * (preset.Scale ?? 1) != 1;
        if (preset.StoresWholeNumbers && !sample.AreWhole && isConverted && Fits(Kind.Units[0], 1, isStated: true))
            Ask(
                Tr(
                    $"it is named as in {preset.Name}, but has fractions, so another program may have changed its unit from {unit.Name} to {Kind.OwnUnit}"
                )
            );
        else
            guess.AddText("preset", preset.Name);
        return true;
    }

    /// <summary>The units of a kind that the file's label or its name gives.</summary>
    private Unit[] Stated(LayerKind kind)
    {
        bool InName(Unit unit)
        {
            string pattern = unit.InNames ?? unit.Name.Replace("/", "[-_ ]?(per[-_ ]?)?", StringComparison.Ordinal);
            return Regex.IsMatch(name, $"(?<![a-z])({pattern})(?![a-z])", RegexOptions.IgnoreCase);
        }
        Unit?[] found = [LabelChecks.LabelOf(kind, first.Band, StepDays), .. kind.Units.Where(InName)];
        return [.. found.OfType<Unit>().DistinctBy(unit => (unit.Scale, unit.Offset))];
    }

    private bool Fits(Unit unit, double scale, bool isStated)
    {
        double Read(double value) => value * scale * unit.Scale + unit.Offset;
        // The middle of a world's temperatures can be ice, so there the ends must fit.
        if (Kind.Nature == LayerNature.ClimateState)
            return Read(some[^1]) is > 0 and < 45
                && Read(sample.Least) > -80
                && Read(sample.Most) < OverTime.StepTemperaturesC.Max;
        if (IsSeries && Kind.Nature == LayerNature.Other)
            return Kind.Possible.Contains(Read(sample.Least)) && Kind.Possible.Contains(Read(sample.Most));
        if (Kind.Nature == LayerNature.WaterTotal)
        {
            // A day's sample is often dry, so the mean is taken with its zeros.
            double year =
                Read(stepsInAYear > Calendars.Months ? values.Average() : Middle) * (unit.IsRate ? 1 : stepsInAYear);
            return (isStated ? LabelledWaterMm : TypicalYear).Contains(year);
        }
        return Kind.Typical.Contains(Read(Middle)) && Kind.Possible.Contains(Read(some[(int)(0.9 * some.Length)]));
    }

    private void DraftValue(Unit? stated)
    {
        bool isWater = Kind.Nature == LayerNature.WaterTotal;
        if (Kind.UnitDoubt is { } reason && stated is null)
        {
            Ask(Term(reason));
            return;
        }
        Unit[] units = stated is not null ? [stated] : Kind.Units;
        if (isWater && stated is null)
            units = [Kind.Units[0]];
        Diagnostic? doubt = isWater ? Accumulations.DoubtAbout(first, StepDays) : null;
        if (doubt is not null && StepDays < 28)
        {
            guess.Ask("unit", doubt.Text.TrimEnd('.', '。'));
            return;
        }
        if (stated == LayerKinds.Metres)
            units = Accumulations.IsDailyMean(first.Band) ? [LayerKinds.MetresADay] : [stated, LayerKinds.MetresADay];
        if (isWater && Middle < 0)
        {
            guess.Reasons.Add(Tr("they are negative, as ECMWF counts evaporation"));
            units = [.. units.Select(unit => Kind.FindUnit($"-{unit.Name}")).OfType<Unit>()];
        }
        (Unit Unit, double Scale)[] fitting =
        [
            .. units.Where(unit => Fits(unit, 1, stated is not null)).Select(unit => (unit, 1.0)),
        ];
        // Rain may be anything times ten, so only values with a narrower range can show their scale.
        bool showsScale = !isWater || (stated is null && Kind.Typical.Max < 10 * Kind.Typical.Min);
        if (fitting.Length == 0 && showsScale && first.Band.Packing.Scale == 1)
        {
            double[] scales =
                Kind.Nature == LayerNature.ClimateState
                    ? [Scales.FirstOrDefault(scale => units.Any(unit => Fits(unit, scale, true)), 1)]
                    : Scales;
            fitting =
            [
                .. scales.SelectMany(scale =>
                    units.Where(unit => Fits(unit, scale, stated is not null)).Select(unit => (unit, scale))
                ),
            ];
        }
        // Tenths of a degree in the tropics look like kelvins, and are stored whole.
        if (
            fitting is [({ Offset: < 0 }, 1)]
            && stated is null
            && (sample.AreWhole || IsSeries)
            && Fits(Kind.Units[0], Scales[0], false)
        )
            fitting = [.. fitting, (Kind.Units[0], Scales[0])];
        fitting =
        [
            .. fitting.DistinctBy(fit =>
                (Math.Round(Math.Log10(Math.Abs(fit.Unit.Scale * fit.Scale)), 3), fit.Unit.Offset)
            ),
        ];

        bool mayBeStock = Kind == LayerKinds.Soc && stated is null && LayerKinds.SocStock.Typical.Contains(Middle);
        bool mayBeConcentration =
            Kind == LayerKinds.SocStock && stated is null && !Regex.IsMatch(name, Kind.Names, RegexOptions.IgnoreCase);
        if (mayBeConcentration)
            Ask(
                Tr("its name does not say that it is a stock, and this model takes no concentration. If it is a stock")
            );
        else if (mayBeStock)
            Ask(
                Tr(
                    "it may be a concentration, or a stock in t/ha. "
                        + "For a stock, change `soc` to `soc_stock`, with unit = \"t/ha\"; otherwise"
                )
            );
        else if (fitting.Length == 0)
            Ask(
                stated is null
                    ? Tr("its values are not usual in any unit")
                    : Tr($"its values are not usual for {stated.Name}")
            );
        else if (fitting.Length > 1)
            Ask(
                Tr(
                    $"its values would fit "
                        + $"{string.Join(Tr(" and "), fitting.Select(fit => fit.Scale == 1 ? fit.Unit.Name : $"{fit.Unit.Name} × {fit.Scale}"))}"
                )
            );
        else
            Write(fitting[0].Unit, fitting[0].Scale);
    }

    private void DraftShare(Unit? stated)
    {
        Grid grid = first.File.Grid;
        double[] cellHa = new double[1];
        new CellAreas(grid).Fill(new(grid.Width / 2, grid.Height / 2, 1, 1), cellHa, 1);
        double most = some[(int)(0.999 * some.Length)];
        // Somewhere on a map, cropland fills a good part of a cell.
        double Share(Unit unit) => unit.IsPerCell ? most / Math.Abs(cellHa[0]) : most * unit.Scale;
        bool FitsShare(Unit unit) =>
            Share(unit) >= (stated is null ? 0.02 : 0.011) && Share(unit) <= (unit.IsPerCell ? 3 : 1.1);
        Unit[] fitting =
        [
            .. Kind
                .Units.Where(unit => (stated is null || unit == stated) && FitsShare(unit))
                .DistinctBy(unit => Math.Round(Share(unit) / most, 4)),
        ];
        bool mayBeScaled = stated is null && most > 110;
        if (fitting.Length == 1 && !mayBeScaled)
            Write(fitting[0], 1);
        else
            Ask(
                Tr(
                    $"a cell has about {cellHa[0]:G3} ha, and its values do not show whether they are fractions, "
                        + $"percentages or hectares"
                )
            );
    }

    private void Write(Unit unit, double scale)
    {
        if (!Kind.IsUnitless)
            guess.AddText("unit", unit.Name);
        if (scale != 1)
            guess.Add("scale", $"{scale}");
    }
}
