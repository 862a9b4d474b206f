using GridSoc.Engine;
using GridSoc.Reporting;
using GridSoc.Science;

RunResult result = GridSocRun.Execute(args[0], new RunOptions { Overwrite = true });
foreach (RegionRow row in result.Rows.Where(row => row.Land == LandType.Cropland))
    Console.WriteLine($"{row.Name}: room for {row.Potential.TonnesPerHa.Value:F1} t C/ha");

Estimate site = SaturationModel.Qin2013.Saturation(
    LandType.Upland,
    temperatureC: 12.4,
    waterMm: 750,
    clayPct: 23.2,
    ph: 6.6
);
Console.WriteLine($"One site saturates at {site.Value:F1} ± {site.Sd:F1} t C/ha");
