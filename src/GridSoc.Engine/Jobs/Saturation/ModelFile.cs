using System.Text;
using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science;
using GridSoc.Science.Calibration;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>
/// A saturation model as a TOML file: per land type, the coefficients, their covariance, the calibration range and the
/// RMSE.
/// </summary>
internal static class ModelFile
{
    public const int FormatVersion = 1;

    private static readonly string[] RangeKeys = ["temperature_c", "water_mm", "clay_pct", "ph"];

    /// <summary>A published model's name, or a file.</summary>
    public static SaturationModel Find(string nameOrPath) =>
        SaturationModel.Published.FirstOrDefault(m => m.Name.Equals(nameOrPath, StringComparison.OrdinalIgnoreCase))
        ?? (Path.Exists(nameOrPath) ? Read(nameOrPath) : throw new InputException(Messages.ModelUnknown(nameOrPath)));

    /// <summary>Why the model's parameter error cannot be counted; null if it can.</summary>
    public static Diagnostic? LacksCovariance(SaturationModel model) =>
        ((LandModel?[])[model.Upland, model.Paddy]).Any(land => land is { Covariance: null })
            ? Messages.ModelLacksCovariance(model.Name)
            : null;

    public static SaturationModel Read(string path)
    {
        var findings = new Findings();
        Section root = Toml.Read(path, findings);
        int? version = root.Whole("format_version", 1, int.MaxValue);
        if (version is null)
            throw new InputException(Messages.NotAModelFile(path));
        if (version > FormatVersion)
            throw new InputException(Messages.NewerFormat(path, version.Value));
        var model = new SaturationModel(
            root.Text("name") ?? Path.GetFileNameWithoutExtension(path),
            Required(root, "depth_cm", SoilDepth.RangeCm),
            ReadLand(root.Table("upland")),
            ReadLand(root.Table("paddy"))
        );
        if (model.Upland is null && model.Paddy is null)
            root.Report("", Messages.ModelHasNoEquation());
        root.RejectUnknownKeys();
        findings.ThrowIfAny();
        return model;
    }

    public static string Format(SaturationModel model, IEnumerable<string> comments)
    {
        static string List(IEnumerable<double> values) => $"[{string.Join(", ", values.Select(v => $"{v:R}"))}]";
        List<string> lines =
        [
            "# S = tau1 exp(tau2 T) + omega1 exp(omega2 W) + sigma1 exp(sigma2 C) + rho pH + theta, in t C/ha.",
            "# T in degC, W in units of 100 mm, C in % clay. Covariance rows follow the coefficients' order.",
            .. comments.Select(comment => "# " + string.Concat(comment.Select(c => char.IsControl(c) ? ' ' : c))),
            $"format_version = {FormatVersion}",
            $"name = {Toml.Quote(model.Name)}",
            $"depth_cm = {model.DepthCm:R}",
        ];
        foreach (LandType land in Enum.GetValues<LandType>())
        {
            if (model.For(land) is not { } m)
                continue;
            lines.AddRange([
                "",
                $"[{Names.Of(land)}]",
                .. Coefficients.Names.Zip(m.Coefficients.ToArray(), (name, value) => $"{name} = {value:R}"),
            ]);
            lines.Add($"rmse_t_ha = {m.RmseTHa:R}");
            if (m.Covariance is not null)
                lines.AddRange(["covariance = [", .. m.Covariance.Select(row => $"  {List(row)},"), "]"]);
            lines.AddRange([
                "",
                $"[{Names.Of(land)}.range]",
                .. RangeKeys.Zip(m.Range.All, (key, range) => $"{key} = {List([range.Min, range.Max])}"),
            ]);
        }
        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    private static double Required(Section s, string key, Interval? range = null)
    {
        if (!s.Has(key))
            s.Report(key, Messages.ModelKeyMissing());
        return s.Number(key, range) ?? 1;
    }

    private static LandModel? ReadLand(Section? s)
    {
        if (s is null)
            return null;
        var coefficients = Coefficients.From([
            .. Coefficients.Names.Select(
                (name, k) => Required(s, name, k is 1 or 3 or 5 ? SaturationFit.RateLimits[k / 2] : null)
            ),
        ]);
        Section ranges = s.TableOrEmpty("range");
        Interval[] range =
        [
            .. RangeKeys.Select(key =>
            {
                if (ranges.Numbers(key) is [double min, double max] && min <= max)
                    return new Interval(min, max);
                ranges.Report(key, Messages.ModelRangeForm());
                return default;
            }),
        ];
        double[][]? covariance = (s.Raw("covariance") as List<object>)
            ?.Select(row => (row as List<object>)?.OfType<double>().ToArray() ?? [])
            .ToArray();
        bool square =
            covariance?.Length == Coefficients.Count
            && covariance.All(row => row.Length == Coefficients.Count && row.All(double.IsFinite));
        if (s.Has("covariance") && !(square && Covariance.IsValid(covariance!)))
            s.Report("covariance", Messages.CovarianceForm());
        return new(
            coefficients,
            new(range[0], range[1], range[2], range[3]),
            RmseTHa: Required(s, "rmse_t_ha", Possible.StockTHa),
            Covariance: covariance
        );
    }
}
