using System.Text.Json.Serialization;

namespace GridSoc.Science;

/// <summary>The kind of cropland that a figure is for.</summary>
public enum LandType
{
    /// <summary>Cropland that is not flooded.</summary>
    [JsonStringEnumMemberName("upland")]
    Upland,

    /// <summary>Flooded rice land.</summary>
    [JsonStringEnumMemberName("paddy")]
    Paddy,

    /// <summary>Upland and paddy together, weighted by area.</summary>
    [JsonStringEnumMemberName("cropland")]
    Cropland,
}
