using System.CommandLine;
using System.Globalization;
using GridSoc.Diagnostics;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Output;
using GridSoc.Engine.Sites;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Reporting.Figures;
using GridSoc.Reporting.Tables;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;
using static GridSoc.Cli.Commands.Syntax;

namespace GridSoc.Cli.Commands;

/// <summary>The commands that evaluate, fit and test a saturation model at sites.</summary>
internal static class SiteCommands
{
    private static readonly Option<string> Model = Option<string>(
        "--model",
        "M",
        Tr("qin2013 (the default), qin2010, or a file from `gridsoc calibrate`.")
    );
    private static readonly Option<string> AnyMethod = Option<string>(
        "--model",
        "M",
        Tr(
            "qin2013 (the default), qin2010, hassink1997, georgiou2022, six2024, or a file from `gridsoc calibrate`. `sites` also takes attainable."
        )
    );

    private static readonly Option<int?> Seed = Option<int?>(
        "--seed",
        "N",
        Tr("Seed of the random numbers. Default: 1.")
    );

    public static Command Sites()
    {
        Argument<string> table = Argument(
            "SITES.csv",
            Tr(
                "Columns temperature_c, water_mm, clay_pct, ph; "
                    + "optionally land, soc_g_kg, depth_cm, bulk_density_g_cm3, coarse_fragments_pct."
            )
        );
        Option<double?> depth = Number<double>(
            "--depth-cm",
            "CM",
            Tr("The depth to report. Default: the model's."),
            SoilDepth.RangeCm
        );
        Option<string> error = Option<string>(
            "--input-error",
            "P%",
            Tr("The error of each input that has no _sd column. Default: 5%.")
        );
        Option<bool> modelError = Option<bool>("--model-error", null, Tr("Add the model's validation error."));
        Option<bool> parameterError = Option<bool>(
            "--parameter-error",
            null,
            Tr("Add the error of a calibrated model's coefficients.")
        );
        Option<string> mass = Option<string>(
            "--equivalent-mass",
            "T_HA|lightest",
            Tr("Give existing carbon for one mass of fine soil, not for one depth.")
        );
        Option<int?> draws = Number<int>(
            "--monte-carlo",
            "N",
            Tr("Also simulate the spread, with N draws."),
            new(2, Limits.Draws)
        );
        return TableCommand(
            "sites",
            Tr("Saturation, existing carbon and potential for a table of sites, as CSV."),
            "gridsoc sites sites.csv --monte-carlo 10000 > result.csv",
            [table, TableEncoding, AnyMethod, depth, error, modelError, parameterError, mass, draws, Seed],
            (parsed, findings) =>
            {
                Method chosen = MethodKeys.Find(parsed.GetValue(AnyMethod) ?? SaturationModel.Qin2013.Name, findings);
                Method method = chosen with
                {
                    DepthCm = parsed.GetValue(depth) ?? chosen.DepthCm,
                    ModelError = parsed.GetValue(modelError),
                    ParameterError = parsed.GetValue(parameterError),
                };
                double inputError = parsed.GetValue(error) is not { } text
                    ? Uncertainty.DefaultInputError
                    : Section.ParsePercent(text) ?? throw new InputException(Messages.InputErrorForm(text));
                double? reference = parsed.GetValue(mass) switch
                {
                    null => null,
                    "lightest" => double.PositiveInfinity,
                    string given => Parse(given, new(20, 10_600))
                        ?? throw new InputException(Messages.EquivalentMassForm(given)),
                };
                return SiteSheets.Of(
                    new SiteEvaluation(
                        TableOf(parsed, parsed.GetRequiredValue(table)),
                        new(method, inputError, reference, parsed.GetValue(draws) ?? 0, parsed.GetValue(Seed) ?? 1),
                        findings
                    )
                );
            }
        );
    }

    public static Command Calibrate()
    {
        Argument<string> table = Argument(
            "SITES.csv",
            Tr("Columns temperature_c, water_mm, clay_pct, ph, observed_t_ha; optionally land.")
        );
        Option<string> output = Option<string>("--out", "MODEL.toml", Tr("The model file to write."), required: true);
        Option<double?> depth = Number<double>(
            "--depth-cm",
            "CM",
            Tr($"The depth that observed_t_ha is for. Default: {SoilDepth.DefaultCm}."),
            SoilDepth.RangeCm
        );
        Option<string> holdOut = Option<string>(
            "--hold-out",
            "COLUMN=VALUE|SHARE",
            Tr("Test on the rows with that value, or on a random share such as 0.2, and fit the rest.")
        );
        Option<int?> folds = Number<int>(
            "--folds",
            "K",
            Tr("Without --hold-out: cross-validate in K folds. Default: 5; 0 for none."),
            new(0, 1000)
        );
        Option<double?> quantile = Number<double>(
            "--quantile",
            "Q",
            Tr("Fit a mineral line instead, which this share of the samples' maoc_g_kg lie under, such as 0.95."),
            new(0.5, 1)
        );
        Option<string> size = Option<string>(
                "--size-um",
                "20|50",
                Tr("With --quantile: the largest particle of the fine fraction. Default: 50.")
            )
            .AcceptOnlyFromAmong("20", "50");
        return TableCommand(
            "calibrate",
            Tr("Fit the saturation equation to your own sites, and write a model file."),
            "gridsoc calibrate sites.csv --hold-out country=China --out my-model.toml",
            [table, TableEncoding, output, depth, holdOut, folds, quantile, size, Seed, Overwrite],
            (parsed, findings) =>
            {
                string path = parsed.GetRequiredValue(table);
                var file = new OutputFile(parsed.GetRequiredValue(output), parsed.GetValue(Overwrite), path);
                if (parsed.GetValue(quantile) is { } share)
                {
                    RefuseOptions(parsed, depth, holdOut, folds);
                    return FitLine(
                        TableOf(parsed, path),
                        share,
                        parsed.GetValue(size) == "20" ? 20 : 50,
                        parsed.GetValue(Seed) ?? 1,
                        file,
                        findings
                    );
                }
                RefuseOptions(parsed, size);
                var options = new CalibrationOptions(
                    Path.GetFileNameWithoutExtension(file.Path),
                    parsed.GetValue(depth) ?? SoilDepth.DefaultCm,
                    Folds: parsed.GetValue(folds) ?? 5,
                    Seed: parsed.GetValue(Seed) ?? 1
                );
                if (parsed.GetValue(holdOut) is { } text)
                {
                    if (parsed.GetValue(folds) is not null)
                        throw new InputException(Messages.HoldOutAndFolds());
                    options = text.Split('=', 2) is [string column, string value]
                        ? options with
                        {
                            HoldOut = (column.Trim(), value.Trim()),
                        }
                        : options with
                        {
                            HoldOutShare = Parse(text, new(0.01, 0.9))
                                ?? throw new InputException(Messages.HoldOutForm(text)),
                        };
                }
                var calibration = Calibration.Of(TableOf(parsed, path), options, findings);
                file.Write(staged =>
                    File.WriteAllText(
                        staged,
                        ModelFile.Format(
                            calibration.Model,
                            [
                                Tr($"Calibrated on {Path.GetFileName(path)}, with seed {options.Seed}."),
                                .. findings.Warnings.Select(warning => warning.Text),
                            ]
                        )
                    )
                );
                Terminal.Say(Messages.FileWritten(file.Path));
                return SiteSheets.Of(calibration);
            }
        );
    }

    public static Command Validate()
    {
        Argument<string> table = Argument(
            "SITES.csv",
            Tr(
                "The column observed_t_ha, or carbon as `sites` takes it; "
                    + "with the drivers or with modelled_t_ha. Rows that share a site are replicates."
            )
        );
        Option<double?> depth = Number<double>(
            "--depth-cm",
            "CM",
            Tr("The depth that observed_t_ha is for. Default: the model's."),
            SoilDepth.RangeCm
        );
        return TableCommand(
            "validate",
            Tr("Judge a model against observed stocks, or a mineral line against measured maoc_g_kg."),
            "gridsoc validate sites.csv --model my-model.toml --figure validation.png",
            [table, TableEncoding, AnyMethod, depth, FigureFile, Overwrite],
            (parsed, findings) =>
            {
                Method? method = parsed.GetValue(AnyMethod) is { } name ? MethodKeys.Find(name, findings) : null;
                if (method?.Strata is not null)
                    throw new InputException(Messages.ModelUnknown(method.Model.Name));
                if (method?.Mineral is { } mineral)
                {
                    RefuseOptions(parsed, depth, FigureFile);
                    return SiteSheets.Of(
                        Fractions.Check(TableOf(parsed, parsed.GetRequiredValue(table)), mineral, findings)
                    );
                }
                var validation = Validation.Read(
                    TableOf(parsed, parsed.GetRequiredValue(table)),
                    method?.Model,
                    parsed.GetValue(depth),
                    findings
                );
                Draw(parsed, () => SiteFigures.Of(validation), parsed.GetValue(table), parsed.GetValue(AnyMethod));
                return SiteSheets.Of(validation);
            }
        );
    }

    public static Command Sensitivity()
    {
        var table = new Argument<string?>("SITES.csv")
        {
            Description = Tr("Hold the other drivers at these sites' means. Default: the published sites'."),
            Arity = ArgumentArity.ZeroOrOne,
        };
        return TableCommand(
            "sensitivity",
            Tr("Saturation as each driver crosses its calibration range."),
            "gridsoc sensitivity --figure sensitivity.png",
            [table, TableEncoding, Model, FigureFile, Overwrite],
            (parsed, findings) =>
            {
                Engine.Sites.Sensitivity[] curves = Engine.Sites.Sensitivity.Of(
                    ModelOf(parsed) ?? SaturationModel.Qin2013,
                    parsed.GetValue(table) is { } path ? TableOf(parsed, path) : null,
                    findings
                );
                Draw(parsed, () => SiteFigures.Of(curves), parsed.GetValue(table), parsed.GetValue(Model));
                return SiteSheets.Of(curves);
            }
        );
    }

    private static Sheet FitLine(
        TableFile table,
        double quantile,
        int sizeUm,
        int seed,
        OutputFile file,
        Findings findings
    )
    {
        (MineralLine line, int high, int low) = Fractions.Fit(table, quantile, sizeUm, seed, findings);
        string note = Tr(
            $"# The {quantile} quantile of {Sheet.Printable(Path.GetFileName(table.Path))}. Name this file under `extends`, or copy its line."
        );
        file.Write(staged => File.WriteAllText(staged, $"{note}\n{MethodKeys.Format(line)}"));
        Terminal.Say(Messages.FileWritten(file.Path));
        return SiteSheets.Of(line, high, low);
    }

    private static void RefuseOptions(ParseResult parsed, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException(Messages.OptionNotForMethod(given.Name));
    }

    private static SaturationModel? ModelOf(ParseResult parsed) =>
        parsed.GetValue(Model) is { } name ? ModelFile.Find(name) : null;

    private static double? Parse(string text, Interval possible) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && possible.Contains(value)
            ? value
            : null;
}
