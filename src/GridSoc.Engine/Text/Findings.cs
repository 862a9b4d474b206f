using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>Gathers problems and warnings, so that the user sees them all at once.</summary>
internal sealed class Findings
{
    private const int MostProblems = 40;

    public List<string> Problems { get; } = [];
    public List<string> Warnings { get; } = [];

    /// <summary>A few names of many, for a message.</summary>
    public static string Some(IEnumerable<string> names, int most = 8)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? $" and {all.Length - most:N0} more" : "");
    }

    /// <summary>
    /// Runs a step; if the input is at fault, notes that after <paramref name="where"/> and gives null.
    /// </summary>
    public T? Try<T>(string where, Func<T> step)
        where T : class?
    {
        try
        {
            return step();
        }
        catch (InputException e)
        {
            Problems.AddRange(e.Problems.Select(problem => where == "" ? problem : $"{where}: {problem}"));
            return null;
        }
    }

    public void Add(Findings other)
    {
        Problems.AddRange(other.Problems);
        Warnings.AddRange(other.Warnings);
    }

    public void ThrowIfAny()
    {
        string[] all = [.. Problems.Distinct()];
        if (all.Length > 0)
            throw new InputException(
                all.Length <= MostProblems
                    ? all
                    : [.. all[..MostProblems], $"There are {all.Length - MostProblems:N0} more problems."]
            );
    }
}
