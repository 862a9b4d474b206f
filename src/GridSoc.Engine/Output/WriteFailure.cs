using GridSoc.Diagnostics;

namespace GridSoc.Engine.Output;

internal static class WriteFailure
{
    /// <summary>
    /// .NET reports a file that is too large for its disk, or for the user's limit, as a wrong argument. This gives that
    /// as the failed write that it is, and any other exception as it was.
    /// </summary>
    public static Exception Recognised(Exception e)
    {
        bool isTooLarge =
            e is ArgumentOutOfRangeException
            && e.StackTrace?.Contains("System.IO.RandomAccess.Write", StringComparison.Ordinal) == true;
        return isTooLarge ? new IOException(Messages.FileGrewTooLarge().Text, e) : e;
    }
}
