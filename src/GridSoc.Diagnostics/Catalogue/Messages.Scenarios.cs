using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic RotationOverOne() => Error($"with ley_share it makes more than 1. Lower one.");

    public static Diagnostic KeyIsForSites() =>
        Error(
            $"is for `gridsoc simulate`. On a grid each cell has its own existing carbon and saturation, so remove it."
        );

    public static Diagnostic ParameterRequired(string model, string unit) =>
        Error($"is required for {model}. Add it ({unit}).");

    public static Diagnostic ParameterLacksLand(string land) => Error($"is missing, and this run has {land}. Add it.");

    public static Diagnostic PracticeSource(string name, double rate, string source) =>
        Phrase($"the rate of {name}, {rate} t C/ha/yr, comes from {source}");

    public static Diagnostic StaticNeedsClass() => Error($"is required for static: one of A to G.");

    public static Diagnostic InputAndItsParts() =>
        Error($"is the whole input, so crop_input, ley_input and manure_input cannot add to it. Give one form.");

    public static Diagnostic IcbmNeedsInput() =>
        Error($"is required for icbm; or crop_input, ley_input and manure_input; or a class.");

    public static Diagnostic ClassNeedsLeyShare(string name) =>
        Error($"is required for class {name}: the share of years under ley, 0 to 1.");

    public static Diagnostic LeyInputNeedsShare() =>
        Error($"is required with ley_input: the share of years under ley, 0 to 1.");

    public static Diagnostic LeyShareNeedsInput(double leyInput) =>
        Error($"is required with ley_share. The paper has {leyInput}.");

    public static Diagnostic CoefficientNeedsClay() =>
        Error($"is required with clay_coefficient: a percentage, or on a grid \"cell\".");

    public static Diagnostic ClassSource(string name, string title, string source) =>
        Phrase($"class {name} ({title}) was calibrated on {source}");

    public static Diagnostic TooManyScenarios(string file, int count, int limit) =>
        Error($"{file} has {count} scenarios, past the limit of {limit}. Split it.");

    public static Diagnostic ScenarioNameTaken() => Error($"another scenario has this name. Give each its own.");

    public static Diagnostic BaselineUnknown(string baseline, Diagnostic? hint) =>
        Error($"'{baseline}' is not another scenario.{hint} Name one of this file's.");

    public static Diagnostic BaselineTooShort(string baseline, int years) =>
        Error($"'{baseline}' ends before this scenario does. Give it at least {years} years.");

    public static Diagnostic ScenarioKeyRequired() => Error($"is required in a scenario. Add it.");

    public static Diagnostic ScenarioNameForm() =>
        Error($"is used in file names, so it must be up to 60 letters, digits, spaces, - and _.");

    public static Diagnostic ChangesForm() =>
        Error($"each needs a `year`, in rising order, such as [{{ year = 10, input = 4.0 }}].");
}
