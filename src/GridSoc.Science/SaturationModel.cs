using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;

namespace GridSoc.Science;

/// <summary>A published or calibrated model of the carbon that a soil can hold. Immutable and thread-safe.</summary>
public sealed class SaturationModel
{
    internal SaturationModel(string name, double depthCm, LandModel? upland, LandModel? paddy) =>
        (Name, DepthCm, Upland, Paddy) = (name, depthCm, upland, paddy);

    /// <summary>Qin, Huang and Zhuang (2013): upland and paddy, 0–30 cm.</summary>
    public static SaturationModel Qin2013 { get; } =
        new(
            "qin2013",
            30,
            new LandModel(
                new(167.6, -0.026, -118.1, -0.373, -50.4, -0.110, -3.9, -24.9),
                DriverRanges.Published,
                RmseShare: 0.176
            ),
            new LandModel(
                new(126.7, -0.015, -152.7, -0.349, -44.2, -0.054, -10.4, 42.7),
                DriverRanges.Published,
                RmseShare: 0.148
            )
        );

    /// <summary>Qin and Huang (2010): upland only, 0–20 cm.</summary>
    public static SaturationModel Qin2010 { get; } =
        new(
            "qin2010",
            20,
            new LandModel(
                new(140.5, -0.021, -98.8, -0.42, -39.6, -0.10, -4.1, -27.7),
                DriverRanges.Published,
                RmseTHa: 7.0
            ),
            null
        );

    /// <summary>The model's name, as a run file gives it.</summary>
    public string Name { get; }

    /// <summary>The depth of soil that the model's figures are for, in cm.</summary>
    public double DepthCm { get; }

    internal static SaturationModel[] Published => [Qin2013, Qin2010];

    internal LandModel? Upland { get; }

    internal LandModel? Paddy { get; }

    /// <summary>
    /// Saturation at one site in t C/ha, floored at 0, with the standard deviation from a 5 % error in each input.
    /// </summary>
    /// <param name="land">Upland or paddy.</param>
    /// <param name="temperatureC">Mean annual temperature, °C.</param>
    /// <param name="waterMm">Yearly precipitation plus irrigation, mm.</param>
    /// <param name="clayPct">Clay, %.</param>
    /// <param name="ph">pH in water.</param>
    /// <exception cref="ArgumentException">The model has no equation for the land type, or an input is
    /// impossible.</exception>
    public Estimate Saturation(LandType land, double temperatureC, double waterMm, double clayPct, double ph)
    {
        if (For(land) is null)
            throw new ArgumentException($"{Name} has no {land} equation.", nameof(land));
        var cell = new CellBatch(1);
        Set(Driver.Temperature, temperatureC, Possible.TemperatureC, nameof(temperatureC));
        Set(Driver.Precipitation, waterMm, Possible.WaterMm, nameof(waterMm));
        Set(Driver.Clay, clayPct, Possible.ClayPct, nameof(clayPct));
        Set(Driver.Ph, ph, Possible.Ph, nameof(ph));
        cell[land].Share[0] = 1;
        new CellKernel(new Method(this, DepthCm), cell.Padded).Evaluate<Scalar>(cell);
        return cell.Estimate(land, Stock.Saturation, 0);

        void Set(Driver driver, double value, Interval possible, string name)
        {
            if (!possible.Contains(value))
                throw new ArgumentOutOfRangeException(name, value, $"Possible values are {possible}.");
            cell.Value(driver)[0] = value;
            cell.Sd(driver)[0] = Uncertainty.DefaultInputError * Math.Abs(value);
        }
    }

    internal LandModel? For(LandType land) =>
        land switch
        {
            LandType.Upland => Upland,
            LandType.Paddy => Paddy,
            _ => null,
        };
}
