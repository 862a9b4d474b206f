using GridSoc.Diagnostics;
using GridSoc.Engine.Text;
using GridSoc.Science.Dynamics;

namespace GridSoc.Engine.Jobs.Saturation.Scenarios;

/// <summary>
/// The treatment classes of Kätterer and Andrén 1999 as defaults for their two models, and the rules for which keys go
/// together.
/// </summary>
internal static class TreatmentKeys
{
    public static void ReadForStatic(Section scenario, ScenarioParameters parameters)
    {
        if (ReadClass(scenario, parameters) is { } treatment)
            parameters.SetDefault(Parameter.Alpha, treatment.Alpha);
        if (!scenario.Has("class") && !scenario.Has(StaticModel.Alpha.Key))
            scenario.Report("class", Messages.StaticNeedsClass());
    }

    public static void ReadForIcbm(Section scenario, ScenarioParameters parameters)
    {
        bool withClay = scenario.Has("clay");
        TreatmentClass? treatment = ReadClass(scenario, parameters);
        RotationR? response = withClay ? treatment?.RWithClay : treatment?.R;
        if (response is not null)
            parameters.SetDefault(Parameter.Re, response.Cereal);
        if (response?.Ley is { } ley)
            parameters.SetDefault(Parameter.ReLey, ley);
        if (response?.Fallow is { } fallow)
            parameters.SetDefault(Parameter.ReFallow, fallow);
        if (withClay)
            parameters.SetDefault(Parameter.ClayCoefficient, IcbmModel.ClayCoefficient);
        parameters.ReadClay();

        bool classHasLey = response?.Ley is not null;
        if (scenario.Has("input"))
        {
            double manureShare = treatment is { ManureInput: > 0 }
                ? treatment.ManureInput / (treatment.CropInput + treatment.ManureInput)
                : 0;
            parameters.SetDefault(
                Parameter.H,
                double.Lerp(IcbmModel.CropHumification, IcbmModel.ManureHumification, manureShare)
            );
        }
        else if (treatment is not null)
        {
            parameters.SetDefault(Parameter.CropInput, treatment.CropInput);
            parameters.SetDefault(Parameter.ManureInput, treatment.ManureInput);
            if (classHasLey)
                parameters.SetDefault(Parameter.LeyInput, TreatmentClass.LeyInput);
        }
        CheckIcbmKeys(scenario, classHasLey ? treatment : null);
    }

    private static void CheckIcbmKeys(Section scenario, TreatmentClass? leyClass)
    {
        bool whole = scenario.Has("input");
        bool byParts = scenario.Has("crop_input") || scenario.Has("ley_input") || scenario.Has("manure_input");
        bool hasLeyShare = scenario.Has("ley_share");
        if (whole && byParts)
            scenario.Report("input", Messages.InputAndItsParts());
        if (!whole && !byParts && !scenario.Has("class"))
            scenario.Report("input", Messages.IcbmNeedsInput());
        if (leyClass is not null && !hasLeyShare)
            scenario.Report("ley_share", Messages.ClassNeedsLeyShare(leyClass.Name));
        if (scenario.Has("ley_input") && !hasLeyShare)
            scenario.Report("ley_share", Messages.LeyInputNeedsShare());
        if (hasLeyShare && !whole && !scenario.Has("ley_input") && leyClass is null)
            scenario.Report("ley_input", Messages.LeyShareNeedsInput(TreatmentClass.LeyInput));
        if (scenario.Has("clay_coefficient") && !scenario.Has("clay"))
            scenario.Report("clay", Messages.CoefficientNeedsClay());
    }

    private static TreatmentClass? ReadClass(Section scenario, ScenarioParameters parameters)
    {
        string? chosen = scenario.Choice("class", TreatmentClass.All.Select(known => known.Name));
        TreatmentClass? treatment = TreatmentClass.All.FirstOrDefault(known => known.Name == chosen);
        if (treatment is not null)
            parameters.Presets.Add(
                Messages.ClassSource(treatment.Name, Term(treatment.Title), Term(TreatmentClass.CalibratedOn))
            );
        return treatment;
    }
}
