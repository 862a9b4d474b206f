using GridSoc.Engine.Contract;
using GridSoc.Science.Numerics;
using GridSoc.Science.RothC;
using static GridSoc.Engine.Contract.TextBlock;

namespace GridSoc.Engine.Jobs.RothC;

/// <summary>The protocol's terms for an evaluated batch's first cell.</summary>
internal static class RothCTerms
{
    public static TextBlock[] Of(RothCStocks stocks, ProtocolBatch batch, RothCLand land, string[] scenarios) =>
        [
            Soil(batch, land, stocks.Protocol),
            Rates(stocks.Protocol),
            Runs(stocks.Protocol),
            Scenarios(stocks, scenarios),
        ];

    private static TextBlock Soil(ProtocolBatch batch, RothCLand land, Protocol protocol)
    {
        Scalar clay = batch.Clay[0];
        double ratio = batch.Management.Uses[(int)land].DpmToRpm;
        return new TextBlock(Tr("Soil and land"))
            .Add(Tr("land"), Names.InWords(land))
            .Add("DPM/RPM", Number(ratio))
            .Add(Tr("irrigation"), $"{Number(protocol.YearlyIrrigationMm[0])} mm")
            .Add(Tr("inert carbon"), $"{Number(RothCEquations.InertCarbon<Scalar>(batch.SocTHa[0]).Value)} t C/ha")
            .Add(
                Tr("greatest moisture deficit"),
                $"{Number(RothCEquations.GreatestDeficit(clay, Protocol.DepthCm).Value)} mm"
            )
            .Add(Tr("share of decay kept as BIO and HUM"), Number(RothCEquations.ShareKept(clay).Value));
    }

    private static TextBlock Rates(Protocol protocol)
    {
        var block = new TextBlock(
            Tr("Rate of decay under the projection's mean weather: temperature × moisture × cover")
        );
        foreach ((int month, (double warmth, double moisture, double cover)) in protocol.LastYear().Index())
        {
            string rate = double.IsFinite(moisture)
                ? $"{warmth:F4} × {moisture:F4} × {cover:F4} = {warmth * moisture * cover:F4}"
                : Tr("0: nothing decays");
            block.Add(Tr($"month {month + 1}"), rate);
        }
        return block;
    }

    private static TextBlock Runs(Protocol protocol)
    {
        string Three(Func<ProtocolRun, double[]> values, string unit) =>
            $"{Number(values(protocol.Central)[0])} ({Number(values(protocol.Low)[0])}, {Number(values(protocol.High)[0])}) {unit}";
        return new TextBlock(Tr("The three phases, with the low and the high run in brackets"))
            .Add(Tr("spin-up: input that holds the stock"), Three(run => run.SteadyInput, "t C/ha/yr"))
            .Add(Tr("warm-up: mean input"), Three(run => run.MeanInput, "t C/ha/yr"))
            .Add(Tr("warm-up: stock at its end (T0)"), Three(run => run.Start, "t C/ha"))
            .Add(Tr("projection: final stock, BAU"), Three(run => run.Usual, "t C/ha"))
            .Add(Tr("projection: the part from its own input"), Three(run => run.FromInput, "t C/ha"));
    }

    private static TextBlock Scenarios(RothCStocks stocks, string[] names)
    {
        ProtocolRun central = stocks.Protocol.Central;
        var block = new TextBlock(Tr("Final stock with more input"));
        (double usual, double fromInput) = (central.Usual[0], central.FromInput[0]);
        foreach ((string name, double gain) in ProtocolInfo.OfFao.Zip(stocks.Gains.Select(byCell => byCell[0])).Skip(1))
            block.Add(
                name,
                $"{Number(usual)} + {Number(gain)} × {Number(fromInput)} = {Number(usual + gain * fromInput)} t C/ha"
            );
        for (int scenario = ProtocolInfo.OfFao.Length; scenario < names.Length; scenario++)
            block.Add(names[scenario], $"{Number(stocks.Final[scenario][0])} t C/ha");
        return block;
    }
}
