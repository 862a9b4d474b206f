using BenchmarkDotNet.Attributes;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Benchmarks;

/// <summary>Time for one synthetic cell of upland and paddy, with all three stocks and their uncertainty.</summary>
public class KernelBenchmarks
{
    private const int Cells = 256;

    private readonly CellKernel kernel = new(new(SaturationModel.Qin2013, 30));
    private readonly CellBatch batch = new(Cells);

    public KernelBenchmarks()
    {
        var random = new Random(1);
        (Driver Driver, double Typical)[] inputs =
        [
            (Driver.Temperature, 12),
            (Driver.Precipitation, 750),
            (Driver.Clay, 23),
            (Driver.Ph, 6.6),
            (Driver.Carbon, 10),
            (Driver.BulkDensity, double.NaN),
        ];
        for (int i = 0; i < Cells; i++)
        {
            foreach ((Driver driver, double typical) in inputs)
            {
                double value = typical * (0.8 + 0.4 * random.NextDouble());
                (batch.Value(driver)[i], batch.Sd(driver)[i]) = (
                    value,
                    double.IsNaN(value) ? 0 : Uncertainty.DefaultInputError * value
                );
            }
            (batch[LandType.Upland].Share[i], batch[LandType.Paddy].Share[i]) = (0.5, 0.2);
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Cells)]
    public void OneAtATime() => kernel.Evaluate<Scalar>(batch);

    [Benchmark(OperationsPerInvoke = Cells)]
    public void UsualVectors() => kernel.Evaluate<Simd>(batch);

    [Benchmark(OperationsPerInvoke = Cells)]
    public void WidestVectors() => kernel.Evaluate(batch);
}
