using System.Text.RegularExpressions;
using CsCheck;
using GridSoc.Diagnostics;

namespace GridSoc.Tests.Reading;

/// <summary>One synthetic climate and soil, written in random forms, and read rightly and wrongly.</summary>
public class PublishedFormTests : HenanRun
{
    private static readonly double[] MonthC = [0, 3, 9, 16, 21, 26, 27, 26, 21, 15, 8, 2];
    private static readonly double[] MonthMm = [10, 14, 26, 40, 58, 70, 160, 125, 77, 45, 25, 10];
    private static readonly int[] MonthDays = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    private static readonly string[] MonthNames = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".Split(' ');

    /// <summary>Carbon falls in a straight line with depth, so any layers or points give 12 g/kg over 0–30 cm.</summary>
    private static readonly Dictionary<string, double> Truth = new()
    {
        ["temperature"] = 14.5,
        ["precipitation"] = 660,
        ["soc"] = 12,
    };

    /// <summary>Each turns °C, mm or g/kg, in a step of so many days, into its unit.</summary>
    private static readonly Dictionary<string, (string Name, Func<double, double, double> From)[]> Units = new()
    {
        ["temperature"] = [("degC", (c, _) => c), ("K", (c, _) => c + 273.15), ("degF", (c, _) => 1.8 * c + 32)],
        ["precipitation"] =
        [
            ("mm", (mm, _) => mm),
            ("cm", (mm, _) => mm / 10),
            ("m", (mm, _) => mm / 1000),
            ("mm/day", (mm, days) => mm / days),
            ("mm/hr", (mm, days) => mm / days / 24),
            ("mm/month", (mm, days) => days is >= 28 and <= 31 ? mm : mm / days * 365.25 / 12),
            ("kg m-2 s-1", (mm, days) => mm / days / 86_400),
        ],
        ["soc"] =
        [
            ("g/kg", (g, _) => g),
            ("%", (g, _) => g / 10),
            ("dg/kg", (g, _) => g * 10),
            ("kg/kg", (g, _) => g / 1000),
        ],
    };

    private static readonly string[] TimeLayouts =
    [
        "year",
        "twelve bands",
        "twelve files",
        "named months",
        "dated files",
        "monthly axis",
        "yearly axis",
        "daily axis",
    ];
    private static readonly string[] DepthLayouts = ["top", "layer files", "layer bands", "point files", "point bands"];
    private static readonly string[] Joins =
    [
        "",
        "combine = 'annual'",
        "combine = 'mean'",
        "combine = 'sum'",
        "band = 1",
        "band = 2",
    ];

    private static readonly Gen<Form> Forms = Gen.Select(
        Gen.Int[0, 3].Select(i => new[] { "temperature", "precipitation", "precipitation", "soc" }[i]),
        Gen.Int[0, 9999].Array[4],
        Gen.Bool,
        Gen.Bool,
        (key, dice, isLabelled, isPacked) =>
        {
            T Pick<T>(T[] choices, int die) => choices[dice[die] % choices.Length];
            return new Form(
                key,
                Pick(Units[key], 0).Name,
                Pick(key == "soc" ? DepthLayouts : TimeLayouts, 1),
                isLabelled,
                isPacked,
                Pick(Units[key], 2).Name,
                Pick(Joins, 3)
            );
        }
    );

    [Fact]
    public void Rightly_described_every_form_gives_the_same_value() =>
        ForAll(Forms, 80, form =>
            AssertRight(form, Read(form.Key, $"{Publish(form)}, unit = '{form.Unit}'{form.RightJoin}"))
        );

    [Fact]
    public void Wrongly_described_none_gives_another_value_quietly() => ForAll(Forms, 250, form =>
        {
            // Without a label, only the world map can tell, and it does not see a small factor such as cm for mm a day.
            const double LeastFactorSeen = 5;
            double days = Steps(form).First().Days;
            double In(string name) => Units[form.Key].First(unit => unit.Name == name).From(1, days);
            double factor = In(form.Unit) / In(form.GuessedUnit);
            bool isUnknowable =
                !form.IsLabelled
                && form.Key == "precipitation"
                && factor is > 1 / LeastFactorSeen and < LeastFactorSeen;
            string unit = isUnknowable ? form.Unit : form.GuessedUnit;
            Outcome outcome = Read(form.Key, $"{Publish(form)}, unit = '{unit}', {form.GuessedJoin}".TrimEnd(',', ' '));
            Assert.True(outcome.IsRefused || outcome.IsAlarmed || IsRight(form, outcome), $"{form} gives {outcome}");
        });

    [Fact]
    public void Each_draft_asks_or_is_right() => ForAll(Forms, 150, form =>
        {
            Publish(form);
            Match line = Regex.Match(Draft(), $@"(?m)^{form.Key} = \{{ (.*) \}}$");
            Assert.True(line.Success, $"{form}: {Draft()}");
            string keys = line.Groups[1]
                .Value.Replace("path = \"", "path = \"d/")
                .Replace("unit = \"CHOOSE\"", $"unit = '{form.Unit}'");
            Outcome outcome = Read(form.Key, keys);
            if (form.IsLabelled || !outcome.IsAlarmed)
                AssertRight(form, outcome, keys);
        });

    [Fact]
    public void Each_piece_of_advice_leads_to_the_right_value() => ForAll(Forms, 200, random =>
        {
            const int MostTries = 5;
            Form form = random with { IsLabelled = true };
            string path = Publish(form);
            (string unit, string join) = (form.GuessedUnit, form.GuessedJoin);
            Outcome outcome = null;
            for (
                int tries = 0;
                tries < MostTries && outcome is null or { IsRefused: true } or { IsAlarmed: true };
                tries++
            )
            {
                if (outcome is not null)
                    (unit, join) = Follow(outcome, unit, join);
                outcome = Read(form.Key, $"{path}, unit = '{unit}', {join}".TrimEnd(',', ' '));
            }
            AssertRight(form, outcome, $"{unit}, {join}");
        });

    /// <summary>Does what the first message says that tells what to write.</summary>
    private static (string Unit, string Join) Follow(Outcome outcome, string unit, string join)
    {
        foreach (Diagnostic said in outcome.All)
        {
            string Argument(string name) => said.Arguments.First(argument => argument.Name == name).Text;
            if (said.Code is "water-label-differs")
                return (Argument("unit"), "combine = 'annual'");
            if (said.Code is "unit-label-differs")
                return (Argument("unit"), join);
            if (
                said.Code
                is "depths-are-not-summed"
                    or "value-at-one-depth"
                    or "depth-in-name-differs"
                    or "layer-lies-below"
                    or "band-missing"
                    or "annual-is-for-climate"
                    or "annual-needs-dates"
            )
                return (unit, "");
            if (
                Regex.Match(
                    said.Template,
                    "[Ww]rite (combine = \"\\w+\")|Use (combine = \"\\w+\")|with (combine = \"\\w+\")"
                ) is
                { Success: true } advice
            )
                return (unit, advice.Result("$1$2$3"));
        }
        throw new InvalidOperationException($"No advice to follow in {outcome}");
    }

    /// <summary>Whole days and packing move a value by up to this.</summary>
    private static bool IsRight(Form form, Outcome outcome) => Math.Abs(outcome.Mean / Truth[form.Key] - 1) < 0.006;

    private static void AssertRight(Form form, Outcome outcome, string keys = "") =>
        Assert.True(IsRight(form, outcome) && !outcome.IsAlarmed, $"{form} with {keys} gives {outcome}");

    /// <summary>Writes the files into the folder d, and returns the key that names them.</summary>
    private string Publish(Form form)
    {
        if (Directory.Exists(At("d")))
            Directory.Delete(At("d"), recursive: true);
        Directory.CreateDirectory(At("d"));
        Inputs["temperature"] = "value = 14.5, unit = 'degC'";
        Inputs["precipitation"] = "value = 660, unit = 'mm'";
        Inputs["soc"] = "path = 'soc.tif', unit = 'g/kg'";

        (string Name, double Value, double Days)[] steps = [.. Steps(form)];
        double[] values =
        [
            .. steps.Select(step => Units[form.Key].First(unit => unit.Name == form.Unit).From(step.Value, step.Days)),
        ];
        double scale = form.IsPacked ? values.Max(Math.Abs) / 30_000 : 1;
        double[] stored = [.. values.Select(value => form.IsPacked ? Math.Round(value / scale) : value)];
        string stem = form.Key == "soc" ? "soc" : form.Key[..4];
        if (form.Layout.EndsWith("axis", StringComparison.Ordinal))
        {
            double[] starts = [.. steps.Select((_, i) => steps.Take(i).Sum(step => step.Days))];
            string attributes =
                (form.IsLabelled ? $"{stem}:units = \"{form.Unit}\";" : "")
                + (form.IsPacked ? FormattableString.Invariant($"{stem}:scale_factor = {scale:E12};") : "");
            NetCdf($"d/{stem}.nc", stem, stored, starts, attributes, type: form.IsPacked ? "short" : "double");
            return $"path = 'd/{stem}.nc'";
        }
        string xml =
            (form.IsLabelled ? $"<UnitType>{form.Unit}</UnitType>" : "")
            + FormattableString.Invariant($"<Scale>{scale:R}</Scale>");
        string type = form.IsPacked ? "Int16" : "Float64";
        if (form.Layout.EndsWith("bands", StringComparison.Ordinal))
            Bands($"d/{stem}.vrt", steps.Select((step, i) => (stored[i], Named(step.Name) + xml)), type: type);
        else
            foreach ((int i, (string name, _, _)) in steps.Index())
                Bands($"d/{stem}_{name}.vrt", [(stored[i], xml)], type: type);
        return "path = 'd/*.vrt'";
    }

    private static IEnumerable<(string Name, double Value, double Days)> Steps(Form form)
    {
        static double CarbonAt(double cm) => 15 - 0.2 * cm;
        bool isRain = form.Key == "precipitation";
        double[] months = isRain ? MonthMm : MonthC;
        IEnumerable<(string, double, double)> Months(int count, Func<int, string> name) =>
            Enumerable.Range(0, count).Select(i => (name(i), months[i % 12], (double)MonthDays[i % 12]));
        (int Top, int Bottom)[] layers = [(0, 5), (5, 15), (15, 30), (30, 60)];
        return form.Layout switch
        {
            "year" => [("normal", Truth[form.Key], 365.25)],
            "yearly axis" => [("", Truth[form.Key], 365), ("", Truth[form.Key], 365), ("", Truth[form.Key], 365)],
            "twelve bands" => Months(12, _ => ""),
            "twelve files" => Months(12, i => $"{i + 1}"),
            "named months" => Months(12, i => MonthNames[i]),
            "dated files" => Months(24, i => $"{2001 + i / 12}_{i % 12 + 1:00}"),
            "monthly axis" => Months(24, _ => ""),
            "daily axis" => Enumerable
                .Range(0, 12)
                .SelectMany(i => Enumerable.Repeat(("", months[i] / (isRain ? MonthDays[i] : 1), 1.0), MonthDays[i])),
            "top" => [("0-30cm", CarbonAt(15), 1)],
            "layer files" => layers.Select(layer =>
                ($"{layer.Top}-{layer.Bottom}cm", CarbonAt((layer.Top + layer.Bottom) / 2.0), 1.0)
            ),
            "layer bands" => layers
                .Reverse()
                .Select(layer => ($"mean_{layer.Top}_{layer.Bottom}", CarbonAt((layer.Top + layer.Bottom) / 2.0), 1.0)),
            "point files" => new[] { 0, 5, 15, 30, 60 }.Select((cm, i) => ($"sl{i + 1}", CarbonAt(cm), 1.0)),
            _ => new[] { 0, 10, 30, 60 }.Select(cm => ($"b{cm}", CarbonAt(cm), 1.0)),
        };
    }

    /// <summary>How a layer is published, and what a user who does not know that might write.</summary>
    private sealed record Form(
        string Key,
        string Unit,
        string Layout,
        bool IsLabelled,
        bool IsPacked,
        string GuessedUnit,
        string GuessedJoin
    )
    {
        public string RightJoin => Key == "soc" || Layout == "year" ? "" : ", combine = 'annual'";
    }
}
