using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Saturation;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The stocks in a Monte Carlo draw: with shifted inputs, and with the model's errors that the run counts.</summary>
internal sealed class DrawnKernel : IKernel
{
    private readonly StockColumns columns;
    private readonly DrawnStocks stocks;

    public DrawnKernel(SaturationKernel central, PackedCells shifted)
    {
        columns = new(shifted, withErrors: false);
        stocks = new(central.Method, central.Batch, columns.Batch);
        bool isMineral = central.Method.Mineral is not null;
        foreach (LandType land in (LandType[])[LandType.Upland, LandType.Paddy])
        foreach (int? coefficient in central.Method.ModelErrors())
            stocks.AddModelError(
                land,
                coefficient,
                shifted.Deviates(StockError.ModelName(isMineral ? LandType.Cropland : land, coefficient))
            );
        if (isMineral)
            stocks.AddShareError(shifted.Deviates(StockError.OfShare));
    }

    public void Evaluate()
    {
        stocks.Evaluate();
        columns.Update();
    }

    public double[] ValuesOf(Quantity quantity, int land) => columns.Of(quantity, (LandType)land);

    public double[] ValuesOnAllLand(Quantity quantity) => columns.Of(quantity, LandType.Cropland);
}
