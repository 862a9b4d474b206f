using GridSoc.Diagnostics;
using GridSoc.Geo;

namespace GridSoc.Engine.Text;

/// <summary>Gathers errors and warnings, so that the user sees them all at once.</summary>
internal sealed class Findings
{
    private const int MostProblems = 40;

    private readonly List<Diagnostic> all = [];

    public bool HasProblems => all.Exists(IsProblem);

    public Diagnostic[] Problems => [.. all.Where(IsProblem).DistinctBy(problem => problem.Text)];

    public Diagnostic[] Warnings => [.. all.Where(finding => !IsProblem(finding)).DistinctBy(warning => warning.Text)];

    public void Add(params IEnumerable<Diagnostic> diagnostics) => all.AddRange(diagnostics);

    public void Add(Findings other) => all.AddRange(other.all);

    /// <summary>Runs a step. If the input is at fault, notes that at <paramref name="place"/> and gives null.</summary>
    public T? Try<T>(Place? place, Func<T> step)
        where T : class?
    {
        try
        {
            return step();
        }
        catch (InputException e)
        {
            Add(e.Diagnostics.Select(problem => problem.At(place)));
            return null;
        }
    }

    public void ThrowIfAny()
    {
        Diagnostic[] problems = Problems;
        if (problems.Length > MostProblems)
            problems = [.. problems[..MostProblems], Messages.MoreProblems(problems.Length - MostProblems)];
        // An alarm often explains a refusal.
        if (problems.Length > 0)
            throw new InputException([
                .. Warnings.Where(warning => warning.Severity == Severity.Alarm).Take(MostProblems),
                .. problems,
            ]);
    }

    private static bool IsProblem(Diagnostic finding) => finding.Severity == Severity.Error;
}
