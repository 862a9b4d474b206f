using System.Text.RegularExpressions;
using GridSoc.Diagnostics;
using GridSoc.Geo.Rasters;

namespace GridSoc.Engine.Inputs;

/// <summary>Reports what a layer's names and attributes say against its being the quantity that the run takes it for.</summary>
internal static partial class MeaningChecks
{
    public static void Check(LayerSpec spec, LayerPart[] parts, Action<Diagnostic> warn)
    {
        if (spec.Role is LayerRole.Error or LayerRole.Parameter or LayerRole.Change || spec.Classes is not null)
            return;
        string? column = spec.Attribute ?? spec.Lookup?.Column;
        LayerPart[] different = [.. parts.DistinctBy(part => (part.File, part.Band.Meaning))];
        string path = parts[0].File.Path;
        // The mean of minima and maxima is a usual way to the mean, so all the files must say the same.
        if (different.Select(part => OtherStatistic(part.Band)).Distinct().ToArray() is [string method])
            warn(Messages.CellMethodIsNoMean(path, method));
        else if (
            different
                .Select(part => ContraryWord(spec.Kind, column is null ? NamesOf(part) : [column]))
                .Distinct()
                .ToArray()
            is [string word]
        )
            warn(Messages.NameOfOtherQuantity(column ?? path, word, spec.Kind.Key));
        if (spec.Logarithm is null && column is null && IsLogarithm(spec.Kind, parts[0]))
            warn(Messages.MayBeLogarithm(path));
    }

    /// <summary>The first of CF's cell methods that makes a value no mean or total; null if there is none.</summary>
    public static string? OtherStatistic(BandInfo band) =>
        Statistic().Match(band.Meaning.CellMethods) is { Success: true } method ? method.Groups[1].Value : null;

    /// <summary>Whether a name says that its values are errors, quantiles or changes.</summary>
    public static bool IsNoMeanValue(string name) => NoMeanValue().IsMatch(name);

    /// <summary>iSDAsoil stores carbon and stones as logarithms, and says so only in its catalogue.</summary>
    public static bool IsLogarithm(LayerKind kind, LayerPart part)
    {
        string names = string.Join(
            ' ',
            [Path.GetFileName(part.File.Path), part.Band.Description, part.Band.Meaning.LongName, part.Band.Unit]
        );
        bool isStoredSo = kind == LayerKinds.Soc || kind == LayerKinds.CoarseFragments;
        return (isStoredSo && names.Contains("isda", StringComparison.OrdinalIgnoreCase))
            || (kind.IsSoil && kind != LayerKinds.Ph && Logarithm().IsMatch(names));
    }

    /// <summary>
    /// A file's name counts only if the band has none that tells. FAO's scripts leave the name of the maxima on the bands
    /// of a file that they call an average.
    /// </summary>
    private static string[] NamesOf(LayerPart part)
    {
        string file = Path.GetFileNameWithoutExtension(part.File.Path);
        if (file.Contains("average", StringComparison.OrdinalIgnoreCase))
            return [file];
        return [part.Band.Description, part.Band.Meaning.Variable, part.Band.Meaning.LongName, file];
    }

    /// <summary>The word against the kind in the first name that speaks for or against it.</summary>
    private static string? ContraryWord(LayerKind kind, string[] names)
    {
        foreach (string name in names)
        {
            Match contrary = Regex.Match(name, kind.ContraryNames, RegexOptions.IgnoreCase);
            Match found = contrary.Success ? contrary : NoMeanValue().Match(name);
            if (found.Success)
                return found.Value.Trim('_', '-', '.', ' ').ToLowerInvariant();
            if (kind.Names != "" && Regex.IsMatch(name, kind.Names, RegexOptions.IgnoreCase))
                return null;
        }
        return null;
    }

    [GeneratedRegex(@": *(m(?:ax|in)imum\w*|variance|standard_deviation|range|sum_of_squares)\b")]
    private static partial Regex Statistic();

    [GeneratedRegex(
        @"(?<![a-z])(sd(?![1-6])|std|stdev|se|unc|uncert[a-z]*|err|error|rmse|q0?\.?(05|95)|p05|p95|lower|upper|anomaly|trend|change|seasonality|days)(?![a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoMeanValue();

    [GeneratedRegex("(?<![a-z])(log(1p|10)?|ln|logarithm)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Logarithm();
}
