using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.Saturation;
using GridSoc.Science.SpatialErrors;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>An input with an error, or the model on one land type. Stored in run.json and in shards.</summary>
/// <param name="Name">The input's key, <c>model_upland</c> or <c>model_paddy</c>.</param>
/// <param name="Stock">The stock that it bears on, beside potential.</param>
/// <param name="Correlation">Null where none is stated, and its errors are then fully correlated.</param>
internal sealed record ErrorSource(string Name, Stock Stock, SpatialCorrelation? Correlation)
{
    /// <summary>Set if it is the model.</summary>
    public LandType? ModelOf { get; init; }

    public static ErrorSource[] AllOf(RunFile file, Section uncertainty)
    {
        SpatialCorrelation? usual = ErrorReader.ReadCorrelation(uncertainty, "correlation");
        SpatialCorrelation? ofModel = ErrorReader.ReadCorrelation(uncertainty, "model_correlation");
        ErrorSource OfInput(LayerSpec input) =>
            new(
                input.Name,
                CellBatch.IsOfExisting(SaturationJob.DriverOf(input.Kind)) ? Stock.Existing : Stock.Saturation,
                input.Error.Correlation ?? usual
            );
        ErrorSource OfModel(LandType land) =>
            new($"model_{Names.Of(land)}", Stock.Saturation, ofModel) { ModelOf = land };
        return
        [
            .. file.Inputs.Where(input => !input.Kind.IsShare && input.Error.IsAny).Select(OfInput),
            .. file.Lands.Where(land => land != LandType.Cropland).Select(OfModel),
        ];
    }
}
