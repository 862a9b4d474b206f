using GridSoc.Diagnostics;

namespace GridSoc.Tests.Reading;

/// <summary>What the labels, dates and names of climate files say is used, or reported.</summary>
public class ClimateLabelTests : HenanRun
{
    private static double[] Same(double value, int count) => [.. Enumerable.Repeat(value, count)];

    [Fact]
    public void A_rate_by_the_hour_is_read_by_its_label_and_not_as_one_by_the_day()
    {
        NetCdf("p.nc", "pre", Same(660.0 / 365 / 24, 12), MonthStarts(12), "pre:units = \"mm/hr\";");
        Read("precipitation", "path = 'p.nc', unit = 'mm/hr', combine = 'annual'").Is(660);
        Read("precipitation", "path = 'p.nc', unit = 'mm/day', combine = 'annual'")
            .Has("unit-label-differs", Severity.Alarm);
    }

    [Fact]
    public void A_rate_by_the_month_on_yearly_steps_is_no_yearly_total()
    {
        NetCdf("p.nc", "pre", [50, 60], [180, 545], "pre:units = \"mm/month\";");
        Read("precipitation", "path = 'p.nc', unit = 'mm/month', combine = 'annual'").Is(660);
        Read("precipitation", "path = 'p.nc', unit = 'mm', combine = 'annual'")
            .Has("unit-label-differs", Severity.Alarm);
    }

    [Fact]
    public void Mm_a_year_on_months_is_a_rate_only_if_the_label_agrees()
    {
        NetCdf("totals.nc", "pre", Same(55, 12), MonthStarts(12));
        Read("precipitation", "path = 'totals.nc', unit = 'mm/yr', combine = 'annual'")
            .Is(660)
            .Has("yearly-unit-on-short-steps");
        NetCdf("rates.nc", "pre", Same(660, 12), MonthStarts(12), "pre:units = \"mm/yr\";");
        Read("precipitation", "path = 'rates.nc', unit = 'mm/yr', combine = 'annual'").Is(660);
    }

    [Fact]
    public void A_label_that_is_not_used_is_reported()
    {
        Band("t.vrt", 14.5, "<UnitType>degC*10</UnitType>");
        Read("temperature", "path = 't.vrt', unit = 'degC'").Is(14.5).Has("label-unused");
        Band("c.vrt", 10, "<UnitType>t/ha</UnitType>");
        Read("soc", "path = 'c.vrt', unit = 'g/kg'").Has("label-of-other-quantity", Severity.Alarm);
        Read("soc", "path = 'c.vrt', unit = 'g/kg', scale = 1").Is(10);
        Bands("packed.vrt", [(23, Metadata("scale_factor=0.5"))], type: "Int16");
        Read("clay", "path = 'packed.vrt', unit = '%'").Has("scale-in-metadata");
    }

    [Fact]
    public void ECMWFs_hourly_totals_at_four_hours_a_day_are_not_a_days()
    {
        double[] times = [.. Enumerable.Range(0, 4 * 365).Select(step => step / 4.0)];
        NetCdf(
            "e.nc",
            "tp",
            Same(0.66 / 365 / 24, times.Length),
            times,
            "tp:units = \"m\"; tp:GRIB_stepType = \"accum\";"
        );
        Assert.Equal(
            "6",
            Read("precipitation", "path = 'e.nc', unit = 'm', combine = 'annual'")
                .Has("accumulation-unknown", Severity.Alarm)["hours"]
        );
        Read("precipitation", "path = 'e.nc', unit = 'm/h', combine = 'annual'").Is(660);
    }

    [Theory]
    [InlineData("t:cell_methods = \"time: maximum within days time: mean over days\";", "cell-method-is-no-mean")]
    [InlineData("t:long_name = \"Daily Minimum Near-Surface Air Temperature\";", "name-of-other-quantity")]
    public void Extremes_are_not_taken_for_means_in_silence(string attribute, string code)
    {
        NetCdf("t.nc", "t", Same(15, 12), MonthStarts(12), attribute);
        Read("temperature", "path = 't.nc', unit = 'degC', combine = 'annual'").Has(code);
    }

    [Fact]
    public void The_mean_of_minima_and_maxima_is_a_mean()
    {
        Band("tmin.vrt", 9);
        Band("tmax.vrt", 20);
        Read("temperature", "path = 'tm*.vrt', unit = 'degC', combine = 'mean'")
            .Is(14.5)
            .Lacks("name-of-other-quantity");
    }

    [Theory]
    [InlineData("wc2.1_10m_tavg_04.vrt")]
    [InlineData("CHELSA_tas_04_1981-2010_V.2.1.vrt")]
    [InlineData("t_2010-04.vrt")]
    [InlineData("temperature_April.vrt")]
    public void One_month_is_not_a_year(string name)
    {
        Band(name, 15);
        Assert.Equal(
            "4",
            Read("temperature", $"path = '{name}', unit = 'degC'").Has("name-is-one-month", Severity.Alarm)["month"]
        );
    }

    [Fact]
    public void One_band_of_a_series_is_not_a_year_and_is_not_advised()
    {
        NetCdf("t.nc", "t", Same(15, 24), MonthStarts(24));
        Read("temperature", "path = 't.nc', unit = 'degC', band = 4").Has("band-is-one-step", Severity.Alarm);
        Assert.DoesNotContain(
            "band =",
            Read("temperature", "path = 't.nc', unit = 'degC'").Has("bands-need-combine")["advice"]
        );
    }

    [Fact]
    public void A_copy_that_has_lost_its_time_bounds_asks_which_end_is_stamped()
    {
        // 2001 has 660 mm, and the January after it 400. Each month is stamped with the first day of the next.
        IEnumerable<(double, string)> months = MonthStarts(24, from: 1)
            .Select((day, i) => (i == 12 ? 400.0 : 55, Metadata($"NETCDF_DIM_time={day}")));
        Bands("p.vrt", months, Metadata("time#units=days since 2001-01-01", "time#bounds=time_bnds"));
        const string Keys = "path = 'p.vrt', unit = 'mm', combine = 'annual'";
        Assert.Equal("2001-01", Read("precipitation", Keys).Has("time-bounds-lost", Severity.Alarm)["before"]);
        Read("precipitation", Keys + ", start = '2001-01', years = [2001, 2001]").Is(660);
    }

    [Fact]
    public void A_time_axis_that_is_not_understood_is_reported()
    {
        NetCdf("t.nc", "t", Same(15, 12), MonthStarts(12), timeAttributes: "time:units = \"days since 01-07-2000\";");
        Read("temperature", "path = 't.nc', unit = 'degC', combine = 'annual'").Has("time-axis-unread");
    }

    [Fact]
    public void The_variables_of_a_GRIB_file_are_not_its_months()
    {
        (double, string) Message(string element, double value, double day) =>
            (value, Metadata($"GRIB_ELEMENT={element}", $"GRIB_VALID_TIME={978_307_200 + 86_400 * day}"));
        Bands(
            "g.vrt",
            MonthStarts(24).SelectMany(day => new[] { Message("TMP", 14.5, day), Message("APCP", 0.002, day) })
        );
        Read("temperature", "path = 'g.vrt', unit = 'degC', combine = 'annual', start = '2001-01'")
            .Has("several-variables", Severity.Error);
        Read("temperature", "path = 'g.vrt', unit = 'degC', combine = 'annual', variable = 'TMP'").Is(14.5);
    }

    [Fact]
    public void Dates_in_names_order_the_files_also_with_start()
    {
        foreach (int month in Enumerable.Range(1, 12))
        {
            Band($"p/pr_{month:00}_2001.vrt", 55);
            Band($"p/pr_{month:00}_2002.vrt", 90);
        }
        const string Keys = "path = 'p/*.vrt', unit = 'mm', combine = 'annual', years = [2001, 2001]";
        Read("precipitation", Keys + ", start = '2001-01'").Is(660);
        Read("precipitation", Keys + ", start = '2000-01'").Has("start-contradicts-names", Severity.Alarm);
        Band("p/pr_normal.vrt", 55);
        Says(Read("precipitation", Keys).Has("some-files-undated", Severity.Error)["path"], "pr_normal");
    }

    [Fact]
    public void A_preset_is_refused_on_a_product_that_is_scaled_otherwise_and_only_there()
    {
        Band("wc2.1_10m_bio_12.vrt", 660);
        Read("precipitation", "path = 'wc2.1_10m_bio_12.vrt', preset = 'worldclim1.4'").Is(660);
        Band("wc2.1_10m_bio_1.vrt", 14.5);
        Read("temperature", "path = 'wc2.1_10m_bio_1.vrt', preset = 'worldclim1.4'")
            .Has("preset-of-other-scaling", Severity.Error);
    }

    [Fact]
    public void CHELSAs_months_without_a_scale_are_not_guessed()
    {
        foreach (int month in Enumerable.Range(1, 12))
            Band($"CHELSA_pr_{month:00}_2010_V.2.1.vrt", 6500);
        const string Keys = "path = 'CHELSA_*.vrt', preset = 'chelsa2.1', combine = 'annual'";
        Read("precipitation", Keys).Has("preset-scale-unclear", Severity.Error);
        Read("precipitation", Keys + ", scale = 0.01").Is(780);
    }
}
