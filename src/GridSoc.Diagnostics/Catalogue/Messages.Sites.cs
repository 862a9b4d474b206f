using static GridSoc.Diagnostics.Diagnostic;

namespace GridSoc.Diagnostics;

internal static partial class Messages
{
    public static Diagnostic StationsLackValue(string path, int known, string column, Diagnostic names) =>
        Warning($"{path}: {known} row(s) have no {column}, and were not used: {names}.");

    public static Diagnostic MissingValueCode(double value) =>
        Error($"{value} looks like a code for a missing value. Leave the cell empty.");

    public static Diagnostic TooFewStations(string path, string column) =>
        Error($"{path} needs at least two stations with a value in {column}.");

    public static Diagnostic StationsSharePlace(string path, int repeats) =>
        Warning(
            $"{path}: {repeats} row(s) share their place with another. "
                + $"Each counts as a station, which makes the leave-one-out error too small. Give one row for each."
        );

    public static Diagnostic ElevationForm(string path, string bounds) =>
        Error($"{path} must be one band of heights in metres that covers the grid, {bounds}.");

    public static Diagnostic NoStationNear(string box) =>
        Warning(
            $"No station lies on or near the grid, which spans {box} in degrees. "
                + $"Check that longitude and latitude are not swapped."
        );

    public static Diagnostic NoScenario() => Error($"it has no scenario. Add one, headed [[scenario]].");

    public static Diagnostic SitePassesCapacity(string name) =>
        Warning(
            $"{name}: this input would in the end raise the carbon above the capacity. The projection is less certain."
        );

    public static Diagnostic IrrigationColumnUnused(string path) =>
        Warning($"{path}: the column irrigation_mm was not used. water_mm must already include irrigation.");

    public static Diagnostic EquivalentMassNeedsColumns(string path, string density) =>
        Error(
            $"{path}: equivalent soil mass needs a concentration (soc_g_kg or som_g_kg, not soc_t_ha) and "
                + $"{density}. Add them."
        );

    public static Diagnostic EquivalentMassNeedsOneDepth(string path, string depth) =>
        Error($"{path}: equivalent soil mass needs one {depth} for all sites. Split the table by depth.");

    public static Diagnostic EquivalentMassUsed(double reference) =>
        Warning($"Existing carbon is for an equivalent mass of {reference:F0} t/ha of fine soil.");

    public static Diagnostic CarbonGivenTwice(string column) =>
        Error($"{column} already gives this site's carbon. Keep one.");

    public static Diagnostic LayerTooLight(double mass, string below) =>
        Error(
            $"the layer holds {mass:F0} t/ha, less than the reference. Give {below}, or use --equivalent-mass lightest."
        );

    public static Diagnostic FitClayNeedsIcbm(string clay, string path) =>
        Error($"--fit-clay needs --model icbm, and a column {clay} in {path}.");

    public static Diagnostic TooFewMeasurements(string path) =>
        Error($"{path} needs at least two measurements after year 0.");

    public static Diagnostic NoStartingStock(string path, string treatment, string column) =>
        Error(
            $"{path}: the treatment '{treatment}' has no starting stock. Add a column {column}, or a row for year 0."
        );

    public static Diagnostic NoInputContrast(string path, string input) =>
        Error(
            $"{path} has no year in which treatments with different {input} were measured. "
                + $"k1 and k2 come from that contrast; add it."
        );

    public static Diagnostic StartingStocksDiffer(double initial) =>
        Warning(
            $"The treatments start more than 10 % from their mean stock, {initial:F1} t/ha, which the "
                + $"regression takes for all. Fit each site on its own."
        );

    public static Diagnostic FirstOrderDoesNotFit(
        string path,
        double year,
        double intercept,
        double slope,
        double initial
    ) =>
        Error(
            $"{path}: in year {year} the stock is {intercept:G4} + {slope:G4} × input. First-order needs a "
                + $"positive slope, and an intercept between 0 and the starting stock, {initial:G4}. "
                + $"Check the units, or try --model icbm."
        );

    public static Diagnostic TooManyCoefficients() =>
        Error($"There are more coefficients than measurements. Add measurements, or drop --fit-clay.");

    public static Diagnostic NoPlausibleResponse(Diagnostic names) =>
        Warning($"No plausible r explains the stocks of: {names}. Check their inputs and starting stocks.");

    public static Diagnostic ClayCoefficientUncertain() =>
        Warning($"The data do not determine the clay coefficient. It needs sites that differ widely in clay.");

    public static Diagnostic FitIsExact() =>
        Warning($"There is one measurement for each coefficient, so the fit is exact, and its statistics say nothing.");

    public static Diagnostic SiteDepthDiffers(double depthCm) =>
        Error($"the model is for 0–{depthCm} cm. Give all stocks for one depth, and name it with --depth-cm.");

    public static Diagnostic HoldOutMatchesNothing(string path, string name, string wanted, Diagnostic? hint) =>
        Error($"{path}: no row has {name} = {wanted}.{hint} Check --hold-out.");

    public static Diagnostic TooFewSites(string path, int count, string land, int fewestSites) =>
        Error(
            $"{path} leaves {count} different {land} site(s) to fit eight coefficients. Give at least {fewestSites}."
        );

    public static Diagnostic FitUntested(string land) =>
        Warning($"The {land} fit was not tested on unseen sites, so its RMSE is the fit's own, and may be too low.");

    public static Diagnostic CoefficientsUnidentifiable(string land, string names) =>
        Warning(
            $"The {land} sites do not determine {names} at all: a driver does not vary, or moves with "
                + $"another. The model and its parameter error hold only for sites like these."
        );

    public static Diagnostic CoefficientsUncertain(string land, string names) =>
        Warning(
            $"The {land} sites do not determine {names}: the 95 % interval includes 0. Predictions inside the "
                + $"sites' range can still be good, but do not interpret these coefficients, or extrapolate. "
                + $"More sites, over a wider range, would help."
        );

    public static Diagnostic TooFewPairs(string path, int count) =>
        Error($"{path} has {count} row(s). The statistics need at least 3.");

    public static Diagnostic PublishedMeansUsed() =>
        Warning(
            $"The other drivers are held at the means of the published sites. "
                + $"Name your own site table to use its means."
        );

    public static Diagnostic SiteColumnMissing(string path, string column) =>
        Error($"{path} has no column '{column}'. Add it.");

    public static Diagnostic LandUnknown(string row) => Error($"'{row}' is not known. Write upland or paddy.");

    public static Diagnostic SiteLandLacksEquation(string model, string land) =>
        Error($"{model} has no {land} equation. Use a model that has one.");

    public static Diagnostic DoubtfulColumnUnit(double min, double max, string unit) =>
        Alarm($"CHECK THE UNIT. It is {min:G4} to {max:G4}, which is unusual for {unit}.");

    public static Diagnostic ColumnUnused(string path, string column, Diagnostic hint) =>
        Warning($"{path}: the column '{column}' was not used.{hint}");

    public static Diagnostic NoCompleteSite(string path, string columns) =>
        Error($"{path} has no row with a number in each of {columns}. Fill them in.");

    public static Diagnostic SitesLackValues(string path, int count, string columns, Diagnostic names) =>
        Warning($"{path}: {count} row(s) lack a number that they need ({columns}), and get no result: row {names}.");

    public static Diagnostic TooManyPoints(string path, int count, int limit) =>
        Error($"{path} has {count:N0} points, and the limit is {limit:N0}. Take a random sample of them.");

    public static Diagnostic PointsLeftOut(string path, int count) =>
        Warning($"{path}: {count:N0} point(s) lack a place, an observation or a predicted value, and are left out.");

    public static Diagnostic TooFewPoints(string path, int count, int fewest, int enough) =>
        Error(
            $"{path}: {count} usable points are too few for a variogram. "
                + $"It needs at least {fewest}, and {enough} or more to be reliable."
        );

    public static Diagnostic NoVariogram(string path) =>
        Error(
            $"{path}: the points lie at too few different distances, or their residuals do not vary, so no "
                + $"variogram can be fitted."
        );

    public static Diagnostic FewPoints(int count) =>
        Warning($"{count} points are too few for a reliable fit: the range may be wrong by a factor of two or more.");

    public static Diagnostic ResidualUnitsDiffer(double ratio) =>
        Warning(
            $"the observed mean is {ratio:G3} times the predicted one. Check that both are in one unit; "
                + $"--scale converts a map."
        );

    public static Diagnostic PointsTooFarApart(double km) =>
        Warning(
            $"the points are too far apart to show the correlation: neighbours lie about {km:G3} km apart, "
                + $"and their errors are hardly alike. The range and the nugget are not reliable; "
                + $"add points close to the present ones."
        );

    public static Diagnostic RangeBeyondPoints(double km) =>
        Warning(
            $"the variogram still rises at {km:N0} km, so the true range and error may be larger. "
                + $"A trend in the residuals looks the same."
        );

    public static Diagnostic MapIsNotPlain(string path) =>
        Error($"{path} has several bands or uneven cells. Give its values at the points as the column `predicted`.");

    public static Diagnostic SiteNeedsAYear(string path, int count) =>
        Error($"{path} has {count} months. The first twelve must be the year that the soil is in equilibrium with.");

    public static Diagnostic NothingObserved(string path) =>
        Warning($"{path} has no value under soc_t_ha, so there is no RMSE. Fill that column in.");

    public static Diagnostic ObservedYearsNotRun(string path, Diagnostic years) =>
        Warning(
            $"{path}: the RMSE leaves out {years}. An observation is compared with December of its year, "
                + $"so give whole years that the run covers after its first."
        );

    public static Diagnostic MonthsNotInOrder(string path, int year, int month) =>
        Error(
            $"{path}: {year}-{month} does not follow the month before it. "
                + $"Give every month once, in order, for one treatment."
        );

    public static Diagnostic PetOrPan(string path) =>
        Error($"{path} needs one of the columns `pet` and `pan_evaporation`.");

    public static Diagnostic CoveredForm() => Error($"write 1 for a month under plants, and 0 for a bare one.");

    public static Diagnostic RothamstedNumber(string path, int line, int column, string word, string range) =>
        Error(
            $"{path}, line {line}, column {column}: '{word}' is not a number from {range}, written with a "
                + $"decimal point."
        );

    public static Diagnostic NotRothamstedFile(string path, string columns) =>
        Error(
            $"{path} is not laid out as Rothamsted's RothC_input.dat. "
                + $"It needs a line that starts `clay depth iom nsteps`, and then one that reads `{columns}`."
        );

    public static Diagnostic DrySoilOptions(string path) =>
        Error(
            $"{path} asks for the dry-soil options, which GridSoc does not have. Set opt_RMmoist and opt_SMDbare to 1."
        );

    public static Diagnostic StepsDiffer(string path, int steps, int rows) =>
        Error($"{path} gives nsteps as {steps}, but has {rows} months. Mend the one that is wrong.");

    public static Diagnostic PlacesAreProjected(string path) =>
        Error(
            $"the places in {path} are x and y, or numbers too large for degrees, so they may be projected. Name their CRS, as in --table-crs EPSG:32650, or give the columns longitude and latitude in WGS 84."
        );

    public static Diagnostic PlaceOutsideCrs(string crs) =>
        Error($"this place lies outside {crs}. Check it, and --table-crs.");

    public static Diagnostic StationValueImplausible(double value) =>
        Alarm(
            $"{value} is not possible for this column, or lies far from all the other stations' values. It was used. If it stands for a missing value, leave the cell empty."
        );
}
