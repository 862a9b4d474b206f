using System.Runtime.CompilerServices;
using GridSoc.Diagnostics;
using GridSoc.Engine.Contract;
using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Engine.Text;
using GridSoc.Science;
using GridSoc.Science.RothC;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>The most carbon that each cell's soil can hold, by any capacity method, under the projection's weather. One for each thread.</summary>
internal sealed class GainCap
{
    public static readonly Key Table = MethodKeys.Table with
    {
        Name = "cap",
        Title = "Capacity method that caps the gains",
        Keys =
        [
            Key.Choice("name", "Model", MethodKeys.Names),
            .. MethodKeys.Table.Keys.Where(key => key.Name != "depth_cm"),
        ],
    };

    private readonly Method method;
    private readonly PackedCells cells;
    private readonly Protocol protocol;
    private readonly CellKernel kernel;

    public GainCap(Method method, PackedCells cells, Protocol protocol)
    {
        this.method = method;
        this.cells = cells;
        this.protocol = protocol;
        kernel = new(method);
        Batch = new(PackedCells.Capacity, cells.Shares[(int)RothCLand.Upland], cells.Shares[(int)RothCLand.Paddy]);
        foreach (
            LayerSpec input in cells.Layers.Where(layer =>
                layer.IsInput && (layer.Kind.IsSoil || layer.Kind == SaturationInputs.LowActivity)
            )
        )
        {
            Driver driver = SaturationInputs.DriverOf(input.Kind.Key);
            Batch.Bind(driver, cells.Values(input), Batch.Sd(driver));
        }
        Batch.Bind(Driver.Irrigation, protocol.YearlyIrrigationMm, Batch.Sd(Driver.Irrigation));
    }

    public CellBatch Batch { get; }

    /// <summary>The method of <c>[rothc] cap</c>; null if that is not given.</summary>
    public static Method? ReadMethod(Section own)
    {
        if (own.Table(Table.Name) is not { } cap)
            return null;
        cap.Choice(Table.Keys[0]);
        if (cap.Has("depth_cm"))
            cap.Report("depth_cm", Messages.ProtocolDepth());
        return MethodKeys.Read(cap, hasClasses: false);
    }

    /// <summary>With the protocol's depth, and for its stock map. Without a method of the user's, a pH brings that of Qin et al. 2013.</summary>
    public static Method? MethodFor(RunFile file)
    {
        Section own = file.Root.TableOrEmpty("rothc");
        bool hasPh = file.Input(LayerKinds.Ph) is not null;
        if ((ReadMethod(own) ?? (hasPh ? new(SaturationModel.Qin2013, Protocol.DepthCm) : null)) is not { } method)
            return null;
        Driver[] needed = method.Strata?.Drivers.ToArray() ?? [method.IsRegression ? Driver.Ph : Driver.Silt];
        if (needed.Contains(Driver.Ph) && !hasPh)
            own.Report(Table.Name, Messages.InputMissing("`ph`"));
        if (needed.Contains(Driver.Silt))
            RunFile.CheckAlternatives(
                file.Root.TableOrEmpty("inputs"),
                [LayerKinds.Silt, LayerKinds.Sand],
                required: true
            );
        return method with
        {
            DepthCm = Protocol.DepthCm,
            CarbonDepthCm = Protocol.DepthCm,
            CarbonForm = CarbonForm.Stock,
            Mineral = method.Mineral is null
                ? null
                : method.Mineral with
                {
                    GivesSand = file.Input(LayerKinds.Sand) is not null,
                },
        };
    }

    /// <summary>Call it once the protocol has the batch's mean weather.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        double[] celsius = Batch.Value(Driver.Temperature);
        double[] rainMm = Batch.Value(Driver.Precipitation);
        Array.Clear(celsius);
        Array.Clear(rainMm);
        for (int month = 0; month < RothCEquations.Months; month++)
        {
            Summary.AddTo(celsius, protocol.MeanWarmUp.TemperatureC[month]);
            Summary.AddTo(rainMm, protocol.MeanWarmUp.RainMm[month]);
        }
        for (int i = 0; i < celsius.Length; i++)
            celsius[i] /= RothCEquations.Months;
        Batch.Count = cells.Count;
        kernel.Evaluate(Batch);
    }

    /// <summary>In t/ha: all the carbon that the soil holds now, and its room. NaN where the method gives none, as on grassland.</summary>
    public double CapacityOf(int cell)
    {
        LandType type = Batch[LandType.Paddy].Share[cell] > 0 ? LandType.Paddy : LandType.Upland;
        LandResults land = Batch[type];
        if (
            !(land.Share[cell] > 0 && Batch.Complete[cell] > 0)
            || (method.IsRegression && method.Model.For(type) is null)
        )
            return double.NaN;
        return method.Mineral is null
            ? land.Value[(int)Stock.Saturation][cell]
            : land.Value[(int)Stock.Existing][cell] + land.Value[(int)Stock.Potential][cell];
    }

    public bool IsExtrapolated(int cell) => Batch[LandType.Cropland].Extrapolated[cell] > 0;
}
