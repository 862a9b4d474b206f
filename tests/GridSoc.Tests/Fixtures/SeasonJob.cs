using System.Text.Json;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Text;

namespace GridSoc.Tests.Fixtures;

/// <summary>
/// A whole job that the pipeline has never heard of: the warmth above a base temperature that three land classes gather in a
/// year, from twelve monthly temperatures. Forest has half of it, and wetland a quarter.
/// </summary>
internal sealed class SeasonJob(RunFile file) : Job(file)
{
    public static readonly double[] Exposure = [1, 0.5, 0.25];

    private static readonly Key Base = new("base_c", KeyForm.Number, "Base temperature")
    {
        Range = new(-10, 30),
        Unit = "degC",
    };

    public static readonly JobType Type = new(
        "season",
        ["growing-season"],
        file => new SeasonJob(file),
        stored => new SeasonSettings(stored.GetProperty("base_c").GetDouble())
    )
    {
        Inputs = [new(LayerRole.Required, LayerKinds.Temperature) { Timing = Timing.Monthly, SetsGrid = true }],
        InputError = 0,
        Lands = ["meadow", "forest", "wetland"],
        Quantities = [new("warmth", "Warmth", "K months") { HasProbability = true }],
        Keys = [Key.Table("season", "Season", Base)],
    };

    public override SeasonSettings Settings { get; } = new(file.Root.TableOrEmpty("season").Number(Base) ?? 0);

    public override IKernel CreateKernel(ResultSchema schema, PackedCells cells) =>
        new SeasonKernel(cells, cells.Steps(File.Input(LayerKinds.Temperature)), Settings.BaseC);

    internal sealed record SeasonSettings(double BaseC) : JobSettings
    {
        internal override JobType Type => SeasonJob.Type;

        internal override string Title => "growing season";

        public override JsonElement ToJson() => JsonSerializer.SerializeToElement(new { base_c = BaseC });
    }

    private sealed class SeasonKernel(PackedCells cells, double[][] temperatures, double baseC) : IKernel
    {
        private readonly double[][] warmth = PackedCells.NewColumns(Exposure.Length);

        public double[] ValuesOf(Quantity quantity, int land) => warmth[land];

        public void Evaluate()
        {
            for (int i = 0; i < cells.Count; i++)
            {
                double open = temperatures.Sum(month => Math.Max(0, month[i] - baseC));
                for (int land = 0; land < Exposure.Length; land++)
                    warmth[land][i] = Exposure[land] * open;
            }
        }
    }
}
