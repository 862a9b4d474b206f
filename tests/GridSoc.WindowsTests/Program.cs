using System.Reflection;

namespace GridSoc.WindowsTests;

/// <summary>Runs each of <see cref="FileTests"/> in a folder of its own. scripts/check-windows.sh starts it under Wine.</summary>
internal static class Program
{
    private static int Main()
    {
        int failed = 0;
        foreach (
            MethodInfo test in typeof(FileTests).GetMethods().Where(method => method.DeclaringType == typeof(FileTests))
        )
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("河南 省-");
            try
            {
                test.Invoke(new FileTests(folder.FullName), null);
                folder.Delete(recursive: true);
                Console.WriteLine($"passed: {test.Name}");
            }
            catch (Exception e)
            {
                failed++;
                Console.WriteLine($"FAILED: {test.Name}: {e.InnerException ?? e}");
            }
        }
        return failed;
    }
}
