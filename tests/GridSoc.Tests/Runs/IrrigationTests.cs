using GridSoc.Engine;

namespace GridSoc.Tests.Runs;

/// <summary>Irrigation in the forms that statistics give it.</summary>
public class IrrigationTests : TinyRun
{
    [Fact]
    public void Upland_and_paddy_get_their_own_water()
    {
        Inputs["upland"] = Inputs["paddy"] = "value = 0.5, unit = 'fraction'";
        Inputs["irrigation"] = "value = 100, unit = 'm3/mu'";
        Inputs["irrigation_paddy"] = "value = 8000, unit = 'm3/ha'";
        RunResult result = Run();
        Close(Paper.Saturation(mm: 900), result.Rows[0].Saturation.TonnesPerHa.Value);
        Close(Paper.Saturation(mm: 1550, c: Paper.PaddyCoefficients), result.Rows[1].Saturation.TonnesPerHa.Value);
    }

    [Fact]
    public void A_share_mixes_irrigated_and_rainfed_land()
    {
        Inputs["irrigation"] = "value = 400, unit = 'mm', error = 0";
        Inputs["irrigated_share"] = "value = 25, unit = '%', error = 10";
        More = "[uncertainty]\ninput_error = '0%'";
        (double value, double sd) = Run().Total.Saturation.TonnesPerHa;
        Close(0.25 * Paper.Saturation(mm: 1150) + 0.75 * Paper.Saturation(), value);
        Close(0.1 * (Paper.Saturation(mm: 1150) - Paper.Saturation()), sd);
    }

    [Fact]
    public void A_volume_is_spread_over_the_irrigated_cropland_of_its_region()
    {
        WestAndEast();
        Write("water.csv", "region,water\nWest,0.0008\nEast,0.002");
        Inputs["irrigation"] = "table = 'water.csv', column = 'water', unit = 'km3'";
        Inputs["irrigated_share"] = "value = 0.5, unit = 'fraction'";
        RunResult result = Run();
        // 800,000 m³ on 400 ha is 200 mm.
        Close(
            (Paper.Saturation(mm: 950) + Paper.Saturation()) / 2,
            result.Rows.First(row => row.Name == "West").Saturation.TonnesPerHa.Value
        );
        Close(
            (Paper.Saturation(mm: 1250) + Paper.Saturation()) / 2,
            result.Rows.First(row => row.Name == "East").Saturation.TonnesPerHa.Value
        );
        Write("water.csv", "region,water\nWest,8\nEast,0.002");
        Refused("West", "scale = 0.1");
    }

    [Fact]
    public void A_fraction_given_as_millimetres_is_refused()
    {
        Layer("irrigation", "unit = 'mm'", (x, _) => x / 4.0);
        Refused("irrigated_share");
    }
}
