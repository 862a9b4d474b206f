using GridSoc.Engine;
using GridSoc.Reporting;
using GridSoc.Science;

RunResult result = GridSocRun.Execute(args[0], new RunOptions { Overwrite = true });
foreach (ResultRow row in result.Table.Rows.Where(row => row is { Land: "cropland", Quantity: "potential" }))
    Console.WriteLine($"{row.Name}: room for {row.Value / row.AreaHa:F1} t C/ha");

Estimate site = SaturationModel.Qin2013.Saturation(
    LandType.Upland,
    temperatureC: 12.4,
    waterMm: 750,
    clayPct: 23.2,
    ph: 6.6
);
Console.WriteLine($"One site saturates at {site.Value:F1} ± {site.Sd:F1} t C/ha");
