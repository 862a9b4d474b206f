namespace GridSoc.Science;

/// <summary>The kind of cropland that a figure is for.</summary>
public enum LandType
{
    /// <summary>Cropland that is not flooded.</summary>
    Upland,

    /// <summary>Flooded rice land.</summary>
    Paddy,

    /// <summary>Upland and paddy together, weighted by area.</summary>
    Cropland,
}
