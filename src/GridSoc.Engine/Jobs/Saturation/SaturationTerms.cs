using GridSoc.Engine.Contract;
using GridSoc.Science;
using GridSoc.Science.Numerics;
using GridSoc.Science.Saturation;
using static GridSoc.Engine.Contract.TextBlock;

namespace GridSoc.Engine.Jobs.Saturation;

/// <summary>The equations of an evaluated batch's first cell, with its numbers put in.</summary>
internal sealed class SaturationTerms(Method method, CellBatch batch)
{
    public IEnumerable<TextBlock> All()
    {
        LandType[] lands = [.. ((LandType[])[LandType.Upland, LandType.Paddy]).Where(land => batch[land].Share[0] > 0)];
        var shares = new TextBlock(Tr("Land"));
        foreach (LandType land in lands)
            shares.Add(Names.InWords(land), Tr($"{Number(100 * batch[land].Share[0])} % of the cell"));
        if (lands.Length > 1)
            shares.Add(Tr("cropland"), Tr("its values are the mean of the two, weighted by these shares"));
        if (batch.Complete[0] == 0)
            return [shares];
        if (method.Mineral is { } mineral)
            return [shares, Existing(), OfLine(mineral)];
        return
        [
            shares,
            Existing(),
            .. lands.Select(land => method.Strata is { } strata ? OfStratum(strata, land) : Saturation(land)),
        ];
    }

    private static string Signed(double term) => term < 0 ? Number(term) : $"+{Number(term)}";

    private double Value(Driver driver) => batch.Value(driver)[0];

    private double OrZero(Driver driver) => double.IsNaN(Value(driver)) ? 0 : Value(driver);

    private string Density(LandType land, Stock stock) => $"{Number(batch[land].Value[(int)stock][0])} t C/ha";

    private void AddDepth(TextBlock block, double fromCm)
    {
        double factor = ExistingCarbon.DepthFactor(fromCm, method.DepthCm);
        if (fromCm != method.DepthCm)
            block.Add(Tr("depth"), Tr($"× {Number(factor)}, from 0–{fromCm} cm to 0–{method.DepthCm} cm"));
    }

    private TextBlock Existing()
    {
        var block = new TextBlock(Tr("Existing carbon"));
        double carbon = Value(Driver.Carbon);
        if (method.CarbonForm == CarbonForm.OrganicMatter)
        {
            carbon *= ExistingCarbon.CarbonInOrganicMatter;
            block.Add(
                Tr("carbon"),
                $"{ExistingCarbon.CarbonInOrganicMatter} × {Number(Value(Driver.Carbon))} = {Number(carbon)} g/kg"
            );
        }
        if (method.CarbonForm == CarbonForm.Stock)
            block.Add(Tr("stock"), $"{Number(carbon)} t C/ha");
        else
            AddStock(block, carbon);
        AddDepth(block, method.CarbonDepthCm);
        return block.Add(Tr("existing"), Density(LandType.Cropland, Stock.Existing));
    }

    private void AddStock(TextBlock block, double socGKg)
    {
        double density = Value(Driver.BulkDensity),
            stones = OrZero(Driver.CoarseFragments);
        if (double.IsNaN(density))
        {
            density = ExistingCarbon.BulkDensity<Scalar>(socGKg).Value;
            block.Add(Tr("bulk density"), Tr($"{Number(density)} g/cm3, estimated from carbon"));
        }
        double stock = ExistingCarbon.Stock<Scalar>(socGKg, method.CarbonDepthCm, density, stones).Value.Value;
        block.Add(
            Tr("stock"),
            $"0.1 × {Number(socGKg)} g/kg × {Number(density)} g/cm3 × {method.CarbonDepthCm} cm × "
                + $"(1 − {Number(stones)}) = {Number(stock)} t C/ha"
        );
    }

    private TextBlock OfLine(MineralMethod mineral)
    {
        MineralTerms<Scalar> terms = MineralCapacity.Terms<Scalar>(method, driver => Value(driver));
        double fine = terms.FinePct.Value;
        double low = OrZero(Driver.LowActivity);
        string Of(LineFit fit) => $"{fit.Intercept} + {fit.Slope} × {Number(fine)}";
        string line =
            low == 0
                ? Of(mineral.Line.High)
                : $"{Number(1 - low)} × ({Of(mineral.Line.High)}) + {Number(low)} × ({Of(mineral.Line.Low)})";
        string present = $"{Number(terms.Present.Value)} t C/ha";
        string fromMap =
            terms.IsCut.Value > 0 ? Tr($"{present}: its map has more, and was cut to the existing carbon") : present;
        return new TextBlock(Tr($"Capacity of the minerals, by {mineral.Line.Name}"))
            .Add(Tr("fine fraction"), Tr($"{Number(fine)} % is finer than {mineral.Line.SizeUm} µm"))
            .Add(Tr("line"), $"{line} = {Number(mineral.Line.Bound<Scalar>(fine, low).Value)} g/kg")
            .Add(
                Tr("soil"),
                $"0.1 × {method.DepthCm} cm × {Number(terms.BulkDensity.Value)} g/cm3 × (1 − {Number(OrZero(Driver.CoarseFragments))}) = {Number(terms.SoilMass.Value)}"
            )
            .Add(Tr("saturation"), Density(LandType.Cropland, Stock.Saturation))
            .Add(
                Tr("mineral carbon"),
                mineral.Mapped is null
                    ? $"{mineral.Share} × {Number(batch[LandType.Cropland].Value[(int)Stock.Existing][0])} = {present}"
                    : fromMap
            )
            .Add(
                Tr("potential"),
                $"{Number(terms.Capacity.Value)} − {Number(terms.Present.Value)} = {Density(LandType.Cropland, Stock.Potential)}"
            );
    }

    private TextBlock OfStratum(Strata strata, LandType land)
    {
        var block = new TextBlock(Tr($"Attainable stock of {Names.InWords(land)}"));
        StratumKey key = strata.KeyOf(batch, land, 0);
        foreach ((Bins bins, int bin) in strata.Bins.Zip(strata.BinsOf(key)))
            block.Add(
                bins.Name,
                $"{(bin > 0 ? $"{bins.Edges[bin - 1]} ≤ " : "")}{Number(Value(bins.Driver))}{(bin < bins.Edges.Length ? $" < {bins.Edges[bin]}" : "")}"
            );
        if (strata.HasClasses)
            block.Add("stratum", Number(key.Class));
        if (Array.Find(strata.Found, found => found.Key == key) is { } stratum)
            block.Add(Tr("like land"), Tr($"{stratum.Cells:N0} cells, whose mean is {Number(stratum.MeanTHa)} t C/ha"));
        return block
            .Add(
                Tr("saturation"),
                Tr($"{Density(land, Stock.Saturation)}, which {100 * strata.Quantile:G4} % of that land does not pass")
            )
            .Add(Tr("potential"), Density(land, Stock.Potential));
    }

    private TextBlock Saturation(LandType land)
    {
        var block = new TextBlock(Tr($"Saturation of {Names.InWords(land)}, by {method.Model.Name}"));
        LandModel model = method.Model.For(land)!;
        double rainMm = Value(Driver.Precipitation),
            irrigationMm = OrZero(land == LandType.Upland ? method.UplandIrrigation : method.PaddyIrrigation);
        if (irrigationMm > 0)
            block.Add(
                Tr("irrigation"),
                $"{Number(rainMm)} + {Number(irrigationMm)} = {Number(rainMm + irrigationMm)} mm"
            );
        AddTerms(block, model, rainMm + irrigationMm);
        if (method.IsPartlyIrrigated)
        {
            double dryShare = 1 - OrZero(Driver.IrrigatedShare);
            block.Add(
                Tr("rainfed"),
                Tr($"{Number(100 * dryShare)} % of the land has no irrigation, and counts with these terms:")
            );
            AddTerms(block, model, rainMm);
        }
        AddDepth(block, method.Model.DepthCm);
        block.Add(Tr("saturation"), Density(land, Stock.Saturation));
        return block.Add(
            Tr("potential"),
            $"{Number(batch[land].Value[(int)Stock.Saturation][0])} − "
                + $"{Number(batch[land].Value[(int)Stock.Existing][0])} = {Density(land, Stock.Potential)}"
        );
    }

    private void AddTerms(TextBlock block, LandModel model, double waterMm)
    {
        Coefficients c = model.Coefficients;
        (double celsius, double clay, double ph) = (Value(Driver.Temperature), Value(Driver.Clay), Value(Driver.Ph));
        // The slope in a term's factor is its exponential.
        var slopes = new Scalar[Coefficients.Count];
        SaturationEquation.ByCoefficients<Scalar>(c, celsius, waterMm, clay, ph, slopes);
        void AddTerm(string label, string formula, double term, double driver, Interval calibrated)
        {
            string caution = calibrated.WithSingleEnds().Contains(driver)
                ? ""
                : Tr($" (outside the calibration range, {calibrated.Min:G5} to {calibrated.Max:G5})");
            block.Add(label, $"{formula} = {Signed(term)}{caution}");
        }
        static string Exponential(double factor, double rate, string driver) =>
            $"{factor:G6} × exp({rate:G6} × {driver})";
        AddTerm(
            Tr("temperature"),
            Exponential(c.Tau1, c.Tau2, Number(celsius)),
            c.Tau1 * slopes[0].Value,
            celsius,
            model.Range.TemperatureC
        );
        AddTerm(
            Tr("water"),
            Exponential(c.Omega1, c.Omega2, $"{Number(waterMm)} / 100"),
            c.Omega1 * slopes[2].Value,
            waterMm,
            model.Range.WaterMm
        );
        AddTerm(
            Tr("clay"),
            Exponential(c.Sigma1, c.Sigma2, Number(clay)),
            c.Sigma1 * slopes[4].Value,
            clay,
            model.Range.ClayPct
        );
        AddTerm("pH", $"{c.Rho:G6} × {Number(ph)}", c.Rho * ph, ph, model.Range.Ph);
        block.Add(Tr("constant"), Signed(c.Theta));
        double sum = SaturationEquation.Evaluate<Scalar>(c, celsius, waterMm, clay, ph).Value.Value;
        block.Add(Tr("sum"), sum < 0 ? Tr($"{Number(sum)} t C/ha, for which 0 is used") : $"{Number(sum)} t C/ha");
    }
}
