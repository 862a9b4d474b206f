namespace GridSoc.Tests.Runs;

/// <summary>Each folder of ../shared/data/field-2 has a program, <c>check</c>, that exits 0 only on the right outcome.</summary>
public class FieldCheckTests
{
    [SharedFact]
    public void Every_check_passes()
    {
        string[] checks = Directory.GetFiles(Repo.Shared("field-2"), "check", SearchOption.AllDirectories);
        Assert.NotEmpty(checks);
        Assert.All(checks, check =>
            Shell.Run(".", $"GRIDSOC=$(command -v gridsoc) /usr/bin/python3 -B '{check}'").Succeeded()
        );
    }
}
