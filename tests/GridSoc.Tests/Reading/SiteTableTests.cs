using GridSoc.Engine.Sites;
using GridSoc.Engine.Text;
using GridSoc.Geo;
using GridSoc.Science.RothC;

namespace GridSoc.Tests.Reading;

/// <summary>A table's columns, units and places are used, or reported.</summary>
public class SiteTableTests : TinyRun
{
    private const string Header = "year,month,temperature,rain,pan_evaporation,plant_c,manure_c,covered,dpm_rpm";

    private readonly Findings findings = new();

    private IEnumerable<string> Codes => findings.Warnings.Concat(findings.Problems).Select(said => said.Code);

    [Theory]
    [InlineData("site.csv", "year,month,Tmp,Rain,pan_evaporation,C_inp,FYM,PC,DPM/RPM", "")]
    [InlineData("site.csv", Header + "\n,,°C,mm,mm/month,t C/ha,t/ha,-,-", "")]
    [InlineData(
        "site.dat",
        "clay depth iom nsteps silt\n24 25 2.5 12 50\n(-) (-) (C) (mm) (mm) (t C/ha) (t C/ha) (-) (-)\nyear month Tmp Rain Evap Pl_inp OA_inp PC DPM_RPM",
        ""
    )]
    [InlineData(
        "site.dat",
        "clay\tdepth\tiom\tnsteps\n24\t25\t2.5\t12\nyear\tmodern\tTmp\tRain\tEvap\tC inp\tFYM\tPC\tDPM/RPM",
        "100"
    )]
    public void Rothamsteds_names_and_layouts_read_as_ours(string name, string header, string second) =>
        Assert.Equal(Months("plain.csv", Header), Months(name, header, second));

    [Theory]
    [InlineData("manure", "column-unused")]
    [InlineData("slurry", "columns-unused")]
    public void A_column_that_is_not_used_is_named(string heading, string code)
    {
        Months("site.csv", Header.Replace("manure_c", heading));
        Says(Assert.Single(findings.Warnings, said => said.Code == code).Text, heading);
    }

    [Theory]
    [InlineData(Header + "\n,,degC,mm,mm,kg/m2,t/ha,,")]
    [InlineData(Header + "\n,,degC,mm/day,mm,t/ha,t/ha,,")]
    [InlineData(",,K,mm,mm,t/ha,t/ha,,\n" + Header)]
    public void A_row_of_other_units_is_refused(string header)
    {
        Assert.Throws<InputException>(() => Months("site.csv", header));
        Assert.Equal(["table-unit-differs"], Codes);
    }

    [Theory]
    [InlineData(-32768, "missing-value-code")]
    [InlineData(-88, "station-value-implausible")]
    [InlineData(14.2, null)]
    public void A_code_for_a_missing_value_is_not_gridded_in_silence(double odd, string? code)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 25)
            .Select(i => FormattableString.Invariant($"{110 + i % 5},{30 + i / 5},{(i == 7 ? odd : 14 + i / 10.0)}"));
        var file = new TableFile(Write("s.csv", "lon,lat,t\n" + string.Join('\n', rows)));
        new Findings().Try(null, () => StationTable.Read(file, "t", null, false, findings));
        Assert.Equal(code, Codes.SingleOrDefault());
    }

    [Fact]
    public void Projected_places_need_their_CRS()
    {
        // The false origin of UTM zone 50 lies at 117° E on the equator.
        Write("s.csv", "X;Y;P\n500000;0;700\n600000;100000;900\n");
        const string Command =
            "gridsoc interpolate s.csv --column P --resolution 0.01 --bounds 116.995 -0.005 117.005 0.005 --out p.tif";
        Sh(Command).Refused("--table-crs");
        Do(Command + " --table-crs EPSG:32650");
        Near(700, ReadRaster("p.tif")[0], 1e-3);
    }

    private SiteMonth[] Months(string name, string header, string second = "")
    {
        string gap = name.EndsWith(".dat", StringComparison.Ordinal) ? " " : ",";
        string Row(int month) =>
            string.Join(
                gap,
                "1",
                second == "" ? $"{month}" : second,
                $"{month}",
                "60",
                "40",
                "0.25",
                month == 2 ? "3" : "0",
                "1",
                "0.67"
            );
        return RothCSiteFile
            .Read(new(Write(name, header + "\n" + string.Join('\n', Enumerable.Range(1, 12).Select(Row)))), findings)
            .Months;
    }

    [Fact]
    public void A_row_of_totals_is_not_taken_for_a_station_in_silence()
    {
        StationTable.Read(
            new(Write("s.csv", "name,lon,lat,t\na,10,30,14\nb,11,31,15\nTotal,21,61,29")),
            "t",
            null,
            false,
            findings
        );
        Assert.Equal(4, Assert.Single(findings.Warnings, said => said.Code == "row-may-be-total").Places[0].Row);
    }
}
