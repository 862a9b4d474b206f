using GridSoc.Engine;

namespace GridSoc.Tests.Commands;

/// <summary>The site commands, through the real program. All observations here are synthetic.</summary>
public class SiteCommandTests : TinyRun
{
    private const string Drivers = "temperature_c,water_mm,clay_pct,ph",
        CheckCell = "12.4,750,23.2,6.6";

    private static readonly string Published = Repo.At("data/long-term-sites.csv"),
        Synthetic = Repo.At("data/synthetic-sites.csv");

    [Fact]
    public void The_published_sites_have_the_papers_means()
    {
        ILookup<bool, Dictionary<string, string>> inChina = Sh($"gridsoc sites {Published}")
            .Rows.ToLookup(row => row["country"] == "China");
        Assert.Equal((19, 76), (inChina[true].Count(), inChina[false].Count()));
        Assert.Equal(
            [12.4, 753, 23.2, 6.6],
            Drivers
                .Split(',')
                .Select(column =>
                    Math.Round(inChina[false].Average(row => row.Number(column)), column == "water_mm" ? 0 : 1)
                )
        );
        double[] china = [.. inChina[true].Select(row => row.Number("saturation_t_ha"))];
        Assert.Equal(
            [30.4, 87.8, 50.6],
            new[] { china.Min(), china.Max(), china.Average() }.Select(v => Math.Round(v, 1))
        );
    }

    [Fact]
    public void Sites_keep_their_columns_and_gain_stocks_flags_and_simulated_spread()
    {
        Write(
            "s.csv",
            $"site,land,{Drivers},soc_g_kg,depth_cm,bulk_density_g_cm3,coarse_fragments_pct\n"
                + $"=1+1,paddy,{CheckCell},10,,,\nb,,{CheckCell},12,20,1.3,10\nc,,8,100,10,8.5,,,,"
        );
        Dictionary<string, string>[] rows = Sh("gridsoc sites s.csv --monte-carlo 50000 --seed 3").Rows;
        Assert.Equal("'=1+1", rows[0]["site"]);
        Near(10.7002, rows[0].Number("potential_t_ha"), 1e-4);
        Near(4.4320, rows[0].Number("potential_t_ha_sd"), 1e-4);
        Close(4.4320, rows[0].Number("potential_t_ha_mc_sd"), 0.02);
        Close(12 * 20 * 1.3 * 0.9 * 0.1 * 54 / 41, rows[1].Number("existing_t_ha"));
        Assert.Equal(("", "extrapolated saturation_floored"), (rows[2]["existing_t_ha"], rows[2]["flags"]));
    }

    [Fact]
    public void Equivalent_mass_moves_soil_to_and_from_the_layer_below()
    {
        Write(
            "s.csv",
            $"{Drivers},soc_g_kg,bulk_density_g_cm3,soc_below_g_kg\n{CheckCell},10,1.2,4\n{CheckCell},10,1.5,"
        );
        double[] Existing(string mass) =>
            [
                .. Sh($"gridsoc sites s.csv --equivalent-mass {mass}")
                    .Rows.Select(row => Math.Round(row.Number("existing_t_ha"), 6)),
            ];
        Assert.Equal([36, 36], Existing("lightest"));
        Assert.Equal([36 + 1.6, 40], Existing("4000"));
        Sh("gridsoc sites s.csv --equivalent-mass 5000").Refused("row 3", "soc_below_g_kg");
    }

    [Fact]
    public void A_wrong_cell_is_named_by_row_and_column()
    {
        Write("s.csv", $"land,{Drivers}\nupland,12,750,23,65\nforest,12,,23,6\npaddy,{CheckCell}");
        Sh("gridsoc sites s.csv --model qin2010")
            .Refused(
                "s.csv, row 2, column ph",
                "row 3, column land",
                "site-land-lacks-equation: row 4, column land: qin2010 | paddy"
            );
    }

    [Fact]
    public void A_row_of_units_is_passed_over_and_a_site_without_a_driver_gets_no_result()
    {
        Write("s.csv", $"{Drivers}\n°C,mm,%,-\n12,NA,23,6\n{CheckCell}\n12,750,,6");
        CommandOutcome outcome = Sh("gridsoc sites s.csv");
        Assert.Equal([true, false, true], outcome.Rows.Select(row => row["saturation_t_ha"] == ""));
        Near(Paper.Saturation(), outcome.Rows[1].Number("saturation_t_ha"), 1e-4);
        Says(outcome.Errors, "2 ");
    }

    [Theory]
    [InlineData("shift_jis", "筑波")]
    [InlineData("windows-1251", "Курск")]
    public void A_tables_encoding_may_be_named(string encoding, string site)
    {
        Write("utf8.csv", $"site,{Drivers}\n{site},{CheckCell}");
        Do($"iconv -f utf-8 -t {encoding} utf8.csv > s.csv");
        Assert.Equal(site, Sh($"gridsoc sites s.csv --encoding {encoding}").Rows[0]["site"]);
    }

    [Fact]
    public void A_calibrated_model_maps_and_its_shared_error_does_not_shrink_with_the_cells()
    {
        CommandOutcome fit = Sh($"gridsoc calibrate {Synthetic} --hold-out 0.25 --out m.toml");
        Assert.Equal(30, fit.Rows.First(row => row["part"] == "hold_out").Number("value"));
        Write("s.csv", $"{Drivers}\n{CheckCell}");
        Dictionary<string, string> site = Sh(
            "gridsoc sites s.csv --model m.toml --parameter-error --input-error 0%"
        ).Rows[0];
        Close(
            Paper.Saturation(
                c: [.. fit.Rows.Where(row => row["part"] == "coefficient").Take(8).Select(row => row.Number("value"))]
            ),
            site.Number("saturation_t_ha")
        );
        // The data have noise of 3 t/ha, so a prediction near their middle is known to about 3 × √(8/90).
        Assert.InRange(site.Number("saturation_t_ha_sd"), 0.4, 1.2);

        More = "[model]\nfile = 'm.toml'\n[uncertainty]\ninput_error = '0%'\nparameter_error = true";
        CarbonStock saturation = Run().Total.Saturation;
        Close(1600 * site.Number("saturation_t_ha_sd"), saturation.Tonnes.Sd);
        Close(saturation.Tonnes.Sd, saturation.TonnesSdIndependent);
        Write("m.toml", File.ReadAllText(At("m.toml")).Replace("format_version = 1", "format_version = 9"));
        Refused("newer-format");
    }

    [Fact]
    public void Calibration_warns_of_what_it_cannot_pin_down_and_holds_out_by_column()
    {
        Write(
            "s.csv",
            $"country,{Drivers},observed_t_ha\n"
                + string.Concat(
                    Shell
                        .Csv(File.ReadAllText(Published))
                        .Select(r =>
                            $"{r["country"]},{r["temperature_c"]},{r["water_mm"]},{r["clay_pct"]},6.6,{30 + Paper.Saturation(r.Number("temperature_c"), r.Number("water_mm"), r.Number("clay_pct"))}\n"
                        )
                )
        );
        CommandOutcome fit = Sh("gridsoc calibrate s.csv --hold-out country=china --out m.toml");
        Says(fit.Errors, "coefficients-unidentifiable: rho, theta");
        Assert.Equal(19, fit.Rows.First(row => row["part"] == "hold_out").Number("value"));
        Near(0, Sh("gridsoc validate s.csv --model m.toml").Value("rmse_t_ha"), 1e-3);
        Sh("gridsoc calibrate s.csv --out s.csv --overwrite").Refused("file-is-an-input");
        Sh("head -6 s.csv > few.csv; gridsoc calibrate few.csv --out n.toml").Refused("too-few-sites: 10");
    }

    [Fact]
    public void Validate_finds_replicates_by_site()
    {
        Write(
            "v.csv",
            "site,observed_t_ha,modelled_t_ha\na,10.1,10.9\na,11,10.9\na,9.4,10.9\nb,14.2,13.2\nb,13.1,13.2\n"
                + "b,15,13.2\nc,18.3,20.1\nc,19.9,20.1\nc,18.8,20.1"
        );
        Close(0.0918669584, Sh("gridsoc validate v.csv").Value("lack_of_fit_p"));
    }

    [Fact]
    public void Sensitivity_crosses_each_range_with_the_others_at_their_means()
    {
        Dictionary<string, string>[] clay =
        [
            .. Sh("gridsoc sensitivity").Rows.Where(row => row["land"] == "upland" && row["driver"] == "clay_pct"),
        ];
        Assert.Equal((0.6, 72), (clay[0].Number("value"), clay[^1].Number("value")));
        Assert.All(clay, row =>
            Close(Paper.Saturation(mm: 753, clay: row.Number("value")), row.Number("saturation_t_ha"))
        );
    }

    [Fact]
    public void Interpolation_writes_the_grid_and_its_leave_one_out_error()
    {
        Write("st.csv", "longitude,latitude,t\n-179.5,0.5,10\n178.5,0.5,20\n175,0.5,50\n170,0.5,");
        CommandOutcome outcome = Sh(
            "gridsoc interpolate st.csv --column t --resolution 1 --bounds 178 0 -179 1 --neighbours 2 --out t.tif"
        );
        Assert.Equal([20, 15, 10], ReadRaster("t.tif").Select(v => Math.Round(v, 4)));
        Says(outcome.Errors, "stations-lack-value: 1 | t");
        Close(
            (10 + 10 + 30) / 3.0,
            Sh("gridsoc interpolate st.csv --column t --like t.tif --method nearest --out n.tif").Value("mae")
        );
    }

    [Fact]
    public void Fit_recovers_first_order_coefficients()
    {
        Write(
            "e.csv",
            "treatment,input_t_ha_yr,year,observed_t_ha\n"
                + string.Concat(
                    from input in new[] { 2, 2.8, 5 }
                    from year in new[] { 0, 8, 20 }
                    select $"t{input},{input},{year},{9 * Math.Exp(-0.026 * year) + input * 0.255 / 0.026 * (1 - Math.Exp(-0.026 * year))}\n"
                )
        );
        CommandOutcome fit = Sh("gridsoc fit e.csv");
        Close(0.255, fit.Value("k1"));
        Close(0.026, fit.Value("k2"));
        Near(0, fit.Value("rmse_t_ha"), 1e-8);
    }

    [Fact]
    public void Simulate_prints_each_year_from_0()
    {
        Write(
            "s.toml",
            "[[scenario]]\nname = 'a'\nmodel = 'rate'\nyears = 2\ninitial = 10\ncapacity = 10.75\nrate = 0.5"
        );
        Assert.Equal(
            "scenario,year,soc_t_ha,steady_state_t_ha\na,0,10,10.75\na,1,10.5,10.75\na,2,10.75,10.75\n",
            Do("gridsoc simulate s.toml")
        );
    }
}
