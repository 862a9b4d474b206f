namespace GridSoc.Diagnostics;

/// <summary>Where a diagnostic points: a file, and in it a line and a key, or a table's row and column.</summary>
internal sealed record Place(string File)
{
    public int? Line { get; init; }
    public string? Key { get; init; }
    public int? Row { get; init; }
    public string? Column { get; init; }

    /// <summary>The file or value that the key names.</summary>
    public string? Source { get; init; }

    public override string ToString()
    {
        string?[] parts =
        [
            File,
            Line is { } line ? Messages.PlaceLine(line).Text : null,
            Row is { } row ? Messages.PlaceRow(row).Text : null,
            Column is null ? null : Messages.PlaceColumn(Column).Text,
            Source is null ? Key : $"{Key} ({Source})",
        ];
        return Words.Listed(parts.OfType<string>());
    }
}
