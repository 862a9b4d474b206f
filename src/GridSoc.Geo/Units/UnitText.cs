using System.Globalization;
using System.Text.RegularExpressions;

namespace GridSoc.Geo.Units;

/// <summary>
/// The one parser of units, as files, tables and people write them: kg m-2 s-1, t C/ha, mm/hr, g/100g, 0.1 °C. It
/// understands all of a text, or none of it.
/// </summary>
internal static partial class UnitText
{
    private const int LongestText = 80;

    private static readonly Symbol Celsius = new(1) { Alone = Dimension.Temperature };

    /// <summary>The longest names come first, so that mm is not read as m and m.</summary>
    private static readonly (string Name, Symbol Symbol)[] Symbols =
    [
        .. new (string Names, Symbol Symbol)[]
        {
            ("mm millimeter millimetre 毫米", new(0.001, Length: 1)),
            ("cm centimeter centimetre 厘米", new(0.01, Length: 1)),
            ("dm decimeter decimetre", new(0.1, Length: 1)),
            ("m meter metre 米", new(1, Length: 1)),
            ("hm", new(100, Length: 1)),
            ("km kilometer kilometre 千米 公里", new(1000, Length: 1)),
            ("in inch inches", new(0.0254, Length: 1)),
            ("ft foot feet", new(0.3048, Length: 1)),
            ("ha hectare 公顷", new(10_000, Length: 2)),
            ("mu 亩", new(10_000.0 / 15, Length: 2)),
            ("l liter litre", new(0.001, Length: 3)),
            ("立方米", new(1, Length: 3)),
            ("mg milligram", new(1e-6, Mass: 1)),
            ("cg", new(1e-5, Mass: 1)),
            ("dg", new(1e-4, Mass: 1)),
            ("g gram 克", new(1e-3, Mass: 1)),
            ("dag", new(1e-2, Mass: 1)),
            ("hg", new(0.1, Mass: 1)),
            ("kg kilogram 千克", new(1, Mass: 1)),
            ("t ton tonne 吨", new(1000, Mass: 1)),
            ("fraction", new(1)),
            ("% pct percent percentage", new(0.01)),
            ("‰ permille", new(0.001)),
            ("s sec second", new(1) { Time = TimeBase.Second }),
            ("min minute", new(1) { Time = TimeBase.Minute }),
            ("h hr hour", new(1) { Time = TimeBase.Hour }),
            ("d day 天 日", new(1) { Time = TimeBase.Day }),
            ("mo mon month 月", new(1) { Time = TimeBase.Month }),
            ("a y yr year annum 年", new(1) { Time = TimeBase.Year }),
            ("c celsius centigrade 摄氏度", Celsius),
            ("k kelvin", Celsius with { Zero = -273.15 }),
            ("f fahrenheit", Celsius with { Size = 5.0 / 9, Zero = -32 * 5.0 / 9 }),
            ("ph", new(1) { Alone = Dimension.Acidity }),
            ("° deg degree 度", new(1) { Alone = Dimension.Angle }),
        }
            .SelectMany(row => row.Names.Split(' ').SelectMany(WithPlural).Select(name => (name, row.Symbol)))
            .OrderByDescending(row => row.name.Length),
    ];

    /// <summary>Whether a label only says that there is no unit.</summary>
    public static bool IsBlank(string text) => Blank().IsMatch(text.Narrowed());

    /// <summary>Null if any part of the text is not understood.</summary>
    public static Measure? Parse(string text)
    {
        if (text.Length > LongestText)
            return null;
        string rest = Normalised(text);
        // A leading minus says that the file counts the other way, as ECMWF's evaporation does.
        double sign = rest.StartsWith('-') ? -1 : 1;
        rest = sign < 0 ? rest[1..] : rest;

        List<Term> terms = [];
        bool afterSlash = false;
        while (rest.Length > 0)
        {
            Match gap = Gap().Match(rest);
            afterSlash |= gap.Value.Contains('/', StringComparison.Ordinal);
            rest = rest[gap.Length..];
            if (TakeTerm(ref rest) is not { } term)
                return null;
            bool namesCarbon = term.Symbol == Celsius && terms is [.., { Symbol.Mass: 1 }];
            if (!namesCarbon)
                terms.Add(afterSlash ? term with { Power = -Math.Abs(term.Power) } : term);
        }
        // In g_kg and "mm day" the division is implied.
        if (terms.TrueForAll(term => term.Power > 0))
            terms = [.. terms.Select((term, i) => i == 0 ? term : term with { Power = -term.Power })];
        return Multiply(terms, sign);
    }

    private static string[] WithPlural(string name) =>
        name.Length > 2 || name is "hr" or "yr" ? [name, name + "s"] : [name];

    private static string Normalised(string text)
    {
        text = text.Narrowed()
            .Replace("Mg", "t", StringComparison.Ordinal)
            .Replace("㎡", "m2", StringComparison.Ordinal)
            .Replace("**", "", StringComparison.Ordinal);
        text = Carbon().Replace(text, " ");
        text = string.Concat(text.Select(Plain));
        text = AcidityWords().Replace(text, "ph");
        text = Degrees().Replace(text, "");
        text = Direction().Replace(text, "");
        text = Qualifier().Replace(text, " ");
        return Per().Replace(text, "/").Trim();
    }

    private static char Plain(char letter) =>
        letter switch
        {
            '⁻' or '−' => '-',
            '¹' => '1',
            '²' => '2',
            '³' => '3',
            '℃' => 'c',
            '℉' => 'f',
            'º' or '˚' => '°',
            '_' or '(' or ')' or '[' or ']' => ' ',
            _ => char.ToLowerInvariant(letter),
        };

    /// <summary>Takes a symbol off the text, with any count before it and any power after it.</summary>
    private static Term? TakeTerm(ref string rest)
    {
        Match count = Count().Match(rest);
        string text = rest[count.Length..];
        (string? name, Symbol? symbol) = Array.Find(Symbols, row =>
            text.StartsWith(row.Name, StringComparison.Ordinal)
        );
        if (name is null)
            return null;
        Match power = Power().Match(text[name.Length..]);
        rest = text[(name.Length + power.Length)..];
        return new(
            count.Success ? double.Parse(count.Groups[1].Value, CultureInfo.InvariantCulture) : 1,
            symbol,
            power.Success ? int.Parse(power.Groups[1].Value, CultureInfo.InvariantCulture) : 1
        );
    }

    private static Measure? Multiply(List<Term> terms, double sign)
    {
        double size = terms.Aggregate(sign, (all, term) =>
            all * Math.Pow(term.Count, Math.Sign(term.Power)) * Math.Pow(term.Symbol.Size, term.Power)
        );
        if (terms.Count == 0 || !double.IsNormal(size))
            return null;
        if (terms is [{ Power: 1, Symbol: { Alone: { } alone } symbol }])
            return new(alone, size, Zero: symbol.Zero);
        if (terms is [{ Power: 1, Symbol.Time: not TimeBase.None } duration])
            return new(Dimension.Duration, size / Measure.TimesInAYearOf(duration.Symbol.Time));

        Term[] times = [.. terms.Where(term => term.Symbol.Time != TimeBase.None)];
        if (terms.Exists(term => term.Symbol.Alone is not null) || times is not ([] or [{ Power: -1 }]))
            return null;
        int mass = terms.Sum(term => term.Symbol.Mass * term.Power);
        int length = terms.Sum(term => term.Symbol.Length * term.Power);
        Dimension? dimension = (mass, length) switch
        {
            (0, 0) => Dimension.Ratio,
            (0, 1) => Dimension.Length,
            (0, 2) => Dimension.Area,
            (0, 3) => Dimension.Volume,
            (1, 0) => Dimension.Mass,
            (1, -2) => Dimension.MassPerArea,
            (1, -3) => Dimension.Density,
            _ => null,
        };
        return dimension is null
            ? null
            : new(dimension.Value, size, times is [Term per] ? per.Symbol.Time : TimeBase.None);
    }

    [GeneratedRegex(
        @"^[-–—\s()\[\]/.#]*(1|none|n/?a|no units?|unitless|dimensionless|unknown)?[\s)\]]*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Blank();

    /// <summary>The C of kgCm-2, which in small letters would make centimetres.</summary>
    [GeneratedRegex("(?<=(?<!(?i:de))[gt] ?)(SOC|OC|C)")]
    private static partial Regex Carbon();

    [GeneratedRegex(@"-log(10)? *h\+|ph *(units?|h2o)")]
    private static partial Regex AcidityWords();

    [GeneratedRegex(@"(°|deg(ree)?s?)[ .]*(?=[cfk])")]
    private static partial Regex Degrees();

    [GeneratedRegex(@"(?<=°|deg(ree)?s?) *(north|south|east|west|[nsew])\b")]
    private static partial Regex Direction();

    /// <summary>Words that say what is measured, and change no number.</summary>
    [GeneratedRegex(@"\b(of +|by +)?(water( +equivalent)?|weight|wt|mass|volume|vol|soil|carbon)\b\.?")]
    private static partial Regex Qualifier();

    [GeneratedRegex(@"\bper\b(?! cent)|每")]
    private static partial Regex Per();

    [GeneratedRegex(@"^([ /*·×]|[.-](?![0-9]))*")]
    private static partial Regex Gap();

    [GeneratedRegex(@"^([0-9]*\.?[0-9]+(?:e-?[0-9]+)?)[ *×]*")]
    private static partial Regex Count();

    [GeneratedRegex(@"^\^?(-?[123])(?![0-9])")]
    private static partial Regex Power();

    private sealed record Symbol(double Size, int Mass = 0, int Length = 0)
    {
        public TimeBase Time { get; init; }

        /// <summary>Set if it joins with no other symbol.</summary>
        public Dimension? Alone { get; init; }
        public double Zero { get; init; }
    }

    private sealed record Term(double Count, Symbol Symbol, int Power);
}
