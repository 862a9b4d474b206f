namespace GridSoc.Geo;

/// <summary>A file or folder that an environment variable names.</summary>
internal static class EnvironmentPath
{
    /// <summary>Null if the variable is unset or empty. Windows' `set` keeps the quotes that a user types.</summary>
    public static string? Of(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? path.Trim('"') : null;
}
