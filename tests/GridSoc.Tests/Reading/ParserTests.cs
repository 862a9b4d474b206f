using GridSoc.Engine.Inputs;
using GridSoc.Engine.Jobs.Saturation;
using GridSoc.Geo.Time;
using GridSoc.Geo.Units;

namespace GridSoc.Tests.Reading;

/// <summary>The parsers of units, dates and depths. Each takes all of its text, or none.</summary>
public class ParserTests
{
    [Theory]
    [InlineData("temperature", "°C", 20, 20)]
    [InlineData("temperature", "degrees Celsius", 20, 20)]
    [InlineData("temperature", "[C]", 20, 20)]
    [InlineData("temperature", "0.1 deg C", 200, 20)]
    [InlineData("temperature", "deg_K", 293.15, 20)]
    [InlineData("temperature", "degF", 68, 20)]
    [InlineData("temperature", "0.1 K", 2931.5, 20)]
    [InlineData("precipitation", "kg m-2 s-1", 1e-5, 315.576)]
    [InlineData("precipitation", "kg m**-2", 5, 5)]
    [InlineData("precipitation", "[kg/(m^2*s)]", 1e-5, 315.576)]
    [InlineData("precipitation", "mm/hr", 0.1, 876.6)]
    [InlineData("precipitation", "mm per month", 50, 600)]
    [InlineData("precipitation", "mm/3hr", 0.3, 876.6)]
    [InlineData("precipitation", "mm d⁻¹", 2, 730.5)]
    [InlineData("precipitation", "mmday", 2, 730.5)]
    [InlineData("precipitation", "m of water equivalent", 0.6, 600)]
    [InlineData("precipitation", "inches", 10, 254)]
    [InlineData("precipitation", "-m/day", -0.002, 730.5)]
    [InlineData("irrigation", "立方米/亩", 100, 150)]
    [InlineData("soc", "g/100g", 1.2, 12)]
    [InlineData("soc", "% weight", 1.2, 12)]
    [InlineData("soc", "g C kg-1 soil", 12, 12)]
    [InlineData("soc", "g_kg", 12, 12)]
    [InlineData("soc", "mg/g", 12, 12)]
    [InlineData("soc", "kg/kg", 0.012, 12)]
    [InlineData("soc_stock", "Mg C ha-1", 40, 40)]
    [InlineData("soc_stock", "kgCm-2", 4, 40)]
    [InlineData("soc_stock", "t/hm²", 40, 40)]
    [InlineData("soc_stock", "g/m2", 4000, 40)]
    [InlineData("bulk_density", "Mg m-3", 1.3, 1.3)]
    [InlineData("bulk_density", "G/CM3", 1.3, 1.3)]
    [InlineData("ph", "-log(H+)", 6, 6)]
    public void A_unit_converts_to_the_layers_own(string key, string text, double given, double expected)
    {
        Unit unit = SaturationJob
            .Type.Inputs.SelectMany(input => input.Kinds)
            .First(kind => kind.Key == key)
            .FindUnit(text);
        Close(expected, given * unit.Scale + unit.Offset, 1e-9);
    }

    [Theory]
    [InlineData("mm/dekad")]
    [InlineData("mm above normal")]
    [InlineData("degC*10")]
    [InlineData("log(g/kg)")]
    [InlineData("mm/day/day")]
    [InlineData("0 mm")]
    [InlineData("mm/")]
    [InlineData("")]
    public void A_unit_with_any_part_unknown_is_not_understood(string text) => Assert.Null(UnitText.Parse(text));

    [Theory]
    [InlineData("days since 2000-07-01", 31, "2000-08-01")]
    [InlineData("days since 20000701", 31, "2000-08-01")]
    [InlineData("days since 2000/7/1 0:0:0.0", 31, "2000-08-01")]
    [InlineData("hours since 20000701T120000Z", 12, "2000-07-02")]
    [InlineData("seconds since 2000-07-01 00:00:00 UTC", 86_400, "2000-07-02")]
    [InlineData("days since 2000-07-01 00:00:00 +08:00", 0, "2000-07-01")]
    [InlineData("days since 2000-07-01 00:00:00 0:00", 0, "2000-07-01")]
    [InlineData("weeks since 2000-07-01 (start of the run)", 1, "2000-07-08")]
    [InlineData("months since 2000-07", 6, "2001-01-01")]
    [InlineData("day as %Y%m%d.%f", 20000716.5, "2000-07-16")]
    [InlineData("days since 01-07-2000", 0, null)]
    [InlineData("days since 2000-13-01", 0, null)]
    [InlineData("days since 2000-Jul-01", 0, null)]
    public void A_time_origin_is_read_whole(string units, double value, string? date)
    {
        CfTime time = CfTime.Parse(units, "");
        Assert.Equal(date, time?.Calendar.Date(time.Day(value)));
    }

    [Theory]
    [InlineData("pre_1981_07.tif", "1981-07-01")]
    [InlineData("pre_1981_7.tif", "1981-07-01")]
    [InlineData("chirps-v2.0.1981.07.16.tif", "1981-07-16")]
    [InlineData("CHELSA_pr_07_1981_V.2.1.tif", "1981-07-01")]
    [InlineData("rain Jul 1981", "1981-07-01")]
    [InlineData("1981年7月降水.tif", "1981-07-01")]
    [InlineData("tas_1981-2010_07.tif", null)]
    [InlineData("tmean_2020_10km.tif", null)]
    public void A_date_is_found_in_a_name(string name, string? date)
    {
        TimeStamp stamp = DateInName.Find(name, wholeYears: false);
        Assert.Equal(date, stamp?.Calendar.Date(stamp.Day));
    }

    [Theory]
    [InlineData("clay_5-15cm_mean.tif", "5-15")]
    [InlineData("soc_2020_0_30cm.tif", "0-30")]
    [InlineData("SOC 0 to 20 cm", "0-20")]
    [InlineData("soc.0.5cm.tif", "0-5")]
    [InlineData("som_4.5-9.1cm", "4.5-9.1")]
    [InlineData("soc_0-0.3m_250m.tif", "0-30")]
    [InlineData("soc_0-300mm.tif", "0-30")]
    [InlineData("有机碳0-20厘米.tif", "0-20")]
    [InlineData("isric_soc_mean_0_5", "0-5")]
    [InlineData("SOC_000_005_EV_N_P_AU.tif", "0-5")]
    [InlineData("sol_organic.carbon_m_250m_b10..10cm_1950..2017_v0.2.tif", "10-10")]
    [InlineData("ORCDRC_M_sl3_250m_ll.tif", "15-15")]
    [InlineData("CLYPPT_sd2_M.tif", "5-15")]
    [InlineData("S_CLAY.nc4", "30-100")]
    [InlineData("soc_30cm.tif", "30")]
    [InlineData("soc_0-5cm_from_0-30cm.tif", "0-5 0-30")]
    [InlineData("soc_2020_05_15.tif", "")]
    [InlineData("clay_tile_0_5.tif", "")]
    [InlineData("bd_g_cm3_250m.tif", "")]
    public void A_depth_is_found_in_a_name(string name, string depths) =>
        Assert.Equal(
            depths,
            string.Join(
                ' ',
                DepthInName
                    .All(name)
                    .Select(level =>
                        level.BoundsCm is (double top, double bottom)
                            ? FormattableString.Invariant($"{top}-{bottom}")
                            : $"{level.Cm}"
                    )
            )
        );
}
