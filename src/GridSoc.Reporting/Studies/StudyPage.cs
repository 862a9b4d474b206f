using GridSoc.Diagnostics;
using GridSoc.Engine;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Studies;
using GridSoc.Reporting.Page;
using GridSoc.Reporting.Saturation;
using GridSoc.Reporting.Tables;
using GridSoc.Science;

namespace GridSoc.Reporting.Studies;

/// <summary>What a study's page and the terminal say of its main quantity.</summary>
internal sealed class StudyPage(Study study)
{
    private readonly StudyRow row = study.MainRow;
    private readonly Factor[] factors = study.File.Factors;

    /// <summary>It suits the kind with the least, whose differences must still show.</summary>
    public Scale Scale =>
        field ??= Scale.For(
            row.Quantity.Unit,
            study.Kinds.Min(kind => kind.Max(one => Math.Abs(study.TotalOf(one, row)?.Total.Value ?? 0)))
        );

    public MapSpec[] Maps => [.. RangeMaps.All(study)];

    public string Lead()
    {
        List<string> sentences = [];
        if (study.Kinds.Length > 1)
        {
            IEnumerable<string> ranges = study.Kinds.Select(kind =>
                Tr($"{MethodNotes.TitleOf(kind.Key)}: {RangeOf(kind)}")
            );
            if (KindsDifferMost())
                sentences.Add(Tr("The choice of method matters most."));
            sentences.Add(
                Tr(
                    $"The methods answer {study.Kinds.Length} different questions, so choose the question first. {string.Join(Tr("; "), ranges)}."
                )
            );
        }
        foreach (IGrouping<string, Case> kind in study.Kinds)
        {
            double[] shares = study.SpreadOf(kind, row).Shares[..^1];
            string title = MethodNotes.TitleOf(kind.Key);
            if (study.Kinds.Length == 1)
                sentences.Add(Tr($"{row.Quantity.Heading}: {RangeOf(kind)}."));
            if (double.IsNaN(shares[0]))
                continue;
            string factor = factors[Array.IndexOf(shares, shares.Max())].Name;
            string share = $"{100 * shares.Max():F0} %";
            sentences.Add(
                study.Kinds.Length > 1
                    ? Tr($"Within “{title}”, the choice of {factor} matters most ({share} of the spread).")
                    : Tr($"The choice of {factor} matters most ({share} of the spread).")
            );
        }
        return Paragraph(sentences);
    }

    public PageTable Kinds()
    {
        PageRow Row(IGrouping<string, Case> kind)
        {
            Spread spread = study.SpreadOf(kind, row);
            return new([
                MethodNotes.TitleOf(kind.Key),
                $"{kind.Count()}",
                Scale.Format(spread.Lowest.Value),
                Scale.Format(spread.Highest.Value),
                .. spread.Shares.Select(
                    (share, factor) =>
                        (Cell)(double.IsNaN(share) || IsFixed(kind, factor) ? "–" : $"{Math.Round(100 * share) + 0:F0}")
                ),
            ]);
        }
        IEnumerable<Heading> shares = factors
            .Select(factor => factor.Name)
            .Append(Tr("together"))
            .Select(name => new Heading(name, Tr("% of spread")));
        return new(
            ["", Tr("Cases"), new(Tr("Lowest"), Scale.Unit), new(Tr("Highest"), Scale.Unit), .. shares],
            study.Kinds.Select(Row)
        );
    }

    public object Model(IEnumerable<Diagnostic> warnings) =>
        new
        {
            Name = Path.GetFileName(study.File.Files[0]),
            Names.Version,
            Count = $"{study.File.Cases.Length:N0}",
            Quantity = row.Quantity.Heading,
            Lead = Lead(),
            Alarms = warnings.Where(warning => warning.Severity == Severity.Alarm).Select(alarm => alarm.Text),
            Cautions = warnings.Where(IsOfClimate).Select(warning => warning.Text),
            Questions = study
                .Kinds.Select(kind => new
                {
                    Title = MethodNotes.TitleOf(kind.Key),
                    Text = MethodNotes.QuestionOf(kind.Key),
                })
                .Where(kind => kind.Text != ""),
            Kinds = Kinds(),
            Changes = Changes(),
            LacksModelError = study.File.Cases.Any(one =>
                study[one].Schema.Errors.Settings.Sources.Any(source => !source.IsCounted)
            ),
            Cases = Cases(),
            Doubts = study
                .File.Cases.Select(one => study[one].Settings)
                .Where(settings => settings.JobSettings is SaturationSettings)
                .SelectMany(MethodNotes.Doubts)
                .Distinct(),
            Warnings = warnings.Select(warning => warning.Text),
        };

    private static bool IsOfClimate(Diagnostic warning) =>
        warning.Code == Messages.RegressionInOtherClimate().Code
        || warning.Code == Messages.StrataInOtherClimate().Code;

    private bool IsFixed(IEnumerable<Case> cases, int factor) =>
        factor < factors.Length && cases.DistinctBy(one => one.Options[factor]).Count() == 1;

    /// <summary>Whether two kinds lie further apart than any one kind's cases do.</summary>
    private bool KindsDifferMost()
    {
        Spread[] spreads = [.. study.Kinds.Select(kind => study.SpreadOf(kind, row))];
        double gap = spreads.Max(kind => kind.Lowest.Value) - spreads.Min(kind => kind.Highest.Value);
        return gap > spreads.Max(kind => kind.Highest.Value - kind.Lowest.Value);
    }

    private string RangeOf(IEnumerable<Case> cases)
    {
        Spread spread = study.SpreadOf(cases, row);
        (string lowest, string highest) = (Scale.Format(spread.Lowest.Value), Scale.Format(spread.Highest.Value));
        return lowest == highest ? $"{lowest} {Scale.Unit}" : Tr($"{lowest} to {highest} {Scale.Unit}");
    }

    /// <summary>Each option's change, in the cases that have the references of all the other factors but for at most one.</summary>
    private PageTable Changes()
    {
        const int MostRows = 100;
        PageRow Row(Case one, int factor, Difference change)
        {
            Case reference = study.File.ReferenceOf(one, factor);
            bool isOtherKind = study[one].Settings.JobSettings.Kind != study[reference].Settings.JobSettings.Kind;
            string others = Listed(one.Names.Where((_, other) => other != factor));
            return new([
                factors[factor].Name,
                $"{reference.Names[factor]} → {one.Names[factor]}{(isOtherKind ? " †" : "")}",
                others,
                (Math.Round(change.Value / Scale.Size, Scale.Decimals) > 0 ? "+" : "")
                    + Scale.Format(new Estimate(change.Value, change.Sd)),
            ]);
        }
        IEnumerable<PageRow> rows =
            from factor in Enumerable.Range(0, factors.Length)
            from one in study.File.Cases.OrderBy(one => one.Options[factor])
            where one.Options[factor] > 0 && one.Options.Count(option => option > 0) <= 2
            let change = study.DifferenceOf(one, study.File.ReferenceOf(one, factor), row)
            where change is not null
            select Row(one, factor, change);
        return new(
            [Tr("Choice"), Tr("Change"), Tr("With"), new(row.Quantity.Heading, Scale.Unit)],
            rows.Take(MostRows),
            TextColumns: 3
        );
    }

    private PageTable Cases()
    {
        var area = Scale.ForArea(study.TotalOf(study.File.Cases[0], row)!.Total.AreaHa);
        IEnumerable<PageRow> rows =
            from kind in study.Kinds
            from one in kind
            let total = study.TotalOf(one, row)?.Total ?? new(double.NaN, double.NaN)
            select new PageRow([
                one.Title,
                MethodNotes.TitleOf(kind.Key),
                $"{one.Number:D4}",
                area.Format(total.AreaHa),
                Scale.Format(new Estimate(total.Value, total.Sd)),
            ]);
        return new(
            [Tr("Case"), Tr("Kind"), Tr("Folder"), new(Tr("Area"), area.Unit), new(row.Quantity.Heading, Scale.Unit)],
            rows,
            TextColumns: 3
        );
    }
}
